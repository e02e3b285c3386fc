import itertools
import json
import random
import re
import struct
from pathlib import Path

import pytest
from PIL import Image, ImageOps
from support import distance, flat, noise, pixels, png, refused, run, write


def decoded(path, *options):
    run("extract", path, "-o", "out", "--force", *options)
    return Image.open(f"out/{path.stem}.png").convert("RGBA")


def test_real_tga_files(corpus):
    files = sorted((corpus / "images/tga").glob("*.tga"))
    assert len(files) == 27
    for path in files:
        # Pillow takes the fourth byte as alpha too.
        expected = path if path.name.startswith("mod_") else path.with_name(path.name[:-11] + ".png")
        assert pixels(decoded(path)) == pixels(expected), path.name


def test_real_bmp_files(corpus):
    folder = corpus / "images/bmp"
    twins = {"rgb32bf.bmp": "rgb24.bmp", "pal8rle.bmp": "pal8.bmp"}
    files = sorted(folder.glob("*.bmp"))
    assert len(files) == 7
    for path in files:
        # Pillow rounds 5 and 6 bits down.
        assert distance(decoded(path), folder / twins.get(path.name, path.name)) <= ("565" in path.name), path.name


def test_real_dds_files(corpus):
    files = sorted((corpus / "images/dds").glob("*.dds"))
    assert len(files) == 8
    for path in files:
        exact = path.name.startswith(("argb", "uncompressed", "bc7"))
        assert distance(decoded(path), path.with_suffix(".png")) <= (0 if exact else 1), path.name


@pytest.mark.parametrize("suffix", ["png", "tga", "bmp", "dds"])
def test_another_program_reads_what_is_written(suffix):
    run("extract", write("a.png", noise(33, 7)), "--format", suffix, "-o", "out")
    assert pixels(f"out/a.{suffix}") == pixels(noise(33, 7))


def test_a_png_of_several_bands():
    picture = noise(64, 64).resize((4096, 2100), Image.NEAREST)
    assert pixels(decoded(write("a.tga", picture))) == pixels(picture)


@pytest.mark.parametrize("descriptor", [0, 0x10, 0x20, 0x30])
def test_tga_origins_with_an_id_16_bits_and_packets_that_cross_rows(descriptor):
    header = struct.pack("<BBB9xHHBB", 2, 0, 10, 3, 2, 16, descriptor | 1)
    path = write("a.tga", header + b"id" + struct.pack("<BHBHH", 0x83, 0xFC00, 1, 0x83E0, 0x0003))
    red, green, clear = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 25, 0)
    rows = [row[::-1] if descriptor & 0x10 else row for row in ([red] * 3, [red, green, clear])]
    rows = rows if descriptor & 0x20 else rows[::-1]
    assert list(decoded(path).getdata()) == rows[0] + rows[1]
    assert list(decoded(path, "--region", "1,0,2,1").getdata()) == rows[0][1:]


@pytest.mark.parametrize("fourth, alpha", [((0, 0), (255, 255)), ((0, 9), (0, 9))])
def test_a_bmp_named_tga_has_alpha_unless_all_of_it_is_zero(fourth, alpha):
    header = b"BM" + struct.pack("<IIIIiiHH6I", 62, 0, 54, 40, 2, 1, 1, 32, *[0] * 6)
    path = write("a.tga", header + bytes([3, 2, 1, fourth[0], 6, 5, 4, fourth[1]]))
    assert list(decoded(path).getdata()) == [(1, 2, 3, alpha[0]), (4, 5, 6, alpha[1])]


