"""What the jobs work on. Each input is made once, in the benchmark's working folder."""
import functools
import os
import random
import shutil
import struct
from collections.abc import Callable
from pathlib import Path
from typing import Concatenate, ParamSpec

from measure import OUT, Command, once
from PIL import Image
from support import BUILD, CLI, run, write

HERE = Path(__file__).resolve().parent
CORE = BUILD / "bin/bench-core"
CORPUS = Path(os.environ["TESSERA_CORPUS"]).resolve() if os.environ.get("TESSERA_CORPUS") else None

Details = ParamSpec("Details")


def cached(make: Callable[Concatenate[Path, Details], None]) -> Callable[Concatenate[str, Details], Path]:
    """Turns a function that writes an input into one that returns its path, and writes it only once."""
    def get(name: str, /, *details: Details.args, **named: Details.kwargs) -> Path:
        if not Path(f"{name}.done").exists():
            make(Path(name), *details, **named)
            Path(f"{name}.done").touch()
        return Path(name)

    return get


def pack(source: Path, name: str) -> Command:
    return [CLI, "pack", source, "-o", OUT / name]


def extract(path: Path) -> Command:
    return [CLI, "extract", path, "-o", OUT / "files"]


def drawn(side: int, seed: int) -> Image.Image:
    """Shapes under grain, the same in every run."""
    bands = [Image.effect_mandelbrot((side, side), (-2 + seed / 9, -1.2, 0.6, 1.2), 40 + 25 * i) for i in range(3)]
    grain = Image.frombytes("L", (side, side), random.Random(seed).randbytes(side * side)).point(lambda v: 108 + v // 6)
    return Image.merge("RGBA", [*(Image.blend(band, grain, 0.4) for band in bands), bands[0]])


@functools.cache
def photograph() -> Image.Image:
    return (Image.open(CORPUS / "ntc/material/color.png") if CORPUS else drawn(1024, 0)).convert("RGB")


def cuttings(side: int, count: int, picture: Image.Image | None = None) -> list[Image.Image]:
    """Squares from all over the picture, or else the photograph."""
    places, whole = random.Random(1), picture or photograph()
    corners = [[places.randrange(length - side + 1) for length in whole.size] for _ in range(count)]
    return [whole.crop((x, y, x + side, y + side)) for x, y in corners]


@cached
def pictures(folder: Path, kind: str) -> None:
    if kind == "photographs":
        for number, cutting in enumerate(cuttings(256, 500)):
            write(folder / f"tile_{number:05}.bmp", cutting)
    elif kind == "cut-outs":
        atlas = Image.open(CORPUS / "mtd/atlas/MT_CommandBar.tga") if CORPUS else drawn(1024, 0)
        for number, cutting in enumerate(cuttings(256, 500, atlas.convert("RGBA"))):
            write(folder / f"tile_{number:05}.tga", cutting)
    elif CORPUS:
        for number, path in enumerate(sorted(CORPUS.glob({"sprites": "mtd/sprites/*", "tiles": "mtx/*_src/*"}[kind]))):
            write(folder / f"tile_{number:05}.png", Image.open(path).convert("RGBA"))
    else:
        once([CORE, "draw", kind, {"sprites": 1115, "tiles": 10}[kind], folder])


@cached
def links(folder: Path, kind: str, count: int) -> None:
    sources = sorted(pictures(kind, kind).iterdir())
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for number in range(count):
        source = sources[number % len(sources)]
        os.link(source, folder / f"tile_{number:05}{source.suffix}")


def repeated(kind: str, count: int) -> Path:
    return links(f"{kind}{count}", kind, count)


@cached
def packed(path: Path, kind: str, count: int) -> None:
    run("pack", repeated(kind, count), "-o", path, "--force")


def archive(kind: str, count: int, suffix: str) -> Path:
    return packed(f"{kind}{count}.{suffix}", kind, count)


def mtx_payloads(path: Path) -> list[bytes]:
    data = path.read_bytes()
    offsets = struct.unpack_from(f"<{struct.unpack_from('<I', data, 16)[0]}Q", data, 67)
    return [data[at + 4:at + 4 + struct.unpack_from("<I", data, at)[0]] for at in offsets]


@functools.cache
def mega_tiles() -> list[bytes]:
    """More than a row of the widest export has, so that no compressor meets a tile twice."""
    return [cutting.convert("RGBA").tobytes() for cutting in cuttings(128, 251)]


def mega_tile(level: int, number: int) -> bytes:
    return mega_tiles()[(level + number) % len(mega_tiles())]


@cached
def tiled_mega(path: Path, side: int) -> None:
    with open(path, "wb") as file:
        file.write(struct.pack("<3i", 128, side // 128, side // 128).ljust(65536, b"\0"))
        for level in range((side // 128).bit_length()):
            file.writelines(mega_tile(level, number) for number in range((side // 128 >> level)**2))


def photographic_mega(side: int) -> Path:
    """Every tile of every level is a cutting of the photograph, so the levels are no true mips."""
    return tiled_mega(f"photographs{side}.mega", side)
