import json
import struct
import zlib
from pathlib import Path

import pytest
from support import (distance, make_atlas, meg_bytes, meg_tables, mtd_bytes, names, noise, pixels, read_atlas,
                     read_meg, refused, run, snapshot, write)


def test_real_archives_extract_and_pack(corpus, here):
    files = sorted((corpus / "meg").iterdir())
    assert len(files) == 9
    for path in files:
        version = {"v2": 2, "v3": 3}.get(path.name[:2], 1)
        members = read_meg(path, version)
        assert json.loads(run("info", path, "--json").stdout)["version"] == version
        assert names(path) == [name for name, _, _ in members]
        run("extract", path, "-o", path.stem)
        written = snapshot(path.stem)
        listed = json.loads(written["manifest.json"])["entries"]
        assert [written[entry["file"]] for entry in listed] == [data for _, _, data in members]
        run("pack", path.stem, "-o", path.name)
        assert sorted((n, d) for n, _, d in read_meg(path.name, version)) == sorted((n, d) for n, _, d in members)


def test_a_texture_opens_inside_a_real_archive(corpus):
    name, _, data = next(m for m in read_meg(corpus / "meg/Patch.meg") if m[0].endswith(".DDS"))
    inside = Path(name.replace("\\", "/").lower())
    run("extract", corpus / "meg/Patch.meg" / inside, "-o", "out")
    assert distance(f"out/{inside.stem.upper()}.png", write("member.dds", data)) <= 1


def test_a_replacement_in_a_real_archive_changes_no_other_member(corpus):
    before = read_meg(write("a.meg", (corpus / "meg/Patch.meg").read_bytes()))
    run("add", "a.meg", write("new", b"new"), "--as", before[1][0])
    assert read_meg("a.meg") == [before[0], (*before[1][:2], b"new"), *before[2:]]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_create_and_edit(version):
    write("mod/Data/XML/a.xml", b"a")
    write("mod/Data/b.txt", b"")
    run("pack", "mod", "-o", "a.meg", "--meg-version", version)
    run("add", "a.meg", write("a.xml", b"replaced"), write("Data/c.lua", b"c").parent)
    run("rename", "a.meg", "data/b.txt", "data/d.txt")
    expected = {"DATA\\XML\\A.XML": b"replaced", "DATA\\C.LUA": b"c", "DATA\\D.TXT": b""}
    assert read_meg("a.meg", version) == sorted(((n, zlib.crc32(n.encode()), d) for n, d in expected.items()),
                                                key=lambda member: member[1])
    run("remove", "a.meg", "DATA\\C.LUA")
    run("extract", "a.meg/Data/XML/a.xml", "-o", "out")
    assert snapshot("out") == {"DATA/XML/A.XML": b"replaced"} and len(names("a.meg")) == 2


def test_an_atlas_in_two_megs_saves_back_or_out(here):
    sprites = make_atlas("src.mtd", one=noise(5, 5))
    write("a.meg", meg_bytes([("DATA\\ART\\BAR.MTD", (here / "src.mtd").read_bytes()), ("OTHER", b"kept")]))
    write("b.meg", meg_bytes([("DATA\\ART\\BAR.TGA", (here / "src.tga").read_bytes())]))
    write("two.png", noise(30, 3))
    sprites["TWO.TGA"] = pixels("two.png")
    (here / "mod/Data").mkdir(parents=True)
    before = (here / "a.meg").read_bytes()
    run("add", "a.meg/data/art/bar.mtd", "two.png", "--loose", "mod")
    assert read_atlas("mod/Data/ART/BAR.MTD", "mod/Data/ART/BAR.TGA") == sprites
    assert (here / "a.meg").read_bytes() == before

    run("add", "a.meg/data/art/bar.mtd", "two.png")
    members = {name: data for meg in ("a.meg", "b.meg") for name, _, data in read_meg(meg)}
    assert len(members) == 3 and members["OTHER"] == b"kept"
    assert read_atlas(write("x.mtd", members["DATA\\ART\\BAR.MTD"]),
                      write("x.tga", members["DATA\\ART\\BAR.TGA"])) == sprites


def test_a_large_atlas_beyond_2_gib_is_read_in_place():
    directory = mtd_bytes([("A.TGA", 1, 6714, 1, 1, 1)])
    size, start = 18 + 6871 * 6716 * 4, 2**31 + 5
    with open("a.meg", "wb") as file:
        file.write(meg_tables([("A.MTD", len(directory)), ("A.TGA", size)], start))
        file.seek(start)
        file.write(directory + struct.pack("<BBB9xHHBB", 0, 0, 2, 6871, 6716, 32, 8) + bytes(6872 * 4) + b"\3\2\1\4")
        file.truncate(start + len(directory) + size)
    run("extract", "a.meg/A.MTD", "-o", "out", memory_mib=64)
    assert pixels("out/A.png") == ((1, 1), b"\1\2\3\4")


def test_encrypted_and_nested_archives_are_named():
    assert "encrypted" in refused("list", write("a.meg", struct.pack("<II40x", 0x8FFFFFFF, 0x3F7D70A4)))
    write("b.meg", meg_bytes([("IN.MEG", meg_bytes([("A", b"a")]))]))
    assert "limit of one level" in refused("list", "b.meg/IN.MEG")


def test_an_atlas_never_changes_the_image_of_another_megs_atlas(here):
    make_atlas("src.mtd", one=noise(5, 5), two=noise(5, 5, 1))
    directory = ("BAR.MTD", (here / "src.mtd").read_bytes())
    base = write("base.meg", meg_bytes([directory, ("BAR.TGA", (here / "src.tga").read_bytes())])).read_bytes()
    run("remove", write("patch.meg", meg_bytes([directory])) / "BAR.MTD", "one")
    assert (here / "base.meg").read_bytes() == base and sorted(names("patch.meg")) == ["BAR.MTD", "BAR.TGA"]
    assert "--force" in refused("repack", "src.mtd", "-o", "base.meg/BAR.MTD")
    run("extract", "base.meg/BAR.TGA", "-o", "whole.png")
    assert pixels("whole.png") == pixels("src.tga")
    for name in "three", "four":
        run("add", "base.meg/BAR.MTD", write(f"{name}.png", noise(2, 2)), "--loose", "mod")
    assert len(read_atlas("mod/BAR.MTD", "mod/BAR.TGA")) == 4


def test_added_files_keep_their_relative_folders():
    write("a.meg", meg_bytes([("DATA\\AI\\INIT.LUA", b"ai")]))
    write("Data/Story/init.lua", b"story")
    write("manifest.json", b"// another program's\n{}")
    run("add", "a.meg", ".")
    assert {name: data[:5] for name, _, data in read_meg("a.meg")} == {
        "DATA\\AI\\INIT.LUA": b"ai", "DATA\\STORY\\INIT.LUA": b"story", "MANIFEST.JSON": b"// an"}
    run("pack", ".", "-o", "b.meg")
    assert "MANIFEST.JSON" in names("b.meg")
