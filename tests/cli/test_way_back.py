"""What was exported in part, or has gained a stray file, goes back to the right entries."""
import shutil
import struct
from pathlib import Path

import pytest
from PIL import Image
from support import SAMPLES, flat, names, noise, pixels, refused, run, write


def write_cube(path):
    """An uncompressed 4x4 cube map."""
    header = struct.pack("<4s7I44x8I5I", b"DDS ", 124, 0x100F, 4, 4, 16, 0, 0, 32, 0x41, 0, 32, 0xFF, 0xFF00, 0xFF0000,
                         0xFF000000, 0x1008, 0xFE00, 0, 0, 0)
    return write(path, header + b"".join(flat(4, 4, (40 * face, 0, 0, 255)).tobytes() for face in range(6)))


def test_a_cube_with_four_faces_keeps_them_under_a_dx10_header():
    cube = bytearray(write_cube("whole.dds").read_bytes()[:128 + 4 * 64])
    # A cube map with +X, +Y, -Y and -Z.
    struct.pack_into("<I", cube, 112, 0x200 | 0x400 | 0x1000 | 0x2000 | 0x8000)
    done = run("pack", write("part.dds", bytes(cube)), "-o", "bc7.dds", "--dds-format", "bc7", "--no-mips")
    assert "should have six faces" in done.stderr
    written = Path("bc7.dds").read_bytes()
    # The DX10 header's cube flag would promise six faces.
    assert (len(written), written[84:88], written[136]) == (148 + 4 * 16, b"DX10", 0)
    run("extract", "bc7.dds", "-o", "out")
    reds = {file.name: round(Image.open(file).getpixel((0, 0))[0] / 40) for file in Path("out").glob("*.png")}
    assert reds == {"bc7.png": 0, "bc7.face-py.png": 1, "bc7.face-ny.png": 2, "bc7.face-nz.png": 3}


@pytest.mark.parametrize("given", ["out", "{here}/out", "out/DATA/ART/A.png"])
def test_a_partial_export_of_a_meg_goes_back(here, given):
    for folder in "Art", "Other":
        write(f"in/Data/{folder}/a.tga", noise(4, 4, 1))
    run("pack", "in", "-o", "a.meg")
    run("extract", "a.meg", "Data/Art/*", "--format", "png", "-o", "out")
    write("out/DATA/ART/A.png", noise(4, 4, 2))
    write("out/DATA/new.txt", b"new")
    run("add", "a.meg", given.format(here=here))
    expected = ["DATA\\ART\\A.TGA", "DATA\\OTHER\\A.TGA"] + ["DATA\\NEW.TXT"] * given.endswith("out")
    assert sorted(names("a.meg")) == sorted(expected)
    run("extract", "a.meg", "-o", "again")
    assert pixels("again/DATA/ART/A.TGA") == pixels(noise(4, 4, 2))
    assert pixels("again/DATA/OTHER/A.TGA") == pixels(noise(4, 4, 1))


def members_of(meg):
    run("extract", meg, "-o", "members")
    return {str(file.relative_to("members")): file.read_bytes() for file in Path("members").rglob("*.XML")}


def test_each_file_goes_to_the_member_with_the_longest_path_that_its_own_ends_in():
    for name in "Data/XML/a.xml", "XML/a.xml", "XML/b.xml":
        write(f"in/{name}", b"old")
    run("pack", "in", "-o", "a.meg")
    run("add", "a.meg", write("e/Data/XML/a.xml", b"new a"), write("e/Data/XML/b.xml", b"new b"))
    assert members_of("a.meg") == {"DATA/XML/A.XML": b"new a", "XML/A.XML": b"old", "XML/B.XML": b"new b"}


@pytest.mark.parametrize("given", ["w/Data", "{here}/w/Data"])
def test_a_copy_deep_in_an_added_folder_is_not_taken_for_the_member(here, given):
    write("in/Data/XML/a.xml", b"old")
    run("pack", "in", "-o", "a.meg")
    write("w/Data/Backup/Data/XML/a.xml", b"copy")
    write("w/Data/XML/a.xml", b"new")
    run("add", "a.meg", given.format(here=here))
    assert members_of("a.meg") == {"DATA/XML/A.XML": b"new", "DATA/BACKUP/DATA/XML/A.XML": b"copy"}


def test_a_member_that_lands_outside_data_gets_a_warning():
    write("in/Data/XML/a.xml", b"old")
    run("pack", "in", "-o", "a.meg")
    assert "warning" not in run("add", "a.meg", write("Data/XML/b.xml", b"new")).stderr
    write("out/Data/XML/c.xml", b"new")
    assert "OUT\\DATA\\XML\\C.XML: all other members lie below DATA" in run("add", "a.meg", "out").stderr


def test_an_atlas_that_loses_its_image_in_a_meg_gets_a_warning():
    shutil.copy(SAMPLES / "Mod.meg", "a.meg")
    assert "left without its image" in run("rename", "a.meg", "MT_CommandBar.tga", "other.tga").stderr
    shutil.copy(SAMPLES / "Mod.meg", "b.meg")
    assert "left without its image" in run("remove", "b.meg", "MT_CommandBar.tga").stderr
    shutil.copy(SAMPLES / "Mod.meg", "c.meg")
    assert "warning" not in run("remove", "c.meg", "MT_CommandBar.mtd", "MT_CommandBar.tga").stderr


def test_a_copy_of_a_tile_shifts_no_other():
    run("extract", SAMPLES / "Cracks.mtx", "-o", "tiles")
    shutil.copy("tiles/tile_00000.png", "tiles/tile_00000 - Copy.png")
    assert "tile_00000 - Copy.png becomes" in run("pack", "tiles", "-o", "a.mtx").stderr
    assert [line.split()[0] for line in run("diff", SAMPLES / "Cracks.mtx", "a.mtx", code=1).stdout.splitlines()] == [
        "added"]


def test_a_plain_picture_says_which_face_it_replaces():
    write_cube("sky.dds")
    assert "goes into +X" in run("add", "sky.dds", write("sky.face-ny (1).png", flat(4, 4, "blue"))).stderr
    assert "goes into" not in run("add", "sky.dds", write("sky.face-ny.png", flat(4, 4, "blue"))).stderr


def test_diff_sees_an_edited_face_beside_its_texture():
    write_cube("in/sky.dds")
    run("pack", "in", "-o", "a.meg")
    run("extract", "a.meg", "--format", "png", "-o", "out")
    run("diff", "a.meg", "out")
    assert Path("out/SKY.face-ny.png").exists()
    write("out/SKY.face-ny.png", flat(4, 4, "blue"))
    assert "changed" in run("diff", "a.meg", "out", code=1).stdout
    run("pack", "out", "-o", "b.meg")
    run("diff", "b.meg", "out")


def test_a_picture_under_a_name_without_a_suffix_gets_a_warning():
    shutil.copy(SAMPLES / "Mod.meg", ".")
    assert "no suffix" in run("add", "Mod.meg", write("p.png", noise(4, 4)), "--as", "planet").stderr


def test_a_variant_that_the_mod_lacks_is_an_error():
    assert "no variant nope" in refused("uses", SAMPLES / "Game/Mods/Frontier", "--mod-variant", "nope")