@pytest.mark.parametrize("file, expected", [
    (png(2, 1, 2, 0, b"\0\x70"), [(85, 85, 85, 255), (255, 255, 255, 255)]),
    (png(1, 1, 8, 4, b"\0\x40\x00", extra=[(b"gAMA", struct.pack(">I", 100000))]), [(64, 64, 64, 0)]),
    (png(2, 1, 8, 3, b"\0\1\0", extra=[(b"PLTE", b"abcdef"), (b"tRNS", b"\7")]),
     [(100, 101, 102, 255), (97, 98, 99, 7)]),
    (png(1, 1, 16, 2, b"\0" + struct.pack(">3H", 0x8080, 0xFFFF, 0x00FF)), [(128, 255, 1, 255)]),
    (png(2, 2, 8, 0, b"\0\1\0\2\0\3\4", interlace=1), [(n, n, n, 255) for n in (1, 2, 3, 4)]),
], ids=["grey", "gamma", "palette", "16-bit", "interlaced"])
def test_kinds_of_png(file, expected):
    assert list(decoded(write("a.png", file)).getdata()) == expected


def dds(width, height, data, code=bytes(4), masks=(4, 0, 0, 0, 0, 0), mips=0, pitch=0, depth=0, caps=0, extension=()):
    """`masks` are the pixel flags, the bits and the four masks."""
    code = struct.pack("<I", code) if isinstance(code, int) else code
    flags = 0x1007 | 0x20000 * bool(mips) | 8 * bool(pitch)
    return (b"DDS " + struct.pack("<7I44x2I4s5I2I12x", 124, flags, height, width, pitch, depth, mips, 32, masks[0],
                                  code, *masks[1:], 0x1000, caps)
            + struct.pack(f"<{len(extension)}I", *extension) + data)


def dx10(width, height, dxgi, data, dimension=3, flags=0, elements=1, alpha_mode=0, **more):
    return dds(width, height, data, b"DX10", extension=(dxgi, dimension, flags, elements, alpha_mode), **more)


def colours(file, *options):
    return list(decoded(write("a.dds", file), *options).getdata())


def exported_values(file):
    """R, G, B, A of each pixel with 1 as full scale, at all the precision that an export as DDS has."""
    run("extract", write("a.dds", file), "--format", "dds", "-o", "out", "--force")
    data = Path("out/a.dds").read_bytes()
    if data[84:88] == b"DX10":
        return [value for value, in struct.iter_unpack("<f", data[148:])]
    return [value / 255 for value in pixels("out/a.dds")[1]]


def warnings_of(file):
    result = run("check", write("a.dds", file), "--json")
    return [problem["code"] for problem in json.loads(result.stdout)["problems"]]


def test_bc7_equals_pillow_in_every_mode_and_partition():
    source = random.Random(1)
    blocks = [(((source.getrandbits(128) << 6 | partition) << 1 | 1) << mode) % 2**128
              for mode, partition, _ in itertools.product(range(8), range(64), range(2))]
    path = write("a.dds", dx10(127, 126, 98, b"".join(block.to_bytes(16, "little") for block in blocks)))
    assert pixels(decoded(path)) == pixels(path)


@pytest.mark.parametrize("kind, size", [("uncompressed", 4 * (240 + 60 + 15 + 2 + 1)), ("dxt1", 8 * 25),
                                        ("dxt3", 16 * 25), ("dxt5", 16 * 25)])
def test_dds_is_written_with_mips(kind, size, here):
    picture = flat(20, 12, (200, 100, 50, 255 if kind == "dxt1" else 136))
    run("pack", write("a.png", picture), "-o", "a.dds", "--dds-format", kind)
    assert (here / "a.dds").stat().st_size == 128 + size
    assert distance("a.dds", picture) <= 2
    assert distance(decoded(here / "a.dds", "--level", 2), picture.crop((0, 0, 5, 3))) <= 3


def test_every_png_filter_equals_pillow_and_damage_is_refused():
    source = random.Random(2)
    rows = b"".join(bytes([y % 5]) + bytes(source.choice([0, 0, 0, 0, 1, 200]) for _ in range(80)) for y in range(40))
    path = write("a.png", png(20, 40, 8, 6, rows))
    assert pixels(decoded(path)) == pixels(path)
    for damaged in png(20, 40, 8, 6, b"\5" + rows[1:]), path.read_bytes()[:60] + b"?" + path.read_bytes()[61:]:
        assert "damaged PNG" in run("extract", write("b.png", damaged), code=1).stderr


