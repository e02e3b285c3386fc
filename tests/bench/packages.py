"""The benchmark's jobs for ZBD and MTX."""
import os
import subprocess
import zipfile
import zlib
from pathlib import Path

from exported import Storing, as_rgb565, holds_pictures
from inputs import CORE, archive, cached, extract, mtx_payloads, pack, repeated
from measure import OUT, Result, Verify, both_ways, expect, growth_row, on_one_thread, race, row, speed_row
from support import CLI, pixels, read_zbd


def extraction(job: str, kind: str, count: int, suffix: str, stored: Storing, peer_name: str, times: int,
               most_larger: int | None = None) -> None:
    path, verify = archive(kind, count, suffix), holds_pictures(repeated(kind, count), stored)
    results = race(*both_ways(extract(path), verify), ([CORE, "extract", path, OUT / "files"], verify))
    speed_row(job, results, peer_name, times, most_larger)
    large, = race((extract(archive(kind, 10 * count, suffix)), holds_pictures(repeated(kind, 10 * count), stored, 11)))
    growth_row(results[0], large, streams=True)


def zbd() -> None:
    extraction("500 ZBD images of 256x256 to PNG", "photographs", 500, "zbd", as_rgb565, "libpng", 5, 15)


def against_release(job: str, words: list[object], verify: Verify, times: float) -> Result:
    ours, one, old = race(*both_ways([CLI, *words], verify),
                          (on_one_thread([os.environ["TESSERA_RELEASE_1_0"], *words]), verify), rounds=5, by_cpu=True)
    ratio, larger = old.cpu_seconds / one.cpu_seconds, 100 * one.output_bytes / old.output_bytes - 100
    row(job, ours, f"release 1.0 on one thread: {old.cpu_seconds:.3g} s CPU", f"{ratio:.1f}x, size {larger:+.1f}%",
        f"{times}x on one thread, +5%", ratio >= times and larger <= 5, f"{one.cpu_seconds:.3g} s CPU")
    return ours


@cached
def zip_of_release(path: Path, source: Path) -> None:
    subprocess.run([os.environ["TESSERA_RELEASE_1_0"], "-q", "extract", source, "-o", path, "--force"], check=True)


def through_zip(kind: str, title: str) -> None:
    source, large = archive(kind, 500, "zbd"), archive(kind, 5000, "zbd")

    def release_reads_it() -> None:
        assert zipfile.ZipFile(OUT / "a.zip").testzip() is None
        subprocess.run([os.environ["TESSERA_RELEASE_1_0"], "pack", OUT / "a.zip", "-qo", OUT / "a.zbd"], check=True)
        expect(read_zbd(OUT / "a.zbd") == read_zbd(source))

    small = against_release(f"500 {title} to a ZIP", ["extract", source, "-o", OUT / "a.zip"], release_reads_it, 1.5)
    tenfold, = race(([CLI, "extract", large, "-o", OUT / "a.zip"], lambda: None), rounds=1)
    growth_row(small, tenfold, streams=True)
    os.replace(OUT / "a.zip", "large.zip")
    small = against_release("Pack that ZIP", ["pack", zip_of_release(f"{kind}500.zip", source), "-o", OUT / "a.zbd"],
                            lambda: expect((OUT / "a.zbd").read_bytes() == source.read_bytes()), 3)
    tenfold, = race(([CLI, "pack", "large.zip", "-o", OUT / "a.zbd"],
                     lambda: expect((OUT / "a.zbd").read_bytes() == large.read_bytes())), rounds=1)
    growth_row(small, tenfold, streams=True)


def zbd_zip() -> None:
    through_zip("photographs", "opaque ZBD images")
    through_zip("cut-outs", "ZBD images with alpha")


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
