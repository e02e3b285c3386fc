"""The benchmark's jobs in the window, which bench-window drives under Xvfb."""
import itertools
import json
import random
import shutil
import struct
from pathlib import Path
from statistics import median
from typing import Any

from inputs import CORPUS, archive, cached, drawn, mtx_payloads, photographic_mega
from measure import OUT, once, percentile, row
from support import BUILD, copy_real_mod, meg_tables, mtd_bytes, run, write


@cached
def long_mtx(path: Path) -> None:
    payloads = mtx_payloads(archive("tiles", 64, "mtx"))
    tiles = [struct.pack("<I", len(payloads[i % 64])) + payloads[i % 64] for i in range(3131)]
    offsets = itertools.accumulate(map(len, tiles[:-1]), initial=67 + 8 * 3131)
    write(path, b"MTX1" + struct.pack("<4I47x3131Q", 2, 1024, 1024, 3131, *offsets) + b"".join(tiles))


@cached
def far_meg(path: Path) -> None:
    directory = mtd_bytes([(f"{i:04}", 1 + i % 60 * 114, 1 + i // 60 * 111, 112, 109, 1) for i in range(3600)])
    with open(path, "wb") as file:
        file.write(meg_tables([("A.MTD", len(directory)), ("A.TGA", 18 + 6871 * 6716 * 4)], 2**31 + 5))
        file.seek(2**31 + 5)
        file.write(directory + struct.pack("<BBB9xHHBB", 0, 0, 2, 6871, 6716, 32, 8))
        file.write(random.Random(1).randbytes(6871 * 4 * 73) * 92)


def in_window(mode: str, path: Path) -> dict[str, Any]:
    home = [f"XDG_{kind}_HOME={OUT.resolve()}" for kind in ("CONFIG", "DATA", "CACHE")]
    # The inner `time` leaves the X server's memory out.
    result = once(["xvfb-run", "-a", "-s", "-screen 0 4600x4700x24", "env", *home, "/usr/bin/time", "-f", "%M", "-o",
                   OUT / "kib", BUILD / "bin/bench-window", mode, path])
    return {**json.loads(result.printed.splitlines()[-1]), "mib": int((OUT / "kib").read_text()) / 1024}


@cached
def texture_folder(path: Path, count: int) -> None:
    """DXT5 with mips. Each file is a copy of its own, of one of 16 pictures."""
    textures = []
    for number in range(16):
        run("pack", write("drawn.png", drawn(512, number)), "-o", "drawn.dds", "--dds-format", "dxt5", "--force",
            "--dds-quality", "fast")
        textures.append(Path("drawn.dds").read_bytes())
    for number in range(count):
        write(path / f"texture_{number:04}.dds", textures[number % len(textures)])


def gallery() -> None:
    folders = [texture_folder(f"textures{count}", count) for count in (5000, 50)]
    turns = [[in_window("screen", folder) for folder in folders] for _ in range(7)]
    large, small = (median(turn[which]["first_screen"] for turn in turns) for which in (0, 1))
    row("First screen of thumbnails of 5,000 DDS files of 512x512", f"{large:.0f} ms", f"50 files: {small:.0f} ms",
        f"{large / small:.2f}x", "within 1.5x", large <= 1.5 * small)
    scroll = in_window("scroll", folders[0])
    stall = max(scroll["stall"], scroll["open_stall"])
    row("… and page by page to its end", f"longest stall {stall:.0f} ms", "", f"{scroll['mib']:.0f} MiB",
        "256 MiB, no stall over 53 ms", scroll["mib"] <= 256 and stall <= 53)
    shutil.rmtree("loose", ignore_errors=True)
    picture = write("drawn.png", drawn(64, 0)).read_bytes()
    for number in range(5000):
        write(f"loose/old_{number}.png", picture)
    edits = in_window("folder", Path("loose"))
    assert not any(Path("loose").iterdir())
    row("Rename and then delete 5,000 loose pictures, each with its save",
        f"{edits['rename']:.0f} ms and {edits['delete']:.0f} ms", "", f"longest stall {edits['stall']:.0f} ms",
        "no stall over 200 ms", edits["stall"] <= 200)


def window() -> None:
    paths = [photographic_mega(side) for side in (32768, 2048)]
    turns = [[float(in_window("open", path)["open"]) for path in paths] for _ in range(5)]
    large, small = median(turn[0] for turn in turns), median(turn[1] for turn in turns)
    row("Open a 32768x32768 .mega to a complete frame", f"{large:.0f} ms", f"2048x2048: {small:.0f} ms",
        f"{large / small:.2f}x", "within 1.5x", large <= 1.5 * small)
    crowded = archive("sprites", 36000, "mtd")
    for name, path, has_frame_target, has_memory_target in (
            ("that .mega", paths[0], True, True), ("it at 3840x2160", paths[0], True, False),
            ("a 36,000-entry atlas", crowded, True, False), ("that atlas at 3840x2160", crowded, True, False),
            ("a 3,131-tile MTX", long_mtx("a3131.mtx"), False, True),
            ("a 6871x6716 atlas beyond 2 GiB of a MEG", far_meg("far.meg") / "A.MTD", False, False)):
        flight = in_window("fly4k" if "3840" in name else "fly", path)
        slow, blit = percentile(flight["frames"], 99), percentile(flight["blits"], 99)
        row(f"Pan and zoom {name}", f"median frame {median(flight['frames']):.1f} ms, 99th percentile {slow:.1f} ms "
            f"({percentile(flight['frames_cpu'], 99):.1f} ms CPU), longest stall {flight['stall']:.0f} ms",
            f"blit: {median(flight['blits']):.1f} ms, 99th percentile {blit:.1f} ms", f"{slow / blit:.1f}x",
            "within 2x" * has_frame_target, slow <= 2 * blit)
        row("… opening, and peak memory", f"on screen in {flight['picture']:.0f} ms, complete in "
            f"{flight['open']:.0f} ms, longest stall {flight['open_stall']:.0f} ms", "", f"{flight['mib']:.0f} MiB",
            "406 MiB" * has_memory_target, flight["mib"] <= 406)
    times = {name: median(values) for name, values in in_window("operate", crowded)["times"].items()}
    row("At 36,000 entries", ", ".join(f"{name} {value:.0f} ms" for name, value in times.items()), "", "",
        "immediate (100 ms)", max(times.values()) <= 100)


def comparison() -> None:
    picture = CORPUS / "ntc/material/color.png" if CORPUS else photographic_mega(2048)
    for zoom, measured in in_window("compare", picture)["frames"].items():
        frames = {name: median(times) for name, times in measured.items()}
        plain = frames.pop("plain")
        slowest = max(frames.values()) / plain
        row(f"A frame of a comparison, {zoom}", ", ".join(f"{name} {time:.1f} ms" for name, time in frames.items()),
            f"a plain one: {plain:.1f} ms", f"{slowest:.1f}x", "2x", slowest <= 2)


def viewer() -> None:
    crowded = archive("sprites", 36000, "mtd")
    size = crowded.with_suffix(".tga").stat().st_size
    usual = in_window("edit", CORPUS / "mtd/atlas/MT_CommandBar.mtd" if CORPUS else archive("sprites", 1115, "mtd"))
    large = in_window("edit", crowded)
    row("Open, show whole and check a 36,000-entry atlas", f"{large['bytes'] / 1e6:.0f} MB read",
        f"its image: {size / 1e6:.0f} MB", f"{large['bytes'] / size:.2f}x", "1.3x", large["bytes"] <= 1.3 * size)
    cpu, bare = large["cpu"], large["bare"]["cpu"]
    row("… in CPU time", f"{cpu:.0f} ms, complete in {large['open']:.0f} ms", f"one pass that halves it: {bare:.0f} ms",
        f"{cpu / bare:.1f}x", "4x", cpu <= 4 * bare)
    row("… to a rough picture of the whole", f"{large['rough']:.0f} ms", f"first frame: {large['picture']:.0f} ms",
        f"{large['rough'] / large['picture']:.1f}x", "2x", large["rough"] <= 2 * large["picture"])
    row("… a switch of channel", f"{large['channel_bytes']} bytes read", "", "", "nothing of the image",
        large["channel_bytes"] < 4096)
    for name, cost in large["edits"].items():
        # The first round has the one safety copy.
        share, time = max(cost["bytes"][1:]) / size, median(cost["times"][1:])
        small = median(usual["edits"][name]["times"][1:])
        row(f"… {name}", f"shown in {time:.0f} ms, {share:.1%} of the image read and written",
            f"1,115 sprites: {small:.0f} ms", f"{time / small:.1f}x", "3%, 4x", share < 0.03 and time <= 4 * small)
    tiles = in_window("edit", long_mtx("a3131.mtx"))
    whole, bare = tiles["open"], tiles["bare"]["time"]
    row("The whole view of a 3,131-tile MTX", f"{whole:.0f} ms", f"decoding its tiles: {bare:.0f} ms",
        f"{whole / bare:.2f}x", "1.5x", whole <= 1.5 * bare)


def bar() -> None:
    job = "A 1920x1080 command bar, with reading its XML and shells"
    if not CORPUS:
        return row(job, "skipped: there is no corpus")
    shutil.rmtree("mod", ignore_errors=True)
    copy_real_mod(CORPUS, with_shells=True)
    turns = [(in_window("bar", Path("mod")), in_window("open", CORPUS / "mtd/atlas/MT_CommandBar.mtd"))
             for _ in range(7)]
    ours = median(staged["shells"] + staged["bar"] for staged, _ in turns)
    atlas = median(opened["open"] for _, opened in turns)
    row(job, f"{ours:.0f} ms", f"opening its atlas: {atlas:.0f} ms", f"{ours / atlas:.2f}x", "2x", ours <= 2 * atlas)
    reads = {name for staged, _ in turns for name in staged["files_read"]}
    row("… again after an edit", f"{median(staged['redraw'] for staged, _ in turns):.0f} ms", "",
        f"reads {sorted(reads)}" if reads else "reads neither", "no model, no XML", not reads)
