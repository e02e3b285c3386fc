"""The benchmark's jobs for loose pictures: block compression, and converting folders, against NVTT and ImageMagick.

Both run in the benchmark's working folder. `corpus` is the corpus's path, or None for drawn pictures.
"""
import math
import os
import shutil
from pathlib import Path

from inputs import cuttings, drawn
from measure import OUT, Command, both_ways, growth_row, race, row, speed_row
from PIL import Image, ImageChops, ImageStat
from support import CLI, dds_levels, distance, read_meg, run, write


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
    decibels: list[float] = []

    def score() -> None:
        errors = [error for source in sources for error in ImageStat.Stat(ImageChops.difference(
            Image.open(OUT / f"{source.stem}.dds").convert("RGB"), Image.open(source))).rms]
        decibels.append(10 * math.log10(255**2 * len(errors) / sum(error**2 for error in errors)))

    dxt5, best, fast = race(*[
        ([CLI, "extract", "material", "-o", OUT, "--dds-format", kind, "--dds-quality", quality, "--no-mips"], score)
        for kind, quality in [("dxt5", "best"), ("bc7", "best"), ("bc7", "fast")]], rounds=5)
    slower, faster = best.seconds / dxt5.seconds, best.seconds / fast.seconds
    row("Best BC7 of a material's three pictures", f"{best.seconds:.3g} s, {decibels[1]:.2f} dB",
        f"our best DXT5: {dxt5.seconds:.3g} s, {decibels[0]:.2f} dB", f"{slower:.2f}x its time",
        "44.4 dB, at most 2x", decibels[1] >= 44.4 and slower <= 2)
    row("… fast BC7", f"{fast.seconds:.3g} s, {decibels[2]:.2f} dB", "best BC7", f"{faster:.1f}x", "43.5 dB, 5x",
        decibels[2] >= 43.5 and faster >= 5)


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
              f"nvcompress -fast on {cores} cores", 3)
    large, = race((convert(linked(sources, 10 * count)), lambda: verify(10 * count)), rounds=1)
    growth_row(results[0], large, streams=True)


def block_compression(corpus: Path | None) -> None:
    fast_dxt(corpus)
    bc7(corpus)
    folder_to_dds()


def loose_pictures(corpus: Path | None) -> None:
    folder_to_png(corpus)
