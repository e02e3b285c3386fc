"""PNG, TGA, BMP and JPEG."""
import random
import struct
import subprocess
from pathlib import Path

import pytest
from PIL import Image, ImageOps
from support import decoded, distance, noise, pixels, png, refused, run, write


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
    (png(2, 2, 8, 0, b"\0\1\0\2\0\3\4", interlace=1), [(n, n, n, 255) for n in (1, 2, 3, 4)]),
], ids=["grey", "gamma", "palette", "interlaced"])
def test_kinds_of_png(file, expected):
    assert list(decoded(write("a.png", file)).getdata()) == expected


def test_a_16_bit_png_is_rounded_for_tga_and_stays_exact_as_png():
    row = struct.pack(">3H", 0x8080, 0xFFFF, 0x00FF)
    source = write("a.png", png(1, 1, 16, 2, b"\0" + row))
    run("extract", source, "-o", "out", "--format", "tga")
    assert Image.open("out/a.tga").convert("RGBA").getpixel((0, 0)) == (128, 255, 1, 255)
    run("extract", source, "-o", "exact")
    assert subprocess.run(["convert", "exact/a.png", "-endian", "MSB", "rgb:-"], capture_output=True).stdout == row


def test_every_png_filter_equals_pillow_and_damage_is_refused():
    source = random.Random(2)
    rows = b"".join(bytes([y % 5]) + bytes(source.choice([0, 0, 0, 0, 1, 200]) for _ in range(80)) for y in range(40))
    path = write("a.png", png(20, 40, 8, 6, rows))
    assert pixels(decoded(path)) == pixels(path)
    for damaged in png(20, 40, 8, 6, b"\5" + rows[1:]), path.read_bytes()[:60] + b"?" + path.read_bytes()[61:]:
        assert "damaged PNG" in run("extract", write("b.png", damaged), code=1).stderr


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
