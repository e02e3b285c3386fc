"""Which files a command takes, which entry each is meant for, and what it may write."""
import json
import os
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import pytest
from support import (CLI, dx10, flat, make_atlas, meg_bytes, meg_members, names, noise, not_under_wine, pixels,
                     problems, read_atlas, refused, run, snapshot, write)

RED, GREEN = flat(4, 4, "red"), flat(4, 4, "lime")
HULL = dx10(4, 4, 28, bytes(64))


def meg(**members):
    return write("m.meg", meg_bytes([(name.replace("__", "\\").replace("_", "."), data)
                                     for name, data in members.items()]))


def test_all_commands_agree_on_what_a_folder_holds():
    picture = write("in/a.png", RED).read_bytes()
    for name in "a.png.bak", "b.bak", "c.png.old", "d.png.bak2", "e.png~", "unnamed":
        write(f"in/{name}", picture)
    assert names("in") == ["a.png"]
    assert json.loads(run("check", "in", "--json").stdout)["files"] == 1
    for command in ("pack", "in", "-o", "a.mtd"), ("add", "a.mtd", "in"):
        said = run(*command).stderr
        assert names("a.mtd") == ["A.TGA"] and "unnamed" in said and ".bak" not in said
    run("add", "a.mtd", "in/b.bak", "in/unnamed")
    assert names("a.mtd") == ["A.TGA", "B.TGA", "UNNAMED.TGA"]


def test_what_looks_meant_is_named():
    for number in 0, 1, 3:
        write(f"tiles/tile_{number:05}.png", RED)
    assert "becomes tile_00002" in run("pack", "tiles", "-o", "a.mtx").stderr
    assert "becomes tile_00003" in run("add", "a.mtx", write("tile_00009.png", RED)).stderr
    run("extract", meg(HULL_DDS=HULL), "-o", "up/down")
    assert "is not followed" in run("pack", "up", "-o", "a.meg").stderr
    write("up/down/HULL.png", RED)
    assert "loads no PNG" in run("pack", "up/down", "-o", "b.meg").stderr
    assert "loads no PNG" in run("add", "m.meg", *map(os.path.abspath, Path("up/down").glob("HULL.*"))).stderr


def test_a_picture_in_place_of_an_exported_dds_is_packed_as_that_dds():
    run("extract", meg(HULL_DDS=HULL), "-o", "out")
    os.remove("out/HULL.DDS")
    write("out/hull.png", RED)
    run("pack", "out", "-o", "a.meg")
    assert meg_members("a.meg")["HULL.DDS"][148:] == RED.tobytes()
    assert names("a.meg") == ["HULL.DDS"]


def test_a_file_for_two_namesakes_is_refused_with_both():
    said = refused("add", meg(A__HULL_DDS=HULL, B__HULL_DDS=HULL), write("hull.png", RED))
    assert "A\\HULL.DDS" in said and "B\\HULL.DDS" in said
    run("add", "m.meg", "hull.png", "--as", "./b/hull.dds")
    assert meg_members("m.meg")["A\\HULL.DDS"] == HULL != meg_members("m.meg")["B\\HULL.DDS"]


def test_a_leading_dot_is_reported_and_mended():
    write("m.meg", meg_bytes([(".\\DATA\\A.XML", b"a")]))
    assert problems("m.meg", "--fix", key="fixed") == ["leading-dot"]
    assert meg_members("m.meg") == {"DATA\\A.XML": b"a"}


@pytest.mark.parametrize("words", [["--loose", ""], ["--loose="], ["--image", ""], [""]])
def test_an_empty_value_is_wrong_usage(words):
    make_atlas("a.mtd", a=RED, b=GREEN)
    assert "empty" in refused("remove", "a.mtd", "a", *words, code=2)


def test_no_option_is_ignored_in_silence():
    make_atlas("a.mtd", a=RED)
    meg(A_MTD=Path("a.mtd").read_bytes(), A_TGA=Path("a.tga").read_bytes())
    assert "two places" in refused("repack", "m.meg/A.MTD", "--loose", "mod", "-o", "copy.mtd", code=2)
    for words in (("list", ".", "--image", "a.tga"), ("repack", "a.mtd", "--refresh-dds"),
                  ("pack", "a.mtd.sprites", "-o", "a.mtx", "--fit", "pad"),
                  ("add", "m.meg", write("a.txt", b"text"), "--opaque")):
        assert "no effect" in run(*words).stderr
    assert "image of the atlas" in run("add", "m.meg", write("a.png", GREEN)).stderr


