"""The benchmark's jobs for megatextures: building one, and exporting its levels."""
import struct
from pathlib import Path

from inputs import cached, extract, mega_tile, pack, photographic_mega
from measure import OUT, Entrant, Result, both_ways, expect, growth_row, race, row
from PIL import Image, ImageOps
from support import noise, pixels, run


@cached
def tga(path: Path, width: int, height: int) -> None:
    band = noise(width, 128).tobytes()
    with open(path, "wb") as file:
        file.write(struct.pack("<BBB9xHHBB", 0, 0, 2, width, height, 32, 8))
        for _ in range(height // 128):
            file.write(band)


def flushed_copy(source: Path) -> Entrant:
    return (["dd", f"if={source}", "of=out/a", "bs=1M", "conv=fsync"],
            lambda: expect((OUT / "a").stat().st_size == source.stat().st_size))


def copy_row(ours: Result, copy: Result) -> None:
    row("… against a flushed copy of the source", "", f"dd: {copy}", f"{ours.seconds / copy.seconds:.2f}x its time")


def mega() -> None:
    def holds(width: int) -> None:
        run("extract", OUT / "a.mega", "--region", f"0,1024,{width},128", "-o", OUT, "--force")
        blue, green, red, alpha = ImageOps.flip(noise(width, 128)).split()
        expect(pixels(OUT / "a.png") == pixels(Image.merge("RGBA", (red, green, blue, alpha))))

    source = tga("a8192.tga", 8192, 8192)
    # vips reads TGA only through ImageMagick, so it is given the same bytes in its own raw form.
    vips = f"vips rawload {source} 'out/a.tif[tile,pyramid]' 8192 8192 4 --offset 18 && sync out/a.tif"
    ours, one, peer, copy = race(*both_ways(pack(source, "a.mega"), lambda: holds(8192)),
                                 (["sh", "-c", vips], lambda: expect((OUT / "a.tif").stat().st_size > 4 * 8192**2)),
                                 flushed_copy(source), rounds=5)
    row(".mega from an 8192x8192 TGA", ours, f"vips: {peer}", f"{peer.seconds / ours.seconds:.2f}x",
        "faster, in 64 MiB", ours.seconds < peer.seconds and ours.mib <= 64, f"{one.seconds:.3g} s")
    copy_row(ours, copy)
    # Sides are powers of two, so eight times is the nearest to ten. Memory follows the width, by design.
    for width, height in (16384, 16384), (16384, 32768):
        source = tga(f"a{height}.tga", width, height)
        large, copy = race((pack(source, "a.mega"), lambda: holds(width)), flushed_copy(source))
        growth_row(ours, large, width * height // 8192**2, streams=True, detail=f" ({width}x{height})")
        copy_row(large, copy)


def export() -> None:
    path = photographic_mega(32768)
    Image.MAX_IMAGE_PIXELS = None

    def holds(level: int) -> None:
        image, across = Image.open(OUT / "files" / f"{path.stem}.png"), 256 >> level
        expect(image.size == (128 * across, 128 * across))
        for number in range(across**2):
            # The file's rows go from the bottom up.
            x, y = 128 * (number % across), image.height - 128 * (number // across + 1)
            tile = ImageOps.flip(image.crop((x, y, x + 128, y + 128)))
            expect(tile.convert("RGBA").tobytes() == mega_tile(level, number))

    small, one = race(*both_ways([*extract(path), "--level", 2], lambda: holds(2)), rounds=1)
    row("Export 8192x8192 of a 32768x32768 .mega to PNG", small, one=f"{one.seconds:.3g} s")
    large, = race(([*extract(path), "--level", 1], lambda: holds(1)), rounds=1)
    growth_row(small, large, 4, streams=True, detail=" (16384x16384)")
