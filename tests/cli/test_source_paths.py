"""Paths as people and tools write them."""
import zipfile

from support import entries, meg_bytes, noise, read_meg, run, write


def members():
    return {name: content for name, _, content in read_meg("m.meg")}


def zipped(files, links=()):
    with zipfile.ZipFile("a.zip", "w") as made:
        for name, content in files.items():
            made.writestr(zipfile.ZipInfo(name), content)
        for name, target in links:
            link = zipfile.ZipInfo(name)
            link.create_system, link.external_attr = 3, 0o120777 << 16
            made.writestr(link, target)
    return "a.zip"


def test_dots_in_a_zips_paths_drop_no_file():
    run("pack", zipped({"./Data/a.xml": b"a", "Data/./b.xml": b"b", "Data/x/../c.xml": b"c"}), "-o", "m.meg")
    assert members() == {"DATA\\A.XML": b"a", "DATA\\B.XML": b"b", "DATA\\C.XML": b"c"}


def test_a_link_in_a_zip_stands_for_its_file_or_is_named():
    links = [("Data/x/b.xml", "../a.xml"), ("Data/c.xml", "x/b.xml"), ("Data/loop", "loop"),
             ("Data/out", "/Data/a.xml")]
    said = run("pack", zipped({"Data/a.xml": b"a"}, links), "-o", "m.meg").stderr
    assert members() == {"DATA\\A.XML": b"a", "DATA\\X\\B.XML": b"a", "DATA\\C.XML": b"a"}
    assert "Data/loop" in said and "Data/out" in said


def test_a_name_in_an_unnamed_code_page_is_named():
    with open(zipped({"Data/cafX.xml": b"a"}), "rb") as made:
        write("b.zip", made.read().replace(b"cafX", b"caf\x82"))
    assert "code page" in run("pack", "b.zip", "-o", "m.meg").stderr


def test_a_manifest_may_have_capitals_and_dots():
    write("s/a.png", noise(2, 2))
    write("s/manifest.json", b'{"Version": 1, "FORMAT": "MTD", "Entries": [{"File": "./a.png", "Name": "I_FOO.TGA"}]}')
    run("pack", "s", "-o", "bar.mtd")
    assert [entry["name"] for entry in entries("bar.mtd")] == ["I_FOO.TGA"]


def test_a_prefix_goes_before_a_members_own_name():
    write("m.meg", meg_bytes([("DATA\\XML\\A.XML", b"a"), ("B.XML", b"b")]))
    run("rename", "m.meg", "*.xml", "OLD_*.xml")
    assert members() == {"DATA\\XML\\OLD_A.XML": b"a", "OLD_B.XML": b"b"}


def test_a_path_through_data_replaces_no_namesake_in_another_folder():
    write("m.meg", meg_bytes([("DATA\\XML\\SPACE\\UNITS.XML", b"space")]))
    run("add", "m.meg", write("work/Data/XML/Land/Units.xml", b"land").absolute())
    assert members() == {"DATA\\XML\\SPACE\\UNITS.XML": b"space", "DATA\\XML\\LAND\\UNITS.XML": b"land"}
