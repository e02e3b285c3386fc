"""Which files a save goes to, and that it says so."""
import io
import re
import struct
from pathlib import Path

import pytest
from support import (WINE, make_atlas, meg_bytes, meg_members, noise, pixels, problems, read_atlas, refused, run,
                     snapshot, write)

MTD, TGA = "DATA\\BAR.MTD", "DATA\\BAR.TGA"


@pytest.fixture
def split():
    """An atlas with its directory in Config.meg and its image in Textures.meg. Gives its sprites with two.png."""
    sprites = make_atlas("src.mtd", one=noise(5, 5))
    write("Config.meg", meg_bytes([(MTD, Path("src.mtd").read_bytes())]))
    write("Textures.meg", meg_bytes([(TGA, Path("src.tga").read_bytes())]))
    return {**sprites, "TWO.TGA": pixels(write("two.png", noise(30, 3)))}


def atlas_in(directory, image):
    return read_atlas(write("seen/a.mtd", meg_members(directory)[MTD]), io.BytesIO(meg_members(image)[TGA]))


def changed_and_named(*arguments):
    """The files that the command changes, after asserting that it names each of them, and no other."""
    before = snapshot(".")
    said = "".join(re.findall(r"^Wrote .*", run(*arguments).stderr, re.M)).replace("\\", "/")
    after = snapshot(".")
    changed = {name for name, data in after.items() if before.get(name) != data}
    assert {name for name in after if re.search(rf"[ /]{re.escape(name)}($|[ ,/])", said)} == changed
    return changed


def test_an_image_in_one_sibling_is_saved_there(split):
    assert changed_and_named("add", "Config.meg/Data/Bar.mtd", "two.png") == {"Config.meg", "Textures.meg"}
    assert atlas_in("Config.meg", "Textures.meg") == split


@pytest.mark.parametrize("backup", ["Backup.meg", "Textures - Copy.meg"])
def test_two_siblings_with_the_image_are_refused_with_the_ways_out(split, backup):
    write(backup, Path("Textures.meg").read_bytes())
    message = refused("add", "Config.meg/Data/Bar.mtd", "two.png", "--force").splitlines()[-1]
    assert all(words in message for words in (backup, "Textures.meg", "--image", "--loose"))
    assert "ambiguous-image" in problems("Config.meg/Data/Bar.mtd")

    assert changed_and_named("add", "Config.meg/Data/Bar.mtd", "two.png", "--loose", "mod") == {
        "mod/DATA/BAR.MTD", "mod/DATA/BAR.TGA"}
    assert changed_and_named("add", "Config.meg/Data/Bar.mtd", "two.png", "--image", "Textures.meg/Data/Bar.tga") == {
        "Config.meg", "Textures.meg"}
    assert atlas_in("Config.meg", "Textures.meg") == read_atlas("mod/DATA/BAR.MTD", "mod/DATA/BAR.TGA") == split


def test_an_image_that_another_directory_needs_is_not_changed(split):
    write("Patch.meg", Path("Config.meg").read_bytes())
    assert "Config.meg" in refused("add", "Patch.meg/Data/Bar.mtd", "two.png")


def test_a_rename_needs_no_choice_of_image(split):
    write("Backup.meg", Path("Textures.meg").read_bytes())
    assert changed_and_named("rename", "Config.meg/Data/Bar.mtd", "one", "uno") == {"Config.meg"}


def test_every_written_file_is_named():
    write("in/one.png", noise(4, 4))
    assert changed_and_named("pack", "in", "-o", "a.mtd") == {"a.mtd", "a.tga"}
    assert changed_and_named("repack", "a.mtd", "-o", "b.mtd") == {"b.mtd", "b.tga"}
    assert changed_and_named("merge", "a.mtd", "b.mtd", "-o", "c.mtd") == {"c.mtd", "c.tga"}
    run("pack", "a.tga", "-o", "whole.dds", "--dds-format", "dxt5")
    Path("whole.dds").rename("aCompressed.dds")
    assert changed_and_named("add", "a.mtd", write("two.png", noise(9, 9)), "--refresh-dds") == {
        "a.mtd", "a.tga", "aCompressed.dds"}
    Path("b.mtd").write_bytes(Path("b.mtd").read_bytes().replace(b"ONE", b"one"))
    assert changed_and_named("check", "b.mtd", "--fix") == {"b.mtd"}
    assert changed_and_named("pack", write("big.png", noise(128, 128)), "-o", "a.mega") == {"a.mega", "a_preview.tga"}


def test_a_member_in_another_folder_is_replaced_only_by_name_and_alone():
    write("a.meg", meg_bytes([("AI\\INIT.LUA", b"ai"), ("STORY\\INIT.LUA", b"story"), ("XML\\A.XML", b"a")]))
    write("init.lua", b"top")
    assert "AI\\INIT.LUA and STORY\\INIT.LUA" in refused("add", "a.meg", "init.lua")
    said = run("add", "a.meg", "init.lua", "--as", "INIT.LUA").stderr
    said += run("add", "a.meg", write("a.xml", b"new")).stderr
    assert "Replaced XML\\A.XML" in said and "Added INIT.LUA" in said and "does not replace" in said
    assert meg_members("a.meg") == {"AI\\INIT.LUA": b"ai", "STORY\\INIT.LUA": b"story", "XML\\A.XML": b"new",
                                    "INIT.LUA": b"top"}


