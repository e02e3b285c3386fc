import json
import math
import shutil

import pytest
from support import make_atlas, mtd_bytes, noise, pixels, read_atlas, read_mtd, refused, run, write


def copy_atlas(source, *names):
    for name in names:
        shutil.copyfile(source.with_suffix(".mtd"), f"{name}.mtd")
        shutil.copyfile(source.with_suffix(".tga"), f"{name}.tga")


def put(atlas, name, image):
    run("add", atlas, write("scratch.png", image), "--as", name)
    return pixels(image)


def test_diff_goes_by_name_and_pixels(here):
    make_atlas("a.mtd", same=noise(5, 5, 1), old=noise(5, 5, 2), gone=noise(5, 5, 3), edit=noise(5, 5, 4))
    hidden = noise(5, 5, 4)
    hidden.putpixel((0, 0), (1, 1, 1, 0))
    make_atlas("b.mtd", same=noise(5, 5, 1), new=noise(5, 5, 2), extra=noise(9, 9, 5), edit=hidden)
    errors = [abs(p - q) for p, q in zip(noise(5, 5, 4).getpixel((0, 0)), (1, 1, 1, 0))]
    psnr = pytest.approx(10 * math.log10(255**2 * 100 / sum(error**2 for error in errors)))
    expected = {"added": ["EXTRA.TGA"], "removed": ["GONE.TGA"], "changed": ["EDIT.TGA"],
                "changes": [{"name": "EDIT.TGA", "differs": ["pixels"], "psnr": psnr, "max_error": max(errors)}],
                "renamed": [{"from": "OLD.TGA", "to": "NEW.TGA"}]}
    for other in "b.mtd", "b.mtd.sprites":
        assert json.loads(run("diff", "a.mtd", other, "--json", code=1).stdout) == expected
    run("repack", "a.mtd", "-o", "c.mtd", "--width", 7)
    assert run("diff", "a.mtd", "c.mtd").stdout == ""
    assert run("list", "a.mtd", "--hashes").stdout == run("list", "c.mtd", "--hashes").stdout


def test_diff_of_two_folders_enters_their_archives(here):
    for side in "old", "new":
        (here / side / "art").mkdir(parents=True)
        write(f"{side}/damaged.zbd", b"same")
        write(f"{side}/odd.mtx", side.encode())
        write(f"in-{side}/a.txt", side.encode())
        run("pack", f"in-{side}", "-o", f"{side}/a.meg")
    make_atlas("a.mtd", same=noise(5, 5, 1), gone=noise(5, 5, 2), edit=noise(5, 5, 3))
    make_atlas("b.mtd", same=noise(5, 5, 1), edit=noise(5, 5, 4))
    copy_atlas(here / "a.mtd", "old/art/bar")
    copy_atlas(here / "b.mtd", "new/art/bar", "new/second")
    write("new/loose.png", noise(3, 3, 5))
    found = json.loads(run("diff", "old", "new", "--json", code=1).stdout)
    assert found["added"] == ["loose", "second.mtd/EDIT.TGA", "second.mtd/SAME.TGA"]
    assert found["removed"] == ["art/bar.mtd/GONE.TGA"]
    assert found["changed"] == ["a.meg/A.TXT", "art/bar.mtd/EDIT.TGA", "odd.mtx"]
    assert run("diff", "old", "old").stdout == ""
    assert "holds a picture or an archive" in refused("diff", "in-old", "in-new")
    assert "there are no images" in refused("diff", "a.mtd", "in-old")


def test_diff_of_two_folders_sees_a_lost_or_damaged_atlas_image(here):
    make_atlas("a.mtd", one=noise(5, 5, 1))
    for side in "whole", "lost", "damaged":
        (here / side).mkdir()
        copy_atlas(here / "a.mtd", f"{side}/bar")
    (here / "lost/bar.tga").unlink()
    write("damaged/bar.tga", b"no picture")
    assert run("diff", "whole", "lost", code=1).stdout.split() == ["removed", "bar.tga"]
    assert run("diff", "lost", "whole", code=1).stdout.split() == ["added", "bar.tga"]
    assert run("diff", "whole", "damaged", code=1).stdout.split()[:2] == ["changed", "bar.tga"]


def test_diff_of_two_folders_sees_a_picture_that_is_only_named_like_an_atlas_image(here):
    make_atlas("a.mtd", one=noise(5, 5, 1))
    for seed, side in enumerate(["old", "new"]):
        write(f"{side}/bar.dds", noise(4, 4, seed))
        copy_atlas(here / "a.mtd", f"{side}/bar")
    assert run("diff", "old", "new", code=1).stdout.split() == ["changed", "bar.dds", "(pixels)"]


def test_diff_pairs_an_exact_name_before_one_in_another_case(here):
    make_atlas("a.mtd", one=noise(5, 5, 1))
    make_atlas("b.mtd", two=noise(5, 5, 2))
    for side in "old", "new":
        write(f"{side}/p.png", noise(4, 4, 3))
        copy_atlas(here / "a.mtd", f"{side}/bar")
    if (here / "new/P.png").exists():
        pytest.skip("this file system ignores case")
    write("new/P.png", noise(4, 4, 4))
    copy_atlas(here / "b.mtd", "new/BAR")
    found = json.loads(run("diff", "old", "new", "--json", code=1).stdout)
    assert {"P", "BAR.mtd/TWO.TGA"} <= set(found["added"])
    assert found["changed"] == found["removed"] == found["renamed"] == []


