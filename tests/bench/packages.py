"""The benchmark's jobs for ZBD and MTX."""
import os
import subprocess
import zipfile
import zlib
from pathlib import Path

from exported import Storing, as_rgb565, holds_pictures
from inputs import CORE, archive, cached, extract, mtx_payloads, pack, repeated
from measure import OUT, Verify, both_ways, expect, growth_row, on_one_thread, race, row, speed_row
from support import CLI, pixels


def extraction(job: str, kind: str, count: int, suffix: str, stored: Storing, peer_name: str, times: int,
               most_larger: int | None = None) -> None:
    path, verify = archive(kind, count, suffix), holds_pictures(repeated(kind, count), stored)
    results = race(*both_ways(extract(path), verify), ([CORE, "extract", path, OUT / "files"], verify))
    speed_row(job, results, peer_name, times, most_larger)
    large, = race((extract(archive(kind, 10 * count, suffix)), holds_pictures(repeated(kind, 10 * count), stored, 11)))
    growth_row(results[0], large, streams=True)


def zbd() -> None:
    extraction("500 ZBD images of 256x256 to PNG", "photographs", 500, "zbd", as_rgb565, "libpng", 5, 15)


def against_release(job: str, words: list[object], verify: Verify, times: float) -> None:
    ours, one, old = race(*both_ways([CLI, *words], verify),
                          (on_one_thread([os.environ["TESSERA_RELEASE_1_0"], *words]), verify), rounds=5, by_cpu=True)
    ratio, larger = old.cpu_seconds / one.cpu_seconds, 100 * one.output_bytes / old.output_bytes - 100
    row(job, ours, f"release 1.0 on one thread: {old.cpu_seconds:.3g} s CPU", f"{ratio:.1f}x, size {larger:+.1f}%",
        f"{times}x on one thread, +5%", ratio >= times and larger <= 5, f"{one.cpu_seconds:.3g} s CPU")


@cached
def zip_of_release(path: Path, source: Path) -> None:
    subprocess.run([os.environ["TESSERA_RELEASE_1_0"], "-q", "extract", source, "-o", path, "--force"], check=True)


def zbd_zip() -> None:
    source = archive("photographs", 500, "zbd")

    def zip_holds_pictures() -> None:
        with zipfile.ZipFile(OUT / "a.zip") as written:
            written.extractall(OUT / "files")
        holds_pictures(repeated("photographs", 500), as_rgb565)()

    against_release("500 ZBD images to a ZIP", ["extract", source, "-o", OUT / "a.zip"], zip_holds_pictures, 1.5)
    against_release("Pack that ZIP", ["pack", zip_of_release("photographs500.zip", source), "-o", OUT / "a.zbd"],
                    lambda: expect((OUT / "a.zbd").read_bytes() == source.read_bytes()), 3)


def mtx() -> None:
    extraction("64 MTX tiles to PNG", "tiles", 64, "mtx", lambda image: image, "zlib and libpng", 8)
    folder = repeated("tiles", 64)
    tiles = [pixels(path)[1] for path in sorted(folder.iterdir())]

    def verify() -> None:
        expect(list(map(zlib.decompress, mtx_payloads(OUT / "a.mtx"))) == tiles)

    results = race(*both_ways(pack(folder, "a.mtx"), verify), ([CORE, "pack-mtx", folder, OUT / "a.mtx"], verify))
    speed_row("Pack 64 MTX tiles", results, "libpng and zlib", 3)
    large, = race((pack(repeated("tiles", 640), "a.mtx"), lambda: expect(len(mtx_payloads(OUT / "a.mtx")) == 640)))
    growth_row(results[0], large, streams=True)
