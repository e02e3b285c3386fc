import struct
from pathlib import Path

import pytest
from PIL import Image
from support import decoded, distance, dx10, flat, run, write


@pytest.mark.parametrize("kind, size", [("uncompressed", 4 * (240 + 60 + 15 + 2 + 1)), ("dxt1", 8 * 25),
                                        ("dxt3", 16 * 25), ("dxt5", 16 * 25)])
def test_dds_is_written_with_mips(kind, size, here):
    picture = flat(20, 12, (200, 100, 50, 255 if kind == "dxt1" else 136))
    run("pack", write("a.png", picture), "-o", "a.dds", "--dds-format", kind)
    assert (here / "a.dds").stat().st_size == 128 + size
    assert distance("a.dds", picture) <= 2
    assert distance(decoded(here / "a.dds", "--level", 2), picture.crop((0, 0, 5, 3))) <= 3


def test_floats_are_packed_whole_or_with_a_caution(here):
    write("a.dds", dx10(2, 1, 10, struct.pack("<8e", 8, 0, 0, 1, 2, 0, 0, 1)))
    run("pack", "a.dds", "-o", "b.dds")
    assert struct.unpack("<12f", (here / "b.dds").read_bytes()[148:]) == (8, 0, 0, 1, 2, 0, 0, 1, 5, 0, 0, 1)
    assert "clips" in run("pack", "a.dds", "-o", "c.tga").stderr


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
