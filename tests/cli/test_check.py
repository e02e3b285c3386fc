import json
import struct
import zlib

import pytest
from PIL import Image
from support import (flat, make_atlas, meg_bytes, mtd_bytes, native, noise, pixels, read_atlas, read_mtd, run, snapshot,
                     with_ring, write, zbd_bytes)


def problems(*arguments, code):
    return json.loads(run("check", *arguments, "--json", code=code).stdout)["problems"]


def faulty_atlas(*records):
    """A right sprite at 1,1 and an equal one at 11,1, on noise."""
    atlas = noise(32, 16, 1)
    for x in 0, 10:
        atlas.paste(with_ring(noise(4, 4, 2)), (x, 0))
    write("a.tga", atlas)
    write("a.mtd", mtd_bytes([("A.TGA", 1, 1, 4, 4, 1), *records]))
    return atlas


def test_the_real_files(corpus):
    assert run("check", corpus / "mtd/atlas/MT_CommandBar.mtd").stdout == ""
    found = problems(corpus / "mtd/directories/crc_collision.mtd", code=1)
    assert [problem["code"] for problem in found] == ["crc-collision", "missing-image"]


@pytest.mark.parametrize("record, fault, code", [
    (("B.TGA", 3, 3, 4, 4, 1), "overlap", 1),
    (("B.TGA", 1, 6, 4, 4, 1), "overlap", 1),
    (("B.TGA", 1, 1, 4, 4, 1), "overlap", 1),
    (("B.TGA", 28, 12, 4, 4, 1), "missing-ring", 1),
    (("B.TGA", 20, 5, 4, 4, 1), "wrong-ring", 1),
    (("A.TGA", 11, 1, 4, 4, 1), "duplicate-name", 1),
    (("b.tga", 11, 1, 4, 4, 1), "lower-case-name", 0),
    (("B.TGA", 11, 1, 4, 4, 0), "alpha-flag", 0),
])
def test_faults_that_are_repaired_without_loss(record, fault, code):
    atlas = faulty_atlas(record)
    expected = {name.upper(): pixels(atlas.crop((x, y, x + w, y + h))) for name, x, y, w, h, _ in read_mtd("a.mtd")}
    assert {(p["code"], p["fixable"]) for p in problems("a.mtd", code=code)} == {(fault, True)}
    assert f"[{fault}]" in run("check", "a.mtd", "--fix").stdout
    assert read_atlas("a.mtd") == expected
    assert read_mtd("a.mtd")[0] == ("A.TGA", 1, 1, 4, 4, 1) and {r[5] for r in read_mtd("a.mtd")} == {1}
    assert problems("a.mtd", code=0) == []


@pytest.mark.parametrize("record, fault", [
    (("B.TGA", 30, 8, 4, 4, 1), "out-of-bounds"),
    (("B.TGA", 2**32 - 1, 8, 2**32 - 1, 4, 1), "out-of-bounds"),
    (("B.TGA", 20, 8, 0, 4, 1), "zero-size"),
    (("A.TGA", 12, 2, 0, 0, 1), "duplicate-name"),
])
def test_faults_that_need_a_decision_are_left_and_can_be_mended(record, fault):
    faulty_atlas(record)
    before = snapshot(".")
    assert problems("a.mtd", "--fix", code=1)[0]["code"] == fault
    assert snapshot(".") == before
    run("remove", "a.mtd", "A-1" if fault == "duplicate-name" else "B")
    assert problems("a.mtd", code=0) == []


def test_names_of_equal_crc():
    assert zlib.crc32(b"ETISLVLF.TGA") == zlib.crc32(b"GNYIJSTJ.TGA")
    make_atlas("a.mtd", ETISLVLF=noise(1, 1), GNYIJSTJ=noise(1, 1))
    assert [problem["code"] for problem in problems("a.mtd", code=1)] == ["crc-collision"]


