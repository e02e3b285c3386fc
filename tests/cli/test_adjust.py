"""The flags that change a picture on its way in or out."""
import io
from pathlib import Path

import pytest
from PIL import Image
from support import (dds, dds_levels, distance, flat, make_atlas, meg_bytes, meg_members, noise, pixels, read_atlas,
                     refused, run, write)

RED, HIDDEN_GREEN = (255, 0, 0, 255), (0, 255, 0, 0)


def striped(width, height):
    """Columns of red, between columns of green that is not seen."""
    return Image.frombytes("RGBA", (width, height), bytes(RED + HIDDEN_GREEN) * (width * height // 2))


def sprite(name):
    return Image.frombytes("RGBA", *read_atlas("a.mtd")[name])


@pytest.fixture
def atlas():
    make_atlas("a.mtd", old=noise(6, 6))


def test_opaque_drops_alpha_and_keeps_colour(atlas):
    expected = pixels(noise(5, 4).convert("RGB"))
    source = write("in/new.tga", noise(5, 4))
    write("a.meg", meg_bytes([("NEW.TGA", source.read_bytes())]))
    run("extract", source, "--opaque", "-o", "one.png")
    run("extract", "in", "--opaque", "-o", "folder")
    run("extract", "a.meg", "--opaque", "-o", "members")
    run("pack", source, "--opaque", "-o", "a.dds")
    for path in "one.png", "folder/new.png", "members/NEW.png", "a.dds":
        assert pixels(path) == expected, path
    run("add", "a.mtd", source, "--opaque")
    run("add", "a.meg", source, "--as", "NEW.TGA", "--opaque")
    assert pixels(sprite("NEW.TGA")) == pixels(io.BytesIO(meg_members("a.meg")["NEW.TGA"])) == expected


@pytest.mark.parametrize("flags, mean", [([], (255, 0, 0, 128)), (["--mask-alpha"], (128, 128, 0, 128))])
def test_alpha_weights_mips_and_scaling_unless_it_is_a_mask(flags, mean, atlas):
    write("a.png", striped(8, 8))
    run("pack", "a.png", "-o", "packed.dds", "--dds-format", "dxt5", *flags)
    write("a.meg", meg_bytes([("A.DDS", dds(8, 8, b"\xff" * 16 * 7, b"DXT5", mips=4))]))
    run("add", "a.meg", "a.png", *flags)
    for data in Path("packed.dds").read_bytes(), meg_members("a.meg")["A.DDS"]:
        assert distance(dds_levels(data)[1], flat(4, 4, mean)) <= 4
    run("add", "a.mtd", write("wide.png", striped(32, 32)), "--resize", "8x8", *flags)
    assert distance(sprite("WIDE.TGA").crop((2, 2, 6, 6)), flat(4, 4, mean)) <= 2


def test_bleed_spreads_colour_and_changes_nothing_that_shows(atlas):
    picture = flat(7, 7, (0, 0, 0, 0))
    picture.paste(RED, (2, 2, 5, 5))
    expected = flat(7, 7, RED)
    expected.putalpha(picture.getchannel("A"))
    run("add", "a.mtd", write("dot.png", picture), "--bleed")
    run("pack", "dot.png", "-o", "dot.tga", "--bleed")
    assert pixels(sprite("DOT.TGA")) == pixels("dot.tga") == pixels(expected)


def test_bleed_does_not_paint_over_a_mask(atlas):
    assert "mask" in refused("add", "a.mtd", write("a.png", striped(4, 4)), "--bleed", "--mask-alpha")


def test_resize_keeps_the_aspect_ratio(atlas):
    run("add", "a.mtd", write("wide.png", flat(40, 20, RED)), "--resize", "8x8")
    assert sprite("WIDE.TGA").size == (8, 8) and sprite("WIDE.TGA").getchannel("A").getbbox() == (0, 2, 8, 6)
    assert pixels(sprite("WIDE.TGA").crop((0, 2, 8, 6))) == pixels(flat(8, 4, RED))


def test_resize_keep_takes_the_size_of_what_is_replaced(atlas):
    directory = Path("a.mtd").read_bytes()
    run("add", "a.mtd", write("old.png", flat(24, 24, RED)), "--resize", "keep")
    assert pixels(sprite("OLD.TGA")) == pixels(flat(6, 6, RED)) and Path("a.mtd").read_bytes() == directory
    run("add", "a.mtd", write("new.png", noise(9, 3)), "--resize", "keep")
    assert pixels(sprite("NEW.TGA")) == pixels(noise(9, 3))
    write("a.meg", meg_bytes([("OLD.DDS", dds(8, 8, bytes(32), b"DXT1"))]))
    run("add", "a.meg", "old.png", "--resize", "keep")
    assert pixels(io.BytesIO(meg_members("a.meg")["OLD.DDS"])) == pixels(flat(8, 8, RED))


@pytest.mark.parametrize("size", ["8", "0x8", "8x", "8x8x8", "99999x1"])
def test_a_wrong_size_is_wrong_usage(size, atlas):
    assert "64x64" in refused("add", "a.mtd", write("a.png", noise(2, 2)), "--resize", size, code=2)


def test_blend_equals_pillows_alpha_composite():
    ground = noise(128, 128).convert("RGB").convert("RGBA")
    run("pack", write("ground.png", ground), "-o", "a.mega")
    run("add", "a.mega", write("decal.png", noise(30, 20, 1)), "--at", "9,70", "--blend")
    ground.alpha_composite(noise(30, 20, 1), (9, 70))
    run("extract", "a.mega", "-o", "seen.png")
    assert distance("seen.png", ground) <= 1
    assert "--at" in refused("add", "a.mega", "decal.png", "--blend", code=2)
