"""Runs tessera-cli, and reads and writes the formats independently of it."""
import io
import json
import os
import random
import resource
import shutil
import struct
import subprocess
import zlib
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TESSERA_BUILD", ROOT / "build"))
CLI = BUILD / "bin/tessera-cli"
SAMPLES = BUILD / "share/tessera/samples"
# Set by tests/wine, where CLI is a script that starts the Windows build.
WINE = os.environ.get("TESSERA_WINE")


def not_under_wine(reason):
    return pytest.mark.skipif(bool(WINE), reason=reason)


def run(*arguments, code=0, memory_mib=None):
    """A memory cap would count Wine's own reservations too, so there the command runs without one."""
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (memory_mib << 20,) * 2)

    result = subprocess.run([CLI, *map(str, arguments)], capture_output=True, text=True, timeout=120,
                            preexec_fn=cap if memory_mib and not WINE else None)
    assert result.returncode in ((0, 1, 2) if code is None else (code,)), result
    return result


def native(path):
    """A path that the program printed, as this system spells it."""
    return path.removeprefix("Z:").replace("\\", "/") if WINE else path


def refused(*arguments, **options):
    """Asserts that the command fails and changes no file. Returns its message."""
    before = snapshot(".")
    message = run(*arguments, **{"code": 1, **options}).stderr
    assert snapshot(".") == before
    return message


def entries(path):
    return json.loads(run("list", path, "--json").stdout)["entries"]


def problems(*arguments, code=0, key="problems"):
    """The codes that `check` reports."""
    return [problem["code"] for problem in json.loads(run("check", *arguments, "--json", code=code).stdout)[key]]


def names(path):
    return [entry["name"] for entry in entries(path)]


def decoded(path, *options):
    run("extract", path, "-o", "out", "--force", *options)
    return Image.open(f"out/{path.stem}.png").convert("RGBA")


def snapshot(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


def write(path, content):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, Image.Image):
        content.save(path)
    else:
        Path(path).write_bytes(content)
    return Path(path)


def noise(width, height, seed=0):
    return Image.frombytes("RGBA", (width, height), random.Random(seed).randbytes(width * height * 4))


def flat(width, height, colour):
    return Image.new("RGBA", (width, height), colour)


def pixels(source):
    image = source if isinstance(source, Image.Image) else Image.open(source)
    return image.size, image.convert("RGBA").tobytes()


def distance(a, b):
    (size_a, bytes_a), (size_b, bytes_b) = pixels(a), pixels(b)
    assert size_a == size_b
    return 0 if bytes_a == bytes_b else max(abs(p - q) for p, q in zip(bytes_a, bytes_b))


def with_ring(sprite):
    width, height = sprite.size
    ringed = Image.new("RGBA", (width + 2, height + 2))
    for corner in (0, 0), (2, 0), (0, 2), (2, 2), (1, 0), (1, 2), (0, 1), (2, 1), (1, 1):
        ringed.paste(sprite, corner)
    return ringed


def mtd_bytes(records):
    """Records are (name, x, y, width, height, flag)."""
    return struct.pack("<I", len(records)) + b"".join(
        struct.pack("<64s4IB", name.encode("latin-1"), *rest) for name, *rest in records)


def read_mtd(path):
    return [(name.split(b"\0")[0].decode("latin-1"), *rest)
            for name, *rest in struct.iter_unpack("<64s4IB", Path(path).read_bytes()[4:])]


def read_atlas(path, image=None):
    """The sprites by name, after asserting that each ring is right, inside the image and overlaps nothing."""
    atlas = Image.open(image or Path(path).with_suffix(".tga")).convert("RGBA")
    taken = Image.new("1", atlas.size)
    sprites = {}
    for name, x, y, width, height, _ in read_mtd(path):
        box = (x - 1, y - 1, x + width + 1, y + height + 1)
        assert min(box) >= 0 and box[2] <= atlas.width and box[3] <= atlas.height, name
        assert taken.crop(box).getbbox() is None, name
        taken.paste(1, box)
        sprite = atlas.crop((x, y, x + width, y + height))
        assert pixels(atlas.crop(box)) == pixels(with_ring(sprite)), name
        sprites[name] = pixels(sprite)
    return sprites


def make_atlas(path, **sprites):
    folder = Path(str(path) + ".sprites")
    for name, image in sprites.items():
        write(folder / f"{name}.png", image)
    run("pack", folder, "-o", path)
    return {f"{name.upper()}.TGA": pixels(image) for name, image in sprites.items()}


def meg_tables(members, start=None):
    """Version 1, for members of (name, size)."""
    table = b"".join(struct.pack("<H", len(name)) + name.encode("latin-1") for name, _ in members)
    offset = start or 8 + len(table) + 20 * len(members)
    for index, (name, size) in enumerate(members):
        table += struct.pack("<5I", zlib.crc32(name.encode("latin-1")), index, size, offset, index)
        offset += size
    return struct.pack("<II", len(members), len(members)) + table


