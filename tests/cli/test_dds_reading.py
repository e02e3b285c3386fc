import itertools
import random
import re
import struct
from pathlib import Path

import pytest
from PIL import Image
from support import dds, decoded, distance, dx10, flat, pixels, problems, refused, run, write


def test_real_dds_files(corpus):
    files = sorted((corpus / "images/dds").glob("*.dds"))
    assert len(files) == 8
    for path in files:
        exact = path.name.startswith(("argb", "uncompressed", "bc7"))
        assert distance(decoded(path), path.with_suffix(".png")) <= (0 if exact else 1), path.name


def colours(file, *options):
    return list(decoded(write("a.dds", file), *options).getdata())


def exported_values(file):
    """R, G, B, A of each pixel with 1 as full scale, at all the precision that an export as DDS has."""
    run("extract", write("a.dds", file), "--format", "dds", "-o", "out", "--force")
    data = Path("out/a.dds").read_bytes()
    if data[84:88] == b"DX10":
        return [value for value, in struct.iter_unpack("<f", data[148:])]
    return [value / 255 for value in pixels("out/a.dds")[1]]


def test_bc7_equals_pillow_in_every_mode_and_partition():
    source = random.Random(1)
    blocks = [(((source.getrandbits(128) << 6 | partition) << 1 | 1) << mode) % 2**128
              for mode, partition, _ in itertools.product(range(8), range(64), range(2))]
    path = write("a.dds", dx10(127, 126, 98, b"".join(block.to_bytes(16, "little") for block in blocks)))
    assert pixels(decoded(path)) == pixels(path)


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
    assert problems(write("a.dds", cut)) == ["cut-off-mips"]
    assert problems(write("a.dds", dds(16, 16, RED_BLOCK * 23, b"DXT1", mips=5))) == []
    assert problems(write("a.dds", dds(6, 4, RED_BLOCK * 2, b"DXT1"))) == ["game-limit"]
    assert problems(write("a.dds", dx10(4, 4, 98, bytes(16)))) == ["game-limit"]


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
