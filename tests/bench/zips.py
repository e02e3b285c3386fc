"""The benchmark's jobs for ZIPs."""
import filecmp
import random
import subprocess
import zipfile
from pathlib import Path

from inputs import cached
from measure import OUT, both_ways, expect, growth_row, once, race, row, speed_row
from support import CLI, SAMPLES, write


@cached
def zip_of_frames(path: Path, count: int) -> None:
    """The sample unit, over and over."""
    with zipfile.ZipFile(SAMPLES / "Rover.zip") as unit:
        members = [(name, unit.read(name)) for name in unit.namelist()]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as made:
        for number in range(count):
            name, content = members[number % len(members)]
            made.writestr(f"{number // len(members)}/{name}", content)


@cached
def zip_of_textures(path: Path, megabytes: int) -> None:
    """Members of 8 MB that shrink by a half."""
    rng, sixteen_values = random.Random(1), bytes(range(16)) * 16
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as made:
        while sum(info.compress_size for info in made.filelist) < megabytes * 10**6:
            made.writestr(f"{len(made.filelist)}.bin", rng.randbytes(8 * 10**6).translate(sixteen_values))


def bytes_read_to_open(path: Path) -> int:
    """By the kernel's count for a shell and its children."""
    said = subprocess.check_output(["sh", "-c", '"$0" info "$1" >/dev/null; cat /proc/$$/io', CLI, path], text=True)
    return int(said.split()[1])


def opening(path: Path) -> None:
    read = bytes_read_to_open(path) - bytes_read_to_open(zip_of_frames("frames2.zip", 2))
    directory = path.stat().st_size - zipfile.ZipFile(path).start_dir
    row("Open a ZIP of 50,000 members", once([CLI, "info", path]), f"its directory: {directory / 1e6:.2f} MB",
        f"{read / 1e6:.2f} of {path.stat().st_size / 1e6:.0f} MB read", "the directory, and 128 KiB to find it",
        read <= directory + 2**17)


def extraction(job: str, path: Path) -> None:
    def verify() -> None:
        with zipfile.ZipFile(path) as source:
            expect(all((OUT / "files" / name).read_bytes() == source.read(name) for name in source.namelist()))

    speed_row(job, race(*both_ways([CLI, "extract", path, "-o", OUT / "files"], verify),
                        (["unzip", "-q", path, "-d", OUT / "files"], verify)), "unzip", 1)


def replacing() -> None:
    def replace(path: Path) -> list[object]:
        """A save leaves other hard links as they were, so a link serves as a fresh copy."""
        return ["sh", "-c", 'ln "$1" "$2" && exec "$0" add "$2" "$3"', CLI, path, OUT / "a.zip",
                write("3.bin", b"new" * 10**6)]

    def verify() -> None:
        with zipfile.ZipFile(OUT / "a.zip") as made:
            expect(made.testzip() is None and made.read("3.bin") == b"new" * 10**6)

    small, large = zip_of_textures("textures100.zip", 100), zip_of_textures("textures1000.zip", 1000)
    copy = ["cp", "--reflink=never", large, OUT / "a.zip"]
    ours, copied, flushed, tenth = race(
        (replace(large), verify), (copy, lambda: expect(filecmp.cmp(large, OUT / "a.zip", shallow=False))),
        (["sh", "-c", '"$@" && sync "$4"', "sh", *copy], lambda: None), (replace(small), verify))
    for name, peer in ("cp", copied), ("cp and sync, since a save is flushed too", flushed):
        row("Replace one member of a 1 GB ZIP", ours, f"{name}: {peer.seconds:.3g} s",
            f"{ours.seconds / peer.seconds:.1f}x the time", "2x the time", ours.seconds <= 2 * peer.seconds)
    growth_row(tenth, ours, streams=True, detail=" as 100 MB")


def zips() -> None:
    many = zip_of_frames("frames50000.zip", 50_000)
    opening(many)
    extraction("Extract it", many)
    extraction("Extract a ZIP of 100 MB, in members of 8 MB", zip_of_textures("textures100.zip", 100))
    replacing()