def test_a_remastered_sprite_that_moves_is_warned_of_when_saved_loose():
    directory = struct.pack("<3I8s8iB", 0xFFFFFFFE, 1, 8, b"A.TGA", 1, 1, 2, 2, 0, 0, 2, 2, 1)
    write("a.meg", meg_bytes([("A.MTD", directory), ("A.TGA", write("a.tga", noise(16, 4)).read_bytes())]))
    write("a.mtd", directory)
    write("same/a.png", noise(2, 2))
    write("larger/a.png", noise(9, 9))
    warning = "ignore a loose MTD"
    assert warning not in run("add", "a.mtd", "same").stderr and Path("a.mtd").read_bytes() == directory
    assert warning in run("add", "a.mtd", "larger").stderr
    assert warning in run("add", "a.meg/a.mtd", "larger", "--loose", "mod").stderr
    assert warning not in run("add", "a.meg/a.mtd", "larger").stderr


@pytest.fixture
def game():
    """The game in Steam's folder, with a lower-case name in its atlas that --fix would mend. Gives the atlas."""
    folder = "steamapps/common/Star Wars Empire at War/corruption"
    write(f"{folder}/swfoc.exe", b"")
    write(f"{folder}/Data/Art/Textures/readme.txt", b"")
    atlas = Path(f"{folder}/Data/Art/Textures/MT_CommandBar.mtd")
    make_atlas(atlas, one=noise(5, 5))
    atlas.write_bytes(atlas.read_bytes().replace(b"ONE", b"one"))
    return atlas


@pytest.mark.parametrize("levels", range(6))
def test_a_repair_spares_the_game_whichever_of_its_paths_is_given(game, levels):
    before = snapshot(".")
    assert "not-repaired" in run("check", [game, *game.parents][levels], "--fix").stdout
    assert snapshot(".") == before


def test_other_commands_write_into_the_game_when_told_and_say_so(game):
    for command in (["add", game, write("two.png", noise(3, 3))], ["extract", game, "-o", game.parent / "out"],
                    ["pack", "two.png", "-o", game.parent / "two.dds"]):
        assert run(*command).stderr.count("among the game's own files") == 1
    assert set(read_atlas(game)) == {"one.TGA", "TWO.TGA"}
    assert {"two.dds", "out/TWO.png"} < snapshot(game.parent).keys()


@pytest.mark.parametrize("has_copy", [False, True])
def test_loose_and_output_may_name_one_place(split, has_copy):
    theirs = make_atlas("theirs.mtd", their=noise(2, 2))
    if has_copy:
        run("add", "Config.meg/Data/Bar.mtd", "two.png", "--loose", "mod")
    run("merge", "Config.meg/Data/Bar.mtd", "theirs.mtd", "--loose", "mod", "-o", "mod/DATA/BAR.MTD")
    expected = {name: sprite for name, sprite in {**split, **theirs}.items() if has_copy or name != "TWO.TGA"}
    assert read_atlas("mod/DATA/BAR.MTD", "mod/DATA/BAR.TGA") == expected
    assert "two places" in run("merge", "Config.meg/Data/Bar.mtd", "theirs.mtd", "--loose", "mod", "-o", "x.mtd",
                               code=2).stderr


def test_a_new_loose_copy_is_spelt_as_the_output_is(split):
    make_atlas("theirs.mtd", their=noise(2, 2))
    merging = ("merge", "Config.meg/Data/Bar.mtd", "theirs.mtd", "--loose", "mod", "-o")
    # On Windows, MOD is the same folder.
    assert WINE or "two places" in run(*merging, "MOD/Data/Bar.mtd", code=2).stderr
    assert changed_and_named(*merging, "mod/Data/Bar.mtd") == {"mod/Data/Bar.mtd", "mod/Data/Bar.tga"}


def test_a_new_mod_with_a_folder_of_artwork_is_no_data_folder(split):
    write("mod/Art/sketch.png", noise(2, 2))
    assert changed_and_named("add", "Config.meg/Data/Bar.mtd", "two.png", "--loose", "mod") == {
        "mod/DATA/BAR.MTD", "mod/DATA/BAR.TGA"}


def test_a_mod_beside_the_games_data_is_repaired():
    write("game/swfoc.exe", b"")
    for folder in ("game/Data", "game/Data/Backup/Data", "game/Mine/Data"):
        write(folder + "/a.meg", meg_bytes([("data/lower.xml", b"<A/>")]))
    assert changed_and_named("check", "game/Mine", "--fix") == {"game/Mine/Data/a.meg"}
    assert changed_and_named("check", "game/Data/Backup", "--fix") == set()


def test_a_loose_save_into_a_data_folder_makes_no_other_in_it(split):
    write("repo/XML/GameObjectFiles.xml", b"<F/>")
    assert changed_and_named("add", "Config.meg/Data/Bar.mtd", "two.png", "--loose", "repo") == {
        "repo/BAR.MTD", "repo/BAR.TGA"}


def test_pack_writes_a_member_and_asks_before_replacing_one():
    make_atlas("src.mtd", one=noise(5, 5))
    write("a.meg", meg_bytes([(MTD, Path("src.mtd").read_bytes()), (TGA, Path("src.tga").read_bytes())]))
    two = write("in/two.png", noise(3, 3))
    assert "--force" in refused("pack", "in", "-o", "a.meg/Data/Bar.mtd")
    run("pack", "in", "-o", "a.meg/Data/Bar.mtd", "--force")
    assert atlas_in("a.meg", "a.meg") == {"TWO.TGA": pixels(two)}