@pytest.mark.parametrize("output", ["in", "in/png"])
def test_an_export_of_a_folder_can_be_repeated(output):
    Path("in").mkdir()
    make_atlas("bar.mtd", b=RED)
    for name in "bar.mtd", "bar.tga":
        os.rename(name, f"in/{name}")
    for picture in RED if output != "in" else GREEN, GREEN:
        write("in/a.tga", picture)
        run("extract", "in", "-o", output, "--force")
    assert pixels(f"{output}/a.png") == pixels(GREEN)
    assert len(snapshot("in")) == 5 and read_atlas("in/bar.mtd")


@not_under_wine("the test's own user may write anything there")
def test_a_forced_export_respects_a_read_only_file_and_names_its_target():
    write("b.png", RED).chmod(0o444)
    write("a.png", GREEN)
    # Root may write anywhere.
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(".", folder, dirs_exist_ok=True)
        os.chmod(folder, 0o777)
        done = subprocess.run([CLI, "extract", "a.png", "-fo", "b.png"], cwd=folder, capture_output=True, text=True,
                              user=65534 if os.geteuid() == 0 else None)
        assert "b.png" in done.stderr and "read-only" in done.stderr and pixels(f"{folder}/b.png") == pixels(RED)
    assert "nowhere/b.png" in refused("extract", "a.png", "-o", "nowhere/b.png", "--force")


def test_a_zip_larger_than_what_is_kept_in_memory_goes_out_and_back():
    for number in range(4):
        write(f"in/{number}.png", noise(1024, 1024, number))
    run("pack", "in", "-o", "a.zbd")
    run("extract", "a.zbd", "-o", "a.zip")
    assert zipfile.ZipFile("a.zip").testzip() is None
    run("pack", "a.zip", "-o", "b.zbd")
    assert Path("a.zbd").read_bytes() == Path("b.zbd").read_bytes()


def test_an_exported_meg_is_added_back_without_its_manifest_and_new_backups(monkeypatch):
    run("extract", meg(KEEP_OLD=b"old", A_XML=b"a"), "-o", "out")
    monkeypatch.chdir("out")
    write("KEEP.OLD", b"edited")
    write("A.XML.bak", b"backup")
    assert "A.XML.bak" in run("add", "../m.meg", ".").stderr
    assert meg_members("../m.meg") == {"KEEP.OLD": b"edited", "A.XML": b"a"}


def test_an_export_into_a_folder_of_originals_overwrites_none():
    for name, picture in ("in/hull.tga", RED), ("in/Art/hull.png", GREEN), ("in/Art/wing.tga", RED):
        write(name, picture)
    assert "being read" in run("extract", "in", "-o", "in/Art", "--force", code=1).stderr
    assert pixels("in/Art/hull.png") == pixels(GREEN) and Path("in/Art/Art/wing.png").exists()


@pytest.mark.parametrize("given", ["out", "out/ART/HULL-1.png"])
def test_files_of_an_export_go_back_by_its_manifest_from_anywhere(given):
    run("extract", meg(ART__HULL_DDS=HULL, ART__HULL_TGA=write("a.tga", RED).read_bytes()), "--format", "png",
        "-o", "out")
    run("remove", "m.meg", "ART/HULL.DDS")
    write("out/ART/HULL-1.png", GREEN)
    run("add", "m.meg", given)
    assert pixels(write("b.tga", meg_members("m.meg")["ART\\HULL.TGA"])) == pixels(GREEN)
    assert set(names("m.meg")) <= {"ART\\HULL.DDS", "ART\\HULL.TGA"}


def test_the_image_of_an_atlas_is_no_sprite():
    write("in/a.png", RED)
    run("pack", "in", "-o", "in/old.mtd")
    assert "old.tga" in run("pack", "in", "-o", "new.mtd").stderr
    assert names("new.mtd") == ["A.TGA"]