def test_a_stale_compressed_copy_is_found_and_rebuilt():
    make_atlas("Bar.mtd", one=noise(14, 14), two=flat(14, 14, (255, 0, 0, 255)))
    run("pack", "Bar.tga", "-o", "BARCOMPRESSED.DDS", "--dds-format", "dxt5")
    assert problems("Bar.mtd", code=0) == []
    for name, size, reason in ("two", 14, "no longer shows"), ("three", 40, "but the atlas is"):
        assert "out of date" in run("add", "Bar.mtd", write(f"{name}.png", flat(size, size, (0, 0, 255, 255)))).stderr
        assert reason in problems("Bar.mtd", code=1)[0]["message"]
        run("check", "Bar.mtd", "--fix")
        x, y = next(record[1:3] for record in read_mtd("Bar.mtd") if record[0] == f"{name.upper()}.TGA")
        assert Image.open("BARCOMPRESSED.DDS").getpixel((x + 6, y + 6)) == (0, 0, 255, 255)
    run("remove", "Bar.mtd", "one", "--refresh-dds")
    assert problems("Bar.mtd", code=0) == []


def test_a_folder_is_checked_to_the_end_with_game_limits():
    write("mod/a.zbd", zbd_bytes([("long", -1, (0x25, 18, 1, 0, 0), bytes(36)),
                                  ("bad", -1, (0x25, 1, 1, 1, 0), b"\5..")]))
    write("mod/b.meg", meg_bytes([("BROKEN.MTD", b"\1\0\0\0"), ("CUT.TGA", b"\0\0\2")]))
    write("mod/c.mtx", b"")
    with open("mod/d.mega", "wb") as file:
        file.write(struct.pack("<3i", 128, 256, 1))
        file.truncate(512 << 16)
    found = [(p["file"][4:], p.get("entry"), p["code"]) for p in problems("mod", code=1)]
    assert found == [("a.zbd", "long", "game-limit"), ("a.zbd", "long", "game-limit"), ("a.zbd", "bad", "game-limit"),
                     ("a.zbd", "bad", "unreadable"), ("b.meg", "CUT.TGA", "unreadable"),
                     ("b.meg/BROKEN.MTD", None, "unreadable"), ("c.mtx", None, "unreadable"),
                     ("d.mega", None, "game-limit")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_missing_icons(encoding, here):
    (here / "mod/Data/Art").mkdir(parents=True)
    make_atlas("mod/Data/Art/MT_CommandBar.mtd", here=noise(1, 1))
    xml = ("<Units> é & ill-formed\r\n<Icon_Name>here.tga</Icon_Name>\r\n<!-- <Icon_Name>old.tga</Icon_Name> -->\r\n"
           "<icon_name>\r\n  gône.tga\r\n</Icon_Name>")
    write("mod/Data/XML/units.XML", xml.encode(encoding))
    write("mod/Data/x.meg", meg_bytes([("DATA\\XML\\UNITS.XML", b"<Icon_Name>beaten.tga"), ("B.XML", b"<Icon_Name>b")]))
    expected = [("mod/Data/x.meg/B.XML", 1, "the atlas has no icon b"),
                ("mod/Data/XML/units.XML", 5, "the atlas has no icon gône.tga")]
    for arguments in ["mod"], ["mod/Data/Art/MT_CommandBar.mtd", "--xml", "mod"]:
        found = problems(*arguments, code=1)
        assert [(native(p["file"]), p["line"], p["message"]) for p in found if p["code"] != "bad-xml"] == expected
        faults = [(native(p["file"]), p["line"]) for p in found if p["code"] == "bad-xml"]
        assert ("mod/Data/XML/units.XML", 1) in faults


def test_a_rebuilt_copy_of_the_real_atlas_passes_until_the_atlas_is_rebuilt(corpus):
    run("pack", corpus / "mtd/sprites", "-o", "Bar.mtd")
    run("pack", "Bar.tga", "-o", "BarCompressed.dds", "--dds-format", "dxt5", "--no-mips")
    assert problems("Bar.mtd", code=0) == []
    write("in/one.png", noise(9, 9))
    assert "--refresh-dds" in run("pack", "in", "-o", "Bar.mtd", "--force").stderr
    run("pack", "in", "-o", "Bar.mtd", "--force", "--refresh-dds")
    assert problems("Bar.mtd", code=0) == []
