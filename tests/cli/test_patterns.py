"""`remove` and `rename` with wildcards."""
import pytest
from support import make_atlas, meg_bytes, meg_members, names, noise, read_atlas, refused, run, write, zbd_bytes


@pytest.fixture
def sprites():
    return make_atlas("a.mtd", old_a=noise(2, 2, 1), old_bb=noise(2, 2, 2), new_c=noise(2, 2, 3))


@pytest.mark.parametrize("patterns, left", [(["old_*"], ["NEW_C"]), (["OLD_?"], ["NEW_C", "OLD_BB"]),
                                            (["*_?.tga", "old_a"], ["OLD_BB"])])
def test_remove_takes_patterns_and_names_what_went(sprites, patterns, left):
    said = run("remove", "a.mtd", *patterns).stderr
    assert read_atlas("a.mtd") == {f"{name}.TGA": sprites[f"{name}.TGA"] for name in left}
    assert [name for name in sprites if f"Removed {name}" in said] == [n for n in sprites if n[:-4] not in left]


def test_a_pattern_that_matches_nothing_changes_nothing(sprites):
    assert "absent*" in refused("remove", "a.mtd", "old_*", "absent*")
    assert "absent*" in refused("rename", "a.mtd", "absent*", "x*")


def test_an_exact_name_wins():
    write("a.zbd", zbd_bytes([(name, -1, (0x25, 1, 1, 0, 0), b"\0\0") for name in ("a*", "ab", "b?", "bc")]))
    run("remove", "a.zbd", "a*")
    run("rename", "a.zbd", "b?", "z")
    assert names("a.zbd") == ["ab", "z", "bc"]


def test_rename_carries_what_the_wildcards_matched(sprites):
    assert "Renamed OLD_BB.TGA to NEW_BB.TGA" in run("rename", "a.mtd", "OLD_*", "NEW_*").stderr
    assert read_atlas("a.mtd") == {name.replace("OLD", "NEW"): sprite for name, sprite in sprites.items()}


def test_a_sprite_that_loses_its_suffix_gets_a_warning(sprites):
    assert "BARE: the game seeks a sprite by its whole name" in run("rename", "a.mtd", "OLD_BB.TGA", "bare").stderr
    assert "whole name" not in run("rename", "a.mtd", "BARE", "good.tga").stderr
    assert "whole name" not in run("rename", "a.mtd", "good", "better").stderr


def test_rename_moves_a_folder_of_a_meg():
    write("a.meg", meg_bytes([("OLD\\A.XML", b"a"), ("OLD\\SUB\\B.XML", b"b"), ("C.XML", b"c")]))
    run("rename", "a.meg", "old/*", "data/new/*")
    assert meg_members("a.meg") == {"DATA\\NEW\\A.XML": b"a", "DATA\\NEW\\SUB\\B.XML": b"b", "C.XML": b"c"}


def test_rename_is_all_or_nothing(sprites):
    assert "SAME" in refused("rename", "a.mtd", "OLD_*", "SAME")
    assert "wildcards" in refused("rename", "a.mtd", "OLD_*", "*_*", code=2)
