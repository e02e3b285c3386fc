"""Whole folders and MEGs to pictures, and back."""
import io
import json
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageStat
from support import (dds, dds_levels, entries, flat, make_atlas, meg_bytes, meg_members, noise, pixels, refused, run,
                     snapshot, write)

RED_BLOCK = b"\0\xf8" + bytes(6)


def encoded(image, kind):
    file = io.BytesIO()
    image.save(file, kind)
    return file.getvalue()


def pictures_in(folder):
    return {name: pixels(Path(folder, name)) for name in snapshot(folder)}


@pytest.fixture
def mod():
    """Gives the pictures by the names that they export under."""
    make_atlas("bar.mtd", icon=noise(3, 2, 1))
    write("mod/Art/bar.mtd", Path("bar.mtd").read_bytes())
    write("mod/Art/bar.tga", Path("bar.tga").read_bytes())
    write("mod/Art/deep/hull.tga", noise(4, 5, 2))
    write("mod/readme.txt", b"no picture")
    write("mod/Patch.meg", meg_bytes([("ART\\SKY.DDS", encoded(noise(6, 7, 3), "DDS")), ("A.XML", b"<a/>")]))
    return {"Art/bar/ICON.png": pixels(noise(3, 2, 1)), "Art/deep/hull.png": pixels(noise(4, 5, 2)),
            "Patch/ART/SKY.png": pixels(noise(6, 7, 3))}


def test_a_folder_lists_every_picture_in_a_form_that_opens(mod):
    listed = entries("mod")
    assert {entry["name"]: (entry["width"], entry["height"]) for entry in listed} == {
        "Art/bar.mtd/ICON.TGA": (3, 2), "Art/deep/hull.tga": (4, 5), "Patch.meg/ART/SKY.DDS": (6, 7)}
    assert sorted(json.loads(run("info", entry["file"], "--json").stdout)["format"] for entry in listed) == [
        "dds", "mtd", "tga"]
    assert [line.split()[1] for line in run("list", "mod").stdout.splitlines()] == [entry["name"] for entry in listed]


def test_a_folder_extracts_with_its_folders(mod):
    run("extract", "mod", "-o", "out")
    assert pictures_in("out") == mod
    run("extract", "mod", "hu*", "--format", "bmp", "-o", "some")
    assert list(snapshot("some")) == ["Art/deep/hull.bmp"]
    assert "--force" in refused("extract", "mod", "-o", "out")
    assert "no matching pictures" in refused("extract", "mod", "absent*", "-o", "none")
    refused("extract", "mod", code=2)


def test_one_bad_file_stops_no_other(mod):
    bad = {"cut.dds": dds(16, 16, RED_BLOCK, b"DXT1"), "empty.tga": b"", "broken.meg": b"\xff" * 9}
    for name, data in bad.items():
        write(f"mod/Art/{name}", data)
    for command in ["extract", "mod", "-o", "out"], ["list", "mod"], ["list", "mod", "--hashes"]:
        done = run(*command, code=1)
        assert all(name in done.stderr for name in bad)
        assert command[0] == "extract" or all(name in done.stdout for name in ("ICON.TGA", "hull.tga", "SKY.DDS"))
    assert pictures_in("out") == mod


@pytest.mark.parametrize("source", ["in", "a.meg"])
def test_files_that_would_get_one_name_all_survive(source):
    files = {name: noise(2, 2, seed) for seed, name in enumerate(["A.DDS", "A.TGA", "A.PNG", "A-1.TGA"])}
    write("a.meg", meg_bytes([(name, write(f"in/{name}", image).read_bytes()) for name, image in files.items()]))
    run("extract", source, "--format", "png", "-o", "out")
    Path("out/manifest.json").unlink(missing_ok=True)
    assert sorted(pictures_in("out").values()) == sorted(map(pixels, files.values()))
    assert pixels("out/A-1.png") == pixels(files["A-1.TGA"])


