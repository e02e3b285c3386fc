"""Whatever moves an entry carries every field and its exact name, or says what it drops."""
import struct
from pathlib import Path

import pytest
from support import entries, flat, make_atlas, mtd_bytes, noise, read_mtd, read_zbd, run, write, zbd_bytes

PALETTE = struct.pack("<3H506x", 0, 0xF800, 0x07E0)
IMAGES = [
    ("Rock.v2.tif", -1, (0xA5, 2, 1, 3, 3), bytes([2, 1]) + struct.pack("<3H", 31, 64, 0xFFFF)),
    ("GLOW", -1, (0x6B, 2, 1, 0, 4), struct.pack("<2H2B", 31, 64, 7, 200)),
    ("a:b", -1, (0x23, 2, 1, 0, 1), struct.pack("<2H", 0, 64)),
    ("shared", 0, (0x35, 2, 1, 3, 2), bytes([1, 2]))]


@pytest.fixture
def package():
    return write("a.zbd", zbd_bytes(IMAGES, [PALETTE]))


@pytest.mark.parametrize("way", ["a.zbd", "folder", "a.zip"])
def test_packing_a_package_or_its_export_gives_its_bytes(package, way):
    if way != "a.zbd":
        run("extract", package, "-o", way)
    run("pack", way, "-o", "b.zbd")
    assert Path("b.zbd").read_bytes() == package.read_bytes()


def test_an_edit_of_the_export_keeps_every_field(package):
    run("extract", package, "-o", "folder")
    write("folder/GLOW.png", noise(2, 1))
    run("pack", "folder", "-o", "b.zbd")
    assert entries("b.zbd") == entries(package)
    assert [old == new for old, new in zip(read_zbd(package), read_zbd("b.zbd"))] == [True, False, True, True]


def test_a_merge_carries_a_sprites_flag_and_exact_name():
    make_atlas("ours.mtd", own=noise(2, 2))
    write("theirs.mtd", mtd_bytes([("Odd name.dds", 1, 1, 2, 2, 0)]))
    write("theirs.tga", flat(4, 4, (1, 2, 3, 255)))
    run("merge", "ours.mtd", "theirs.mtd", "-o", "both.mtd")
    assert {name: flag for name, *_, flag in read_mtd("both.mtd")} == {"OWN.TGA": 1, "Odd name.dds": 0}


def test_another_format_says_what_it_drops(package):
    said = run("pack", package, "-o", "a.mtd").stderr
    assert all(words in said for words in ("palette", "address bits", "flags", "a:b (now a_b)"))
    run("extract", package, "-o", "folder")
    assert "dropped" in run("pack", "folder", "-o", "b.mtd").stderr
