"""The benchmark's jobs for loose pictures: fast DXT against NVTT, and converting a folder against ImageMagick.

Both run in the benchmark's working folder. `corpus` is the corpus's path, or None for drawn pictures.
"""
import math
import os
import shutil
from pathlib import Path

from inputs import drawn
from measure import OUT, Command, both_ways, growth_row, race, row, speed_row
from PIL import Image, ImageChops, ImageStat
from support import CLI, distance, read_meg, run, write


def psnr(path: Path, original: Image.Image) -> float:
    """Over all four channels, as Pillow decodes the file."""
    errors = ImageStat.Stat(ImageChops.difference(Image.open(path).convert("RGBA"), original)).rms
    return 10 * math.log10(255**2 * 4 / sum(error**2 for error in errors))


def fast_dxt(corpus: Path | None) -> None:
    source = corpus / "mtd/atlas/MT_CommandBar.tga" if corpus else write("drawn.tga", drawn(2048, 0))
    original = Image.open(source).convert("RGBA")
    target = OUT / "a.dds"
    decibels: list[float] = []

    def score() -> None:
        decibels.append(psnr(target, original))

    # NVTT has one thread, so Tessera gets one too.
    ours, peer = race(
        ([CLI, "--jobs", 1, "pack", source, "-o", target, "--dds-format", "dxt5", "--dds-quality", "fast",
          "--no-mips"], score),
        (["nvcompress", "-fast", "-nocuda", "-bc3", "-nomips", source, target], score), rounds=5, by_cpu=True)
    ratio, gain = peer.cpu_seconds / ours.cpu_seconds, decibels[0] - decibels[1]
    row("Fast DXT5 of a 2048x2048 atlas", "", f"nvcompress -fast: {peer.cpu_seconds:.3g} s CPU, {decibels[1]:.2f} dB",
        f"{ratio:.1f}x, {gain:+.2f} dB", "1.5x on one thread, -0.2 dB", ratio >= 1.5 and gain >= -0.2,
        f"{ours.cpu_seconds:.3g} s CPU, {decibels[0]:.2f} dB")


def textures(corpus: Path | None) -> list[Path]:
    folder = Path("dds-sources")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    real = [data for _, _, data in read_meg(corpus / "meg/Patch.meg") if data[:4] == b"DDS "] if corpus else []
    for number, data in enumerate(real):
        write(folder / f"{number}.dds", data)
    for number, side in enumerate([] if real else [256, 256, 256, 512, 512, 512, 512]):
        run("pack", write("drawn.png", drawn(side, number)), "-o", folder / f"{number}.dds", "--dds-format", "dxt5")
    return sorted(folder.iterdir())


def linked(sources: list[Path], count: int) -> Path:
    folder = Path(f"dds{count}")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for number in range(count):
        os.link(sources[number % len(sources)], folder / f"{number:05}.dds")
    return folder


def folder_to_png(corpus: Path | None, count: int = 1000) -> None:
    sources = textures(corpus)
    folder, cores = linked(sources, count), len(os.sched_getaffinity(0))

    def verify(wanted: int = count) -> None:
        written = sorted(OUT.rglob("*.png"))
        assert len(written) == wanted
        # Decoders may round the colours between a block's two differently.
        assert all(distance(png, dds) <= 2 for png, dds in zip(written, sources))

    def convert(what: Path) -> Command:
        return [CLI, "extract", what, "--format", "png", "-o", OUT]

    # mogrify takes one file at a time, so it needs a process for each core.
    mogrify = (f"ls {folder}/*.dds | MAGICK_THREAD_LIMIT=1 xargs -P {cores} -n {math.ceil(count / cores)} "
               f"mogrify -path {OUT} -format png")
    results = race(*both_ways(convert(folder), verify), (["sh", "-c", mogrify], verify), rounds=1)
    speed_row(f"Convert {count:,} DDS files to PNG", results, f"mogrify on {cores} cores", 5)
    large, = race((convert(linked(sources, 10 * count)), lambda: verify(10 * count)), rounds=1)
    growth_row(results[0], large, streams=True)


def loose_pictures(corpus: Path | None) -> None:
    fast_dxt(corpus)
    folder_to_png(corpus)