def test_converting_a_folder_into_itself_overwrites_no_source():
    before = {name: write(f"in/{name}", noise(2, 2, name)).read_bytes() for name in ("a.png", "a.tga", "bb.tga")}
    assert "being read" in run("extract", "in", "-o", "in", "--force", code=1).stderr
    assert before.items() <= snapshot("in").items() and pixels("in/bb.png") == pixels("in/bb.tga")


def test_a_meg_goes_to_pngs_and_back():
    before = {"ART\\A.DDS": dds(8, 8, RED_BLOCK * 6, b"DXT1", mips=3), "ART\\A.TGA": encoded(noise(3, 3), "TGA"),
              "A.XML": b"<a/>"}
    write("a.meg", meg_bytes(list(before.items())))
    run("extract", "a.meg", "-o", "plain")
    assert {name: snapshot("plain")[name.replace("\\", "/")] for name in before} == before

    run("extract", "a.meg", "--format", "png", "-o", "out")
    assert sorted(snapshot("out")) == ["A.XML", "ART/A-1.png", "ART/A.png", "manifest.json"]
    run("pack", "out", "-o", "b.meg")
    after = meg_members("b.meg")
    assert after.keys() == before.keys() and after["A.XML"] == b"<a/>"
    image = Image.open(io.BytesIO(after["ART\\A.TGA"]))
    assert (image.format, pixels(image)) == ("TGA", pixels(noise(3, 3)))
    assert after["ART\\A.DDS"][84:88] == b"DXT1"
    assert [pixels(level) for level in dds_levels(after["ART\\A.DDS"])] == [
        pixels(flat(side, side, (255, 0, 0, 255))) for side in (8, 4, 2)]


def test_a_bad_member_stops_no_other():
    write("a.meg", meg_bytes([("BAD.DDS", b"DDS cut"), ("GOOD.TGA", encoded(noise(3, 3), "TGA"))]))
    assert "BAD.DDS" in run("extract", "a.meg", "--format", "png", "-o", "out", code=1).stderr
    assert pixels("out/GOOD.png") == pixels(noise(3, 3))


def colour_error(a, b):
    """The root of the mean square, in the worst of red, green and blue."""
    return max(ImageStat.Stat(ImageChops.difference(a.convert("RGB"), b.convert("RGB"))).rms)


@pytest.mark.parametrize("way", ["add", "pack"])
def test_a_real_mask_texture_survives_an_edit_as_png(way, corpus):
    before = meg_members(corpus / "meg/Patch.meg")
    name = next(name for name, data in before.items() if data[84:88] == b"DXT5"
                and ImageStat.Stat(dds_levels(data)[0]).median[3] == 0 < ImageStat.Stat(dds_levels(data)[0]).median[0])
    write("a.meg", meg_bytes([(name, before[name])]) if way == "pack" else (corpus / "meg/Patch.meg").read_bytes())
    run("extract", "a.meg", *([name] if way == "add" else []), "--format", "png", "-o", "out")
    path, = Path("out").rglob("*.png")
    picture, corner = Image.open(path), flat(8, 8, (200, 60, 60, 255))
    picture.paste(corner)
    picture.save(path)
    run(*(["add", "a.meg", path, "--as", name] if way == "add" else ["pack", "out", "-o", "a.meg", "--force"]))

    after = meg_members("a.meg")
    old, new = dds_levels(before[name]), dds_levels(after[name])
    assert (after[name][84:88], len(after[name]), len(new)) == (b"DXT5", len(before[name]), len(old))
    assert colour_error(new[0].crop((0, 0, 8, 8)), corner) <= 4
    for level, (was, now) in enumerate(zip(old, new)):
        # As near to the plain mean as the mod author's own encoder came, give or take the rounding to 5 bits.
        ordinary = colour_error(was, old[0].convert("RGB").reduce(1 << level)) + 4
        assert colour_error(now, picture.convert("RGB").reduce(1 << level)) <= ordinary, level
        if way == "add":
            # Outside the blocks that the corner reaches, the old mips stay.
            was = was.copy()
            was.paste(now.crop((0, 0, max(8 >> level, 4), max(8 >> level, 4))))
            assert pixels(now) == pixels(was), level
    assert all(after[other] == before[other] for other in after if other != name)