# As Microsoft's DXGI_FORMAT and D3DFORMAT name them. The first lists channels from the lowest bit, the second from the
# highest.
DXGI = """2 R32G32B32A32_FLOAT 3 R32G32B32A32_UINT 4 R32G32B32A32_SINT 6 R32G32B32_FLOAT 7 R32G32B32_UINT
8 R32G32B32_SINT 10 R16G16B16A16_FLOAT 11 R16G16B16A16_UNORM 12 R16G16B16A16_UINT 13 R16G16B16A16_SNORM
14 R16G16B16A16_SINT 16 R32G32_FLOAT 17 R32G32_UINT 18 R32G32_SINT 23 R10G10B10A2_TYPELESS 24 R10G10B10A2_UNORM
25 R10G10B10A2_UINT 26 R11G11B10_FLOAT 27 R8G8B8A8_TYPELESS 28 R8G8B8A8_UNORM 29 R8G8B8A8_UNORM_SRGB 30 R8G8B8A8_UINT
31 R8G8B8A8_SNORM 32 R8G8B8A8_SINT 34 R16G16_FLOAT 35 R16G16_UNORM 36 R16G16_UINT 37 R16G16_SNORM 38 R16G16_SINT
41 R32_FLOAT 42 R32_UINT 43 R32_SINT 48 R8G8_TYPELESS 49 R8G8_UNORM 50 R8G8_UINT 51 R8G8_SNORM 52 R8G8_SINT
54 R16_FLOAT 56 R16_UNORM 57 R16_UINT 58 R16_SNORM 59 R16_SINT 60 R8_TYPELESS 61 R8_UNORM 62 R8_UINT 63 R8_SNORM
64 R8_SINT 65 A8_UNORM 85 B5G6R5_UNORM 86 B5G5R5A1_UNORM 87 B8G8R8A8_UNORM 88 B8G8R8X8_UNORM 90 B8G8R8A8_TYPELESS
91 B8G8R8A8_UNORM_SRGB 92 B8G8R8X8_TYPELESS 93 B8G8R8X8_UNORM_SRGB 115 B4G4R4A4_UNORM 191 A4B4G4R4_UNORM""".split()
D3D9 = """20 R8G8B8 21 A8R8G8B8 22 X8R8G8B8 23 R5G6B5 24 X1R5G5B5 25 A1R5G5B5 26 A4R4G4B4 27 R3G3B2 28 A8 29 A8R3G3B2
30 X4R4G4B4 31 A2B10G10R10 32 A8B8G8R8 33 X8B8G8R8 34 G16R16 35 A2R10G10B10 36 A16B16G16R16 50 L8 51 A8L8 52 A4L4
60 V8U8 61 L6V5U5 62 X8L8V8U8 63 Q8W8V8U8 64 V16U16 67 A2W10V10U10 81 L16 110 Q16W16V16U16 111 R16F 112 G16R16F
113 A16B16G16R16F 114 R32F 115 G32R32F 116 A32B32G32R32F""".split()


