"""The benchmark's jobs for loose pictures: block compression, and converting folders, against NVTT and ImageMagick.

Both run in the benchmark's working folder. `corpus` is the corpus's path, or None for drawn pictures.
"""
import functools
import itertools
import math
import os
import shutil
from collections.abc import Callable
from pathlib import Path

from inputs import cuttings, drawn
from measure import OUT, Command, both_ways, growth_row, race, row, speed_row
from PIL import Image, ImageChops, ImageStat
from support import CLI, dds_levels, distance, read_meg, run, write


def psnr(path: Path, original: Image.Image) -> float:
    """Over all four channels, as Pillow decodes the file."""
    errors = ImageStat.Stat(ImageChops.difference(Image.open(path).convert("RGBA"), original)).rms
    return 10 * math.log10(255**2 * 4 / sum(error**2 for error in errors))


def against_release(source: Path | str, options: list[str], score: Callable[[], float]) -> tuple[float, float, str]:
    """On one thread: how many times as fast as release 1.2 it is, how many dB better, and both in words."""
    decibels: list[float] = []
    ours, old = race(*[([program, "--jobs", 1, "extract", source, "-o", OUT, "--no-mips", *options],
                        lambda: decibels.append(score()))
                       for program in (CLI, os.environ["TESSERA_RELEASE_1_2"])], rounds=5, by_cpu=True)
    return (old.cpu_seconds / ours.cpu_seconds, decibels[0] - decibels[1],
            f"{ours.cpu_seconds:.3g} s CPU, {decibels[0]:.2f} dB; 1.2: {old.cpu_seconds:.3g} s, {decibels[1]:.2f} dB")


def dxt(corpus: Path | None) -> None:
    paths = {"colour": "ntc/material/color.png", "normal": "ntc/material/normal.png",
             "atlas": "mtd/atlas/MT_CommandBar.tga"}
    for name, path in paths.items():
        original = (Image.open(corpus / path) if corpus else drawn(1024, len(name))).convert("RGBA")
        # From a TGA, so that the time is the encoder's and not that of decoding a PNG.
        source = write(f"dxt/{name}.tga", original)
        for kind, (quality, target) in itertools.product(("dxt1", "dxt5"), (("best", 12), ("fast", 2))):
            ratio, gain, words = against_release(source, ["--dds-format", kind, "--dds-quality", quality],
                                                 functools.partial(psnr, OUT / f"{name}.dds", original))
            row(f"{quality} {kind.upper()}, {name}", words, "release 1.2", f"{ratio:.1f}x, {gain:+.2f} dB",
                f"{target}x, no worse", ratio >= target and gain >= 0)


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
    folder = Path(f"{sources[0].suffix[1:]}{count}")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for number in range(count):
        os.link(sources[number % len(sources)], folder / f"{number:05}{sources[0].suffix}")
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


def material(corpus: Path | None) -> list[Path]:
    """Colour; normal; and metalness, occlusion and roughness, as three RGB pictures."""
    def read(name: str) -> Image.Image:
        return Image.open(corpus / f"ntc/material/{name}.png") if corpus else drawn(1024, len(name))

    packed = Image.merge("RGB", [read(name).convert("L") for name in ("metalness", "occlusion", "roughness")])
    return [write(f"material/{number}.png", picture.convert("RGB"))
            for number, picture in enumerate([read("color"), read("normal"), packed])]


def bc7(corpus: Path | None) -> None:
    sources = material(corpus)

    def score() -> float:
        errors = [error for source in sources for error in ImageStat.Stat(ImageChops.difference(
            Image.open(OUT / f"{source.stem}.dds").convert("RGB"), Image.open(source))).rms]
        return 10 * math.log10(255**2 * len(errors) / sum(error**2 for error in errors))

    for quality in "best", "fast":
        ratio, gain, words = against_release("material", ["--dds-format", "bc7", "--dds-quality", quality], score)
        row(f"{quality} BC7 of a material's three pictures", words, "release 1.2", f"{ratio:.2f}x, {gain:+.2f} dB",
            "no slower", ratio >= 1)


def folder_to_dds(count: int = 200) -> None:
    sources = [write(f"png-sources/{number}.png", picture) for number, picture in enumerate(cuttings(512, 8))]
    folder, cores = linked(sources, count), len(os.sched_getaffinity(0))

    def verify(wanted: int = count) -> None:
        written = sorted(OUT.rglob("*.dds"))
        assert len(written) == wanted
        for dds, png in zip(written, sources):
            assert len(dds_levels(dds.read_bytes())) == 10 and psnr(dds, Image.open(png).convert("RGBA")) > 30

    def convert(what: Path) -> Command:
        return [CLI, "extract", what, "--dds-format", "dxt5", "--dds-quality", "fast", "-o", OUT]

    nvcompress = f"ls {folder} | xargs -P {cores} -I @ nvcompress -fast -nocuda -bc3 {folder}/@ {OUT}/@.dds"
    results = race(*both_ways(convert(folder), verify), (["sh", "-c", nvcompress], verify))
    speed_row(f"Convert {count} PNG files of 512x512 to fast DXT5 with mips", results,
              f"nvcompress -fast on {cores} cores", 5)
    large, = race((convert(linked(sources, 10 * count)), lambda: verify(10 * count)), rounds=1)
    growth_row(results[0], large, streams=True)


def block_compression(corpus: Path | None) -> None:
    dxt(corpus)
    bc7(corpus)
    folder_to_dds()


def loose_pictures(corpus: Path | None) -> None:
    folder_to_png(corpus)
