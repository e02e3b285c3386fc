"""The renderer against Mesa's llvmpipe, and the thumbnails of models against those of their textures."""
import shutil
import statistics
from pathlib import Path

from inputs import CORPUS
from measure import once, race, row
from support import BUILD, SAMPLES

BENCH = BUILD / "bin/bench-models"
MOD, UNIT = (CORPUS / "models/fleet", "Republic_Corvette") if CORPUS else (SAMPLES / "Game/Mods/Frontier", "Gunship")


def orbit(triangles: int) -> None:
    result = once([BENCH, "orbit", MOD, UNIT, triangles]).json()
    ours, peer = statistics.median(result["ours"]), statistics.median(result["peer"])
    difference = statistics.mean(result["difference"])
    assert difference < 8, "the two do not draw the same"
    row(f"A lit 1280x720 frame of {result['triangles']:,} triangles", f"{1000 * ours:.2f} ms",
        f"llvmpipe: {1000 * peer:.2f} ms", f"{peer / ours:.1f}x, colours {difference:.1f} apart", "1x", ours <= peer)


def copies_of_art(count: int) -> Path:
    """Each copy has its own textures, so that no cache serves another. Hard links need a first copy on this disk."""
    folder = Path(f"models-{count}")
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(MOD / "Data/Art", folder / "0", copy_function=shutil.copyfile)
    files = [path for path in (folder / "0").rglob("*") if path.is_file()]
    for copy in range(1, -(-count // sum(path.suffix.lower() == ".alo" for path in files))):
        for path in files:
            link = folder / str(copy) / path.relative_to(folder / "0")
            link.parent.mkdir(parents=True, exist_ok=True)
            link.hardlink_to(path)
    return folder


def models() -> None:
    orbit(1)
    orbit(100_000)
    redrawn = once([BENCH, "redraw", MOD, UNIT]).json()
    needless = [file for file in redrawn["read"] if file.lower().endswith((".alo", ".xml")) and Path(file).exists()]
    row("Redraw after a texture's edit", f"{1000 * redrawn['seconds']:.0f} ms", "",
        f"reads {len(needless)} models or XML files", "none", not needless)

    few, many = copies_of_art(100), copies_of_art(1000)
    small, large, textures = race(*[([BENCH, "thumbnails", folder, suffix], lambda: None)
                                    for folder, suffix in ((few, ".alo"), (many, ".alo"), (many, ".dds"))])
    ours, peer = large.json(), textures.json()
    ratio, memory = ours["seconds"] / peer["seconds"], large.mib - small.mib
    row(f"Thumbnails of {ours['made']:,} models", f"{ours['seconds']:.2f} s, {large.mib:.0f} MiB",
        f"their {peer['made']:,} textures: {peer['seconds']:.2f} s",
        f"{ratio:.1f}x the time, {memory:+.0f} MiB over 100",
        "at most 3x, flat memory", ratio <= 3 and memory <= 16)