@pytest.mark.parametrize("real", [False, True])
def test_independent_edits_merge(real, request, here):
    if real:
        source = request.getfixturevalue("corpus") / "mtd/atlas/MT_CommandBar.mtd"
    else:
        source = here / "source.mtd"
        make_atlas(source, **{f"s{i}": noise(4 + i, 5, i) for i in range(8)})
    copy_atlas(source, "base", "ours", "theirs")
    expected = read_atlas("base.mtd")
    names = list(expected)
    for side, (changed, removed, renamed), width in ("ours", names[:3], 1400), ("theirs", names[3:6], 1900):
        expected[changed] = put(f"{side}.mtd", changed, noise(7, 7, width))
        expected[side.upper()] = put(f"{side}.mtd", side, noise(3, 8, width))
        expected["BOTH"] = put(f"{side}.mtd", "both", noise(2, 2))
        run("remove", f"{side}.mtd", removed)
        del expected[removed]
        run("rename", f"{side}.mtd", renamed, f"by_{side}")
        expected[f"BY_{side.upper()}"] = expected.pop(renamed)
        run("repack", f"{side}.mtd", "--width", width)
    write("theirs.mtd", mtd_bytes([(*r[:5], 0 if r[0] in (names[0], "THEIRS") else r[5])
                                   for r in read_mtd("theirs.mtd")]))
    run("merge", "ours.mtd", "theirs.mtd", "--base", "base.mtd", "-o", "merged.mtd")
    assert read_atlas("merged.mtd") == expected
    assert {names[0], "THEIRS"} <= {record[0] for record in read_mtd("merged.mtd") if record[5] == 0}


def test_conflicts_write_nothing_until_a_side_is_chosen(here):
    base = make_atlas("base.mtd", both=noise(4, 4), dropped=noise(4, 4, 1))
    copy_atlas(here / "base", "ours", "theirs")
    ours = {"BOTH.TGA": put("ours.mtd", "both.tga", noise(4, 4, 2))}
    run("remove", "ours.mtd", "dropped")
    theirs = {name: put("theirs.mtd", name, noise(5, 5, 3)) for name in base}
    arguments = ["merge", "ours.mtd", "theirs.mtd", "--base", "base.mtd", "-o", "merged.mtd"]
    assert "2 conflicts" in refused(*arguments)
    assert run(*arguments, code=1).stdout.splitlines() == [
        "conflict BOTH.TGA: changed in both", "conflict DROPPED.TGA: removed or renamed in ours, changed in theirs"]
    for side, expected in ("ours", ours), ("theirs", theirs):
        run(*arguments, "--prefer", side, "--force")
        assert read_atlas("merged.mtd") == expected
    run("merge", "ours.mtd", "theirs.mtd", "-o", "ours.mtd", "--prefer", "ours")
    assert read_atlas("ours.mtd") == {**theirs, **ours}


def test_an_unreadable_entry_does_not_stop_a_listing_and_file_names_are_no_difference():
    write("a.mtd", mtd_bytes([("GOOD", 1, 1, 2, 2, 1), ("OUTSIDE", 99, 1, 2, 2, 1)]))
    write("a.tga", noise(4, 4))
    assert run("list", "a.mtd", "--hashes").stdout.splitlines()[1].split() == ["unreadable", "2x2", "OUTSIDE"]
    assert run("diff", "a.mtd", "a.mtd", code=1).stdout == "changed  OUTSIDE (unreadable)\n"
    run("diff", write("old.png", noise(3, 3)), write("new.tga", noise(3, 3)))


def test_a_repeated_name_never_lands_on_our_sprite(here):
    expected = make_atlas("ours.mtd", a=noise(4, 4, 1), b=noise(4, 4, 2))
    copy_atlas(here / "ours", "theirs")
    write("theirs.mtd", mtd_bytes([("A.TGA", *record[1:]) for record in read_mtd("ours.mtd")]))
    for base in [], ["--base", "ours.mtd"]:
        assert "theirs.mtd: several sprites are named A.TGA" in refused(
            "merge", "ours.mtd", "theirs.mtd", *base, "--prefer", "ours", "-o", "merged.mtd")
    # A repeat that came with the base, and that we have mended, is no change of theirs.
    run("merge", "ours.mtd", "theirs.mtd", "--base", "theirs.mtd", "-o", "merged.mtd")
    assert read_atlas("merged.mtd") == expected


def test_a_flag_goes_to_one_sprite_and_their_faults_name_their_file(here):
    make_atlas("base.mtd", a=noise(4, 4, 1), b=noise(4, 4, 2))
    copy_atlas(here / "base", "ours", "theirs")
    a, b = read_mtd("base.mtd")
    write("ours.mtd", mtd_bytes([a, ("A.TGA", *b[1:])]))
    write("theirs.mtd", mtd_bytes([(*a[:5], 0), b]))
    run("merge", "ours.mtd", "theirs.mtd", "--base", "base.mtd", "-o", "merged.mtd")
    assert [record[5] for record in read_mtd("merged.mtd")] == [0, 1]
    assert "different flags" in run("merge", "base.mtd", "theirs.mtd", "-o", "x.mtd", code=1).stdout
    write("theirs.mtd", mtd_bytes([("A.TGA", 999, *a[2:]), b]))
    assert "theirs.mtd: A.TGA" in refused("merge", "base.mtd", "theirs.mtd", "--prefer", "theirs", "-o", "x.mtd")


def test_files_are_not_compared_with_pictures():
    make_atlas("a.mtd", a=noise(4, 4))
    run("pack", "a.mtd", "-o", "a.meg")
    for pair in ("a.mtd", "a.meg"), ("a.meg", "a.mtd"):
        assert "cannot be compared" in refused("diff", *pair)