def random_pixel(fields, is_float, is_signed, source):
    """The stored bytes, the values that they stand for, and each channel's mask."""
    stored, shift, values, masks = 0, 0, {}, [0] * 4
    for letter, bits in fields:
        if is_float:
            value = source.randrange(32) / 4
            code = int.from_bytes(struct.pack("<f" if bits == 32 else "<e", value), "little") >> max(0, 15 - bits)
        elif is_signed or letter in "UVWQ":
            most = 2**(bits - 1) - 1
            code = source.randint(-most - 1, most)
            value = max(-1, code / most) / 2 + 0.5
        else:
            code = source.randrange(2**bits)
            value = code / (2**bits - 1)
        if letter != "X":
            channel = "RGBAUVWQ".index(letter) % 4 if letter != "L" else 2 if values else 0
            values[channel], masks[channel] = value, 2**bits - 1 << shift
        stored |= code % 2**bits << shift
        shift += bits
    absent = values[0] if 0 in values and 1 not in values else 0.5 * (is_signed or fields[0][0] == "U")
    return stored.to_bytes(shift // 8, "little"), [values.get(i, absent if i < 3 else 1) for i in range(4)], masks


@pytest.mark.parametrize("code, name", [*zip(DXGI[::2], DXGI[1::2]), *zip(D3D9[::2], D3D9[1::2])])
def test_each_plain_dds_layout(code, name):
    fields = [(letter, int(bits)) for letter, bits in re.findall(r"([A-Z])(\d+)", name)][::1 if "_" in name else -1]
    source = random.Random(name)
    made = [random_pixel(fields, name.endswith(("F", "FLOAT")), name.endswith(("SNORM", "SINT")), source)
            for _ in range(15)]
    data, masks = b"".join(pixel[0] for pixel in made), made[0][2]
    files = [dx10(5, 3, int(code), data) if "_" in name else dds(5, 3, data, int(code))]
    if "_" not in name and "F" not in name and len(data) <= 4 * 15:
        kind = {"U": 0x40000 if "L" in name else 0x80000, "L": 0x20000, "A": 2}.get(fields[0][0], 0x40)
        files.append(dds(5, 3, data, masks=(kind | (name[0] == "A" and kind != 2), len(data) // 15 * 8, *masks)))
    tolerance = 1e-6 if max(bits for _, bits in fields) > 8 else 0.501 / 255
    for file in files:
        assert exported_values(file) == pytest.approx([value for pixel in made for value in pixel[1]], abs=tolerance)


RED_BLOCK = b"\0\xf8" + bytes(6)
RED, GREEN, BLUE = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)
PALETTE = bytes([1, 2, 3, 4, 5, 6, 7, 8]).ljust(1024, b"\0")
BGR = (0x40, 24, 0xFF0000, 0xFF00, 0xFF, 0)


@pytest.mark.parametrize("file, expected", [
    (dds(2, 1, bytes([1, 2, 3, 4]), b"RGBG"), [(1, 2, 3, 255), (1, 4, 3, 255)]),
    (dx10(2, 1, 68, bytes([1, 2, 3, 4])), [(1, 2, 3, 255), (1, 4, 3, 255)]),
    (dds(3, 1, bytes(range(1, 9)), b"GRGB"), [(2, 1, 4, 255), (2, 3, 4, 255), (6, 5, 8, 255)]),
    (dx10(2, 1, 69, bytes([1, 2, 3, 4])), [(2, 1, 4, 255), (2, 3, 4, 255)]),
    (dds(2, 1, PALETTE + b"\1\0", masks=(0x20, 8, 0, 0, 0, 0)), [(5, 6, 7, 8), (1, 2, 3, 4)]),
    (dds(1, 1, b"abc".ljust(1025, b"\0"), 41), [(97, 98, 99, 255)]),
    (dds(1, 1, PALETTE + b"\1\x09", masks=(0x21, 16, 0, 0, 0, 0xFF00)), [(5, 6, 7, 9)]),
    (dds(2, 1, bytes([0, 0, 127, 0]), 117), [(128, 128, 255, 255), (255, 128, 128, 255)]),
    (dds(1, 1, b"\x80", masks=(0x40, 8, 0xFF, 0, 0, 0)), [(128, 128, 128, 255)]),
    (dds(1, 1, b"\x80\x07", masks=(0x20001, 8, 0xFF, 0, 0, 0xFF00)), [(128, 128, 128, 7)]),
    (dds(1, 1, b"\0\0\xff", masks=(0x41, *BGR[1:5], 0xFF000000)), [RED]),
    (dds(1, 1, b"\x88" * 8 + b"\0\x80" + bytes(6), b"DXT2"), [(248, 0, 0, 136)]),
    (dds(1, 1, b"\x84" + bytes(7) + b"\0\x80" + bytes(6), b"DXT4"), [(255, 0, 0, 132)]),
    (dds(1, 1, b"\x21" + bytes(7) + b"\x1f" + bytes(7), b"RXGB"), [(33, 0, 255, 255)]),
    (dds(1, 1, b"\x7f" + bytes(7), b"BC4S"), [(255, 255, 255, 255)]),
    (dx10(1, 1, 84, b"\x7f" + bytes(15)), [(255, 128, 128, 255)]),
    (dx10(1, 1, 28, bytes([64, 0, 0, 64]), alpha_mode=2), [(255, 0, 0, 64)]),
    (dx10(1, 1, 28, bytes([255, 0, 0, 0]), alpha_mode=3), [RED]),
    (dds(1, 2, b"\0\0\xff?\xff\0\0?", masks=BGR, pitch=4), [RED, BLUE]),
    (dds(1, 2, b"\0\0\xff\xff\0\0", masks=BGR, pitch=4), [RED, BLUE]),
    (dds(1, 2, b"\0\0\xff\xff\0\0\0\xff\0", masks=BGR, pitch=4, mips=2), [RED, BLUE]),
    (dds(1, 2, b"\0\0\xff\xff\0\0\0\xff\0", masks=BGR, pitch=4), [RED, BLUE]),
], ids=itertools.count())
def test_dds_oddities(file, expected):
    assert colours(file) == expected


def test_high_range_packings():
    shared = struct.pack("<I", 256 | 3 << 9 | 511 << 18 | 18 << 27)
    assert exported_values(dx10(1, 1, 67, shared)) == [4, 3 / 64, 511 / 64, 1]
    biased = struct.pack("<I", 894 | 129 << 10 | 384 << 20 | 3 << 30)
    assert exported_values(dx10(1, 1, 89, biased)) == [1, -0.5, 0, 1]


def test_padded_mips():
    file = dds(2, 4, b"\0\0\xff\0\0\xff??" * 4 + b"\0\xff\0?\xff\0\0?" + bytes(4), masks=BGR, pitch=8, mips=3)
    assert colours(file, "--level", 1) == [GREEN, BLUE]


@pytest.mark.parametrize("code, dxgi, size", [(b"DXT1", 71, 8), (b"DXT3", 74, 16), (b"DXT5", 77, 16)])
def test_random_dxt_blocks_equal_pillow(code, dxgi, size):
    data = random.Random(3).randbytes(size * 16 * 16)
    path = write("pillow.dds", dds(63, 62, data, code))
    assert pixels(decoded(path)) == pixels(path)
    assert pixels(decoded(path, "--region", "5,6,20,9")) == pixels(Image.open(path).crop((5, 6, 25, 15)))
    assert pixels(decoded(write("a.dds", dx10(63, 62, dxgi, data)))) == pixels(path)


def test_bc6h_equals_pillow_in_every_mode():
    source = random.Random(4)
    data = b"".join((source.getrandbits(123) << 5 | mode).to_bytes(16, "little") for mode in list(range(32)) * 128)
    path = write("a.dds", dx10(256, 256, 95, data))
    # Pillow gives 8 bits, and rounds down.
    ours = [int(255 * min(value, 1)) for value in exported_values(path.read_bytes())]
    assert max(abs(a - b) for a, b in zip(ours, pixels(path)[1])) <= 1


@pytest.mark.parametrize("dxgi, endpoint, halves", [(95, (1023, 512, 0), (0x7BFF, 0x3E0F, 0)),
                                                    (96, (511, -256, -511), (0x7BFF, 0xBE1F, 0xFBFF))])
def test_bc6h_keeps_its_range_and_sign(dxgi, endpoint, halves):
    block = 3 | sum(value % 1024 << 5 + 10 * i for i, value in enumerate(endpoint))
    expected = [*struct.unpack("<3e", struct.pack("<3H", *halves)), 1]
    assert exported_values(dx10(1, 1, dxgi, block.to_bytes(16, "little"))) == expected


def test_floats_are_packed_whole_or_with_a_caution(here):
    write("a.dds", dx10(2, 1, 10, struct.pack("<8e", 8, 0, 0, 1, 2, 0, 0, 1)))
    run("pack", "a.dds", "-o", "b.dds")
    assert struct.unpack("<12f", (here / "b.dds").read_bytes()[148:]) == (8, 0, 0, 1, 2, 0, 0, 1, 5, 0, 0, 1)
    assert "clips" in run("pack", "a.dds", "-o", "c.tga").stderr


def grey_surfaces(count, levels):
    return b"".join(bytes([10 * surface + level]) * (4 >> 2 * level)
                    for surface in range(count) for level in range(levels))


@pytest.mark.parametrize("file, view, grey", [
    (dds(2, 2, grey_surfaces(6, 2), 50, mips=2, caps=0xFE00), "face-ny", 30),
    (dds(2, 2, grey_surfaces(2, 2), 50, mips=2, caps=0x8600), "face-nz", 10),
    (dds(2, 2, grey_surfaces(6, 1), 50, mips=2, caps=0xFE00), "face-nz", 50),
    (dx10(2, 2, 61, grey_surfaces(12, 2), flags=4, elements=2, mips=2), "cube-1-face-nx", 70),
    (dx10(2, 2, 61, grey_surfaces(3, 2), elements=3, mips=2), "slice-2", 20),
    (dx10(2, 2, 61, grey_surfaces(4, 1) + b"??", dimension=4, depth=4, mips=2), "slice-3", 30),
    (dds(2, 2, grey_surfaces(4, 1) + b"??", 50, depth=4, mips=2, caps=0x200000), "slice-1", 10),
], ids=itertools.count())
def test_each_face_and_slice_exports(file, view, grey):
    run("extract", write("a.dds", file), "a", "--view", view, "-o", "seen.png")
    assert pixels("seen.png") == pixels(flat(2, 2, (grey, grey, grey, 255)))


def test_check_warns_of_cut_off_mips_and_the_games_limits():
    cut = dds(16, 16, RED_BLOCK * 21, b"DXT1", mips=5)
    assert colours(cut, "--level", 2) == [RED] * 16
    assert warnings_of(cut) == ["cut-off-mips"]
    assert warnings_of(dds(16, 16, RED_BLOCK * 23, b"DXT1", mips=5)) == []
    assert warnings_of(dds(6, 4, RED_BLOCK * 2, b"DXT1")) == ["game-limit"]
    assert warnings_of(dx10(4, 4, 98, bytes(16))) == ["game-limit"]
    assert "multiples of 4" in run("pack", write("b.png", flat(6, 4, RED)), "-o", "b.dds", "--dds-format=dxt5").stderr


@pytest.mark.parametrize("file, words", [
    (dx10(4, 4, 103, bytes(64)), "video format NV12"),
    (dds(4, 4, bytes(64), b"UYVY"), "video format UYVY"),
    (dx10(4, 4, 45, bytes(64)), "depth format D24_S8"),
    (dx10(4, 4, 53, bytes(64)), "typeless format R16"),
    (dds(4, 4, bytes(64), b"ETC1"), "ETC1"),
    (dds(1, 1, bytes(4), masks=(0x40, 16, *BGR[2:])), "masks"),
    (dds(16, 16, RED_BLOCK * 15, b"DXT1", mips=5), "truncated"),
    (dds(4, 4, RED_BLOCK * 5, b"DXT1", caps=0xFE00), "truncated"),
    (b"8BPS\0\1" + bytes(40), "Photoshop"),
    (b"gimp xcf v011" + bytes(40), "GIMP"),
    (b"RIFF\0\1\0\0WEBPVP8 " + bytes(40), "WebP"),
], ids=itertools.count())
def test_what_is_not_read_is_named(file, words):
    assert words in refused("info", write("a.dds", file))


@pytest.mark.parametrize("attributes, alphas, expected", [
    (0, (0, 0), [(64, 0, 0, 255)] * 2),
    (2, (9, 9), [(64, 0, 0, 255)] * 2),
    (0, (0, 9), [(64, 0, 0, 0), (64, 0, 0, 9)]),
    (3, (0, 0), [(64, 0, 0, 0)] * 2),
    (4, (64, 0), [(255, 0, 0, 64), (64, 0, 0, 0)]),
])
def test_tga_attributes_type(attributes, alphas, expected):
    body = struct.pack("<3B9x2H2B", 0, 0, 2, 2, 1, 32, 8) + b"".join(bytes([0, 0, 64, alpha]) for alpha in alphas)
    path = write("a.tga", body + struct.pack("<H492xB2I", 495, attributes, len(body), 0) + b"TRUEVISION-XFILE.\0")
    assert list(decoded(path).getdata()) == expected
    assert list(decoded(path, "--region", "0,0,1,1").getdata()) == expected[:1]


def test_bmp_masks_at_24_bits():
    header = struct.pack("<IiiHHI20x4I", 56, 1, 1, 1, 24, 3, 0xFF, 0xFF0000, 0xFF00, 0xFF000000)
    path = write("a.bmp", b"BM" + struct.pack("<3I", 74, 0, 70) + header + bytes([1, 2, 3, 0]))
    assert list(decoded(path).getdata()) == [(1, 3, 2, 255)]


@pytest.mark.parametrize("orientation", range(1, 9))
def test_jpeg_under_any_name_is_upright(orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    exif.endian = "<>"[orientation % 2]
    mode = ["RGB", "L", "CMYK"][orientation % 3]
    noise(21, 10).convert("RGB").convert(mode).save("a.dds", "JPEG", exif=exif, progressive=orientation > 4)
    assert distance(decoded(Path("a.dds")), ImageOps.exif_transpose(Image.open("a.dds"))) <= (mode == "CMYK")


def test_jpeg_is_neither_guessed_at_nor_written():
    path = write("a.jpeg", noise(64, 64).convert("RGB"))
    assert pixels(decoded(path)) == pixels(path)
    assert "damaged JPEG" in run("extract", write("cut.jpg", path.read_bytes()[:-500]), code=1).stderr
    refused("extract", path, "-o", "b.jpg", code=2)
    refused("pack", path, "-o", "b.jpg", code=2)


@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.parametrize("kind", ["dxt1", "dxt3", "dxt5"])
def test_a_mask_keeps_its_colour(kind, quality):
    picture = Image.merge("RGBA", [Image.linear_gradient("L").resize((64, 64))] * 3 + [Image.new("L", (64, 64))])
    picture.putpixel((0, 0), (0, 0, 0, 255))
    options = ["--dds-format", kind, "--dds-quality", quality]
    said = run("pack", write("a.png", picture), "-o", "a.dds", "--mask-alpha", *options).stderr
    assert ("alpha is lost" in said) == (kind == "dxt1")
    assert distance("a.dds", picture.convert("RGB") if kind == "dxt1" else picture) <= 6
    assert distance(decoded(Path("a.dds"), "--level", 6).convert("RGB"), flat(1, 1, (128, 128, 128))) <= 6
    assert ("black" if kind == "dxt1" else "mask") in run("pack", "a.png", "-o", "b.dds", *options).stderr
    assert Image.open("b.dds").getpixel((9, 60))[3] == 0