def meg_bytes(members):
    return meg_tables([(name, len(data)) for name, data in members]) + b"".join(data for _, data in members)


def read_meg(path, version=1):
    """(name, crc, bytes) for each record."""
    data = Path(path).read_bytes()
    name_count, file_count = struct.unpack_from("<II", data, 0 if version == 1 else 12)
    at = {1: 8, 2: 20, 3: 24}[version]
    stored_names = []
    for _ in range(name_count):
        length, = struct.unpack_from("<H", data, at)
        stored_names.append(data[at + 2:at + 2 + length].decode("latin-1"))
        at += 2 + length
    records = struct.iter_unpack("<xx4IH" if version == 3 else "<5I", data[at:at + 20 * file_count])
    return [(stored_names[name], crc, data[offset:offset + size]) for crc, _, size, offset, name in records]


def meg_members(path):
    return {name: data for name, _, data in read_meg(path)}


def zbd_bytes(images, palettes=()):
    """Images are (name, global palette, header fields, data)."""
    offset = 24 + 40 * len(images) + 512 * len(palettes)
    table = body = b""
    for name, palette, (flags, width, height, count, stretch), data in images:
        table += struct.pack("<32sIi", name.encode("latin-1"), offset + len(body), palette)
        body += struct.pack("<IHHIHH", flags, width, height, 0, count, stretch) + data
    return struct.pack("<6I", 0, 1, len(palettes), len(images), 0, 0) + table + b"".join(palettes) + body


def read_zbd(path):
    """(name, header and data) for each image of a package without gaps."""
    data = Path(path).read_bytes()
    table = list(struct.iter_unpack("<32sIi", data[24:24 + 40 * struct.unpack_from("<I", data, 12)[0]]))
    ends = [offset for _, offset, _ in table[1:]] + [len(data)]
    return [(name.rstrip(b"\0").decode("latin-1"), data[start:end]) for (name, start, _), end in zip(table, ends)]


def png(width, height, depth, colour, rows, interlace=0, extra=()):
    chunks = [(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, colour, 0, 0, interlace)), *extra,
              (b"IDAT", zlib.compress(rows)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks)


def dds(width, height, data, code=bytes(4), masks=(4, 0, 0, 0, 0, 0), mips=0, pitch=0, depth=0, caps=0, extension=()):
    """`masks` are the pixel flags, the bits and the four masks."""
    code = struct.pack("<I", code) if isinstance(code, int) else code
    flags = 0x1007 | 0x20000 * bool(mips) | 8 * bool(pitch)
    return (b"DDS " + struct.pack("<7I44x2I4s5I2I12x", 124, flags, height, width, pitch, depth, mips, 32, masks[0],
                                  code, *masks[1:], 0x1000, caps)
            + struct.pack(f"<{len(extension)}I", *extension) + data)


def dx10(width, height, dxgi, data, dimension=3, flags=0, elements=1, alpha_mode=0, **more):
    return dds(width, height, data, b"DX10", extension=(dxgi, dimension, flags, elements, alpha_mode), **more)


def dds_levels(data):
    """Each mip of a DXT file, as Pillow decodes it."""
    height, width, _, _, count = struct.unpack_from("<5I", data, 12)
    code, at, levels = data[84:88], 128, []
    for level in range(max(count, 1)):
        w, h = max(width >> level, 1), max(height >> level, 1)
        size = (w + 3) // 4 * ((h + 3) // 4) * (8 if code == b"DXT1" else 16)
        levels.append(Image.open(io.BytesIO(dds(w, h, data[at:at + size], code))).convert("RGBA"))
        at += size
    assert at == len(data)
    return levels


def copy_real_mod(corpus, with_shells=False):
    """The corpus's mod as the folder "mod", with noise for its loose textures."""
    shutil.copytree(corpus / "game/ufocp", "mod", copy_function=shutil.copyfile)
    for folder in "mod", "mod/Data":
        Path(folder).chmod(0o755)
    for path in Path("mod/loose-textures.txt").read_text().splitlines():
        if "Compressed" not in path:
            write(f"mod/{path}", noise(4, 4))
    for name in "MT_CommandBar.mtd", "MT_CommandBar.tga":
        shutil.copyfile(corpus / "mtd/atlas" / name, f"mod/Data/Art/Textures/{name}")
    if with_shells:
        shells = corpus / "game/bar/overlay"
        ours = {path.name.lower(): path for path in Path("mod/Data/Art").rglob("*")}
        for path in shells.rglob("*.*"):
            write(ours.get(path.name.lower(), "mod" / path.relative_to(shells)), path.read_bytes())
