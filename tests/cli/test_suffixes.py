"""What is written under a suffix is in that format, and a picture that is replaced keeps its settings."""
import io
import json
import struct
from pathlib import Path

import pytest
from PIL import Image
from support import (dds, dds_levels, distance, flat, make_atlas, meg_bytes, meg_members, noise, pixels, refused, run,
                     write)


@pytest.mark.parametrize("source", ["png", "tga", "bmp", "dds"])
@pytest.mark.parametrize("target", ["PNG", "TGA", "BMP", "DDS"])
def test_a_picture_takes_the_format_of_its_members_name(source, target):
    picture = noise(8, 4).convert("RGB")
    write("a.meg", meg_bytes([(f"OLD.{target}", write(f"old.{target}", noise(2, 2)).read_bytes())]))
    for name in "OLD", "NEW":
        run("add", "a.meg", write(f"new.{source}", picture), "--as", f"{name}.{target}")
        stored = Image.open(io.BytesIO(meg_members("a.meg")[f"{name}.{target}"]))
        assert (stored.format, pixels(stored)) == (target, pixels(picture))


def test_a_picture_does_not_become_what_is_no_picture():
    write("a.meg", meg_bytes([("A.XML", b"<a/>")]))
    assert "suffix" in refused("add", "a.meg", write("a.png", noise(2, 2)), "--as", "A.XML")


def test_a_named_image_is_converted_for_its_new_name():
    make_atlas("a.mtd", one=noise(3, 3))
    write("found.png", Image.open("a.tga"))
    Path("a.tga").unlink()
    run("repack", "a.mtd", "--image", "found.png", "-o", "b.mtd")
    assert Image.open("b.tga").format == "TGA"
    run("diff", "b.mtd", "a.mtd.sprites")


@pytest.mark.parametrize("levels", [1, 3, 5])
@pytest.mark.parametrize("code, block", [(b"DXT1", 8), (b"DXT3", 16), (b"DXT5", 16)])
def test_a_replaced_dds_keeps_its_encoding_and_mips(code, block, levels):
    old = dds(16, 16, b"\x55" * block * sum([16, 4, 1, 1, 1][:levels]), code, mips=levels)
    write("a.meg", meg_bytes([("ART\\HULL.DDS", old)]))
    colour = (200, 100, 50, 255)
    assert "Replaced ART\\HULL.DDS" in run("add", "a.meg", write("hull.png", flat(16, 16, colour))).stderr
    new, = meg_members("a.meg").values()
    assert (new[84:88], len(new), len(dds_levels(new))) == (code, len(old), levels)
    assert all(distance(level, flat(*level.size, colour)) <= 2 for level in dds_levels(new))


def test_content_that_differs_from_its_suffix_is_a_note():
    disguised = write("a.dds", write("a.png", noise(4, 4)).read_bytes())
    write("a.meg", meg_bytes([("B.TGA", disguised.read_bytes())]))
    write("a.mtx", struct.pack("<6I32sIiIHHIHHH", 0, 1, 0, 1, 0, 0, b"a", 64, -1, 0x25, 1, 1, 0, 0, 0, 0))
    report = json.loads(run("check", "a.dds", "a.meg", "a.mtx", "a.png", "--json").stdout)
    assert [(p["file"], p["severity"], p["code"]) for p in report["problems"]] == [
        (file, "note", "wrong-suffix") for file in ("a.dds", "a.meg", "a.mtx")]
    assert (report["errors"], report["warnings"], report["notes"]) == (0, 0, 3)
