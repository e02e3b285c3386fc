import json
import os
import shutil
import struct
import subprocess
import time
import zlib

import pytest
from PIL import Image
from support import (CLI, distance, entries, flat, make_atlas, mtd_bytes, names, noise, not_under_wine, pixels,
                     read_atlas, read_mtd, refused, run, snapshot, write)


def test_the_real_atlas_through_extract_pack_and_repack(corpus, here):
    expected = {path.name: pixels(path) for path in (corpus / "mtd/sprites").iterdir()}
    assert len(expected) == 1115
    run("extract", corpus / "mtd/atlas/MT_CommandBar.mtd", "-o", "out")
    assert {path.stem + ".TGA": pixels(path) for path in (here / "out").glob("*.png")} == expected
    run("pack", corpus / "mtd/sprites", "-o", "packed.mtd")
    assert read_atlas("packed.mtd") == expected
    run("repack", corpus / "mtd/atlas/MT_CommandBar.tga", "-o", "repacked.mtd", "--width", 1500)
    assert read_atlas("repacked.mtd") == expected


def test_real_directories_list_without_their_images(corpus):
    for path in (corpus / "mtd/directories").iterdir():
        if path.stem == "no_header":
            assert "entry count is missing" in refused("list", path)
            continue
        listed = [(e["name"], e["x"], e["y"], e["width"], e["height"], e["alpha"]) for e in entries(path)]
        assert listed == read_mtd(path)
        assert "--image" in refused("extract", path)


def test_a_directory_sorted_by_crc_stays_so(corpus):
    shutil.copyfile(corpus / "mtd/directories/crc_order.mtd", "a.mtd")
    run("rename", "a.mtd", names("a.mtd")[0], "something_else.tga")
    crcs = [zlib.crc32(name.encode()) for name in names("a.mtd")]
    assert crcs == sorted(crcs) and zlib.crc32(b"SOMETHING_ELSE.TGA") in crcs


def test_edits_leave_other_sprites_where_they_are():
    sprites = make_atlas("a.mtd", one=noise(14, 14, 1), two=noise(14, 14, 2), thin=noise(1, 9, 3))
    before = read_mtd("a.mtd")
    run("add", "a.mtd", write("two.bmp", flat(14, 14, (1, 2, 3, 255))), write("more/big.tga", noise(40, 40, 4)).parent)
    assert read_mtd("a.mtd")[1:] == before
    sprites.update({"TWO.TGA": pixels(flat(14, 14, (1, 2, 3, 255))), "BIG.TGA": pixels(noise(40, 40, 4))})
    assert read_atlas("a.mtd") == sprites
    run("rename", "a.mtd", "one.tga", "z z.psd")
    run("remove", "a.mtd", "thin")
    assert names("a.mtd") == ["BIG.TGA", "TWO.TGA", "Z Z.PSD"]
    assert read_atlas("a.mtd")["Z Z.PSD"] == sprites["ONE.TGA"]


def test_either_file_finds_the_other_in_any_case(here):
    make_atlas("Bar.mtd", one=noise(3, 3))
    (here / "Bar.tga").rename("BAR.TGA")
    assert names("Bar.mtd") == names("BAR.TGA") == ["ONE.TGA"]
    run("add", "BAR.TGA", write("two.png", noise(2, 2)))
    assert sorted(path.name for path in here.glob("[Bb]*.???")) == ["BAR.TGA", "Bar.mtd"]
    (here / "BAR.TGA").rename("far.img")
    run("add", "Bar.mtd", write("three.png", noise(2, 2)), "--image", "far.img")
    assert len(read_atlas("Bar.mtd", "far.img")) == 3


@pytest.mark.parametrize("options", [{"format": "TGA", "compression": "tga_rle", "orientation": 1},
                                     {"format": "TGA", "compression": "tga_rle"}, {"format": "BMP"}])
def test_a_changed_atlas_keeps_its_container(options, here):
    make_atlas("a.mtd", one=flat(200, 3, (1, 2, 3, 255)))
    Image.open("a.tga").copy().save("a.tga", **options)
    before = (here / "a.tga").read_bytes()
    run("add", "a.mtd", write("two.png", noise(150, 9)))
    after = (here / "a.tga").read_bytes()
    if options["format"] == "TGA":
        assert (after[2], after[17]) == (before[2], before[17])
        assert read_atlas("a.mtd")["TWO.TGA"] == pixels(noise(150, 9))
    else:
        assert after[:2] == b"BM" and after[28:34] == before[28:34]
    run("extract", "a.mtd", "two*", "-o", "out")
    assert snapshot("out").keys() == {"TWO.png"} and pixels("out/TWO.png") == pixels(noise(150, 9))


def test_a_dds_atlas_is_found_and_saved_as_dds(here):
    make_atlas("a.mtd", one=flat(14, 14, (255, 0, 0, 255)))
    run("pack", "a.tga", "-o", "a.dds", "--dds-format", "dxt5")
    (here / "a.tga").unlink()
    assert "lose some quality" in run("add", "a.mtd", write("two.png", flat(14, 14, (0, 0, 255, 9)))).stderr
    assert read_atlas("a.mtd", "a.dds")["TWO.TGA"] == pixels(flat(14, 14, (0, 0, 255, 9)))
    assert (here / "a.dds").read_bytes()[84:88] == b"DXT5" and not (here / "a.tga").exists()


def test_the_remastered_layout(here):
    def record(field, *numbers):
        return struct.pack("<I", len(field)) + field + struct.pack("<8iB", *numbers, 1)

    kept = record(b"A.TGA\0junk", 1, 1, 2, 2, 5, 6, 7, 8)
    write("a.mtd", struct.pack("<II", 0xFFFFFFFE, 1) + kept)
    write("a.tga", noise(16, 4))
    run("add", "a.mtd", write("four.png", noise(3, 2)))
    assert (here / "a.mtd").read_bytes() == (struct.pack("<II", 0xFFFFFFFE, 2) + kept
                                             + record(b"FOUR.TGA\0\0\0\0", 5, 1, 3, 2, 0, 0, 3, 2))
    run("extract", "a.mtd", "-o", "out")
    assert pixels("out/A.png") == pixels(noise(16, 4).crop((1, 1, 3, 3)))
    run("pack", "out", "-o", "b.mtd")
    assert struct.pack("<4i", 5, 6, 7, 8) in (here / "b.mtd").read_bytes()


def test_the_manifest_keeps_names_order_and_flags_and_follows_the_folder(here):
    write("a.mtd", mtd_bytes([("Z.DDS", 1, 1, 2, 2, 0), ("GONE", 5, 1, 2, 2, 1), ("A 1.5", 9, 1, 2, 2, 1)]))
    write("a.tga", noise(16, 4))
    run("extract", "a.mtd", "-o", "out")
    (here / "out/GONE.png").unlink()
    (here / "out/Z.png").unlink()
    write("out/z.TGA", noise(5, 5))
    write("out/new.png", noise(1, 1))
    assert "lacks: GONE.png\n" in run("pack", "out", "-o", "b.mtd").stderr
    assert [(r[0], r[3], r[5]) for r in read_mtd("b.mtd")] == [("Z.DDS", 5, 0), ("A 1.5", 2, 1), ("NEW.TGA", 1, 1)]


def test_the_same_input_gives_the_same_bytes(here):
    for folder, order in ("up", range(60)), ("down", range(59, -1, -1)):
        for i in order:
            write(f"{folder}/s{i}.png", noise(1 + i % 7, 1 + i % 5, i))
    run("pack", "up", "-o", "up.mtd", "--width", 50, "--jobs", 1)
    run("--jobs", 5, "pack", "down", "-o", "down.mtd", "--width", 50)
    for suffix in "mtd", "tga":
        assert (here / f"up.{suffix}").read_bytes() == (here / f"down.{suffix}").read_bytes()


def test_refusals_name_the_cause_and_change_nothing(here):
    make_atlas("a.mtd", one=noise(9, 9), two=noise(9, 9))
    assert "at most 63" in refused("add", "a.mtd", write("x" * 60 + ".png", noise(1, 1)))
    assert "ASCII" in refused("add", "a.mtd", write("é.png", noise(1, 1)))
    assert "ASCII" in refused("rename", "a.mtd", "one", "日本")
    assert "already an entry" in refused("rename", "a.mtd", "one", "two")
    assert "no entry matches" in refused("remove", "a.mtd", "one", "three")
    assert "do not fit in 16x16" in refused("repack", "a.mtd", "--size", "16x16")
    assert "2048x1024" in refused("repack", "a.mtd", "--size", "big", code=2)
    assert "--force" in refused("pack", "a.mtd.sprites", "-o", "a.mtd")
    write("cut.mtd", (here / "a.mtd").read_bytes()[:-5])
    assert "cut.mtd: truncated" in refused("list", "cut.mtd")
    write("a.tga", (here / "a.tga").read_bytes()[:-5])
    assert "a.tga: truncated" in refused("add", "a.mtd", "é.png")


def test_a_region_of_an_atlas():
    make_atlas("a.mtd", one=noise(9, 9))
    run("extract", "a.mtd", "--region", "1,1,4,3", "-o", "out")
    assert distance("out/a.png", noise(9, 9).crop((0, 0, 4, 3))) == 0
    assert json.loads(run("info", "a.mtd", "--json").stdout)["width"] == 16


def wait_for(condition):
    deadline = time.time() + 20
    while not condition():
        assert time.time() < deadline
        time.sleep(0.05)


@not_under_wine("Wine does not turn SIGTERM into a console event")
@pytest.mark.parametrize("source", ["in", "in/manifest.json"])
def test_watch_sees_a_picture_that_is_repainted_with_its_size_and_date(here, source):
    make_atlas("old.mtd", one=noise(3, 3))
    run("extract", "old.mtd", "-o", "in", "--format", "tga")
    picture = write("in/ONE.tga", noise(3, 3))
    before = picture.stat()
    with open("log", "w") as log, subprocess.Popen([CLI, "pack", source, "-o", "a.mtd", "--watch"], stderr=log) as p:
        try:
            wait_for(lambda: (here / "log").read_text().count("Wrote") == 1)
            os.utime(write(picture, noise(3, 3, 7)), ns=(before.st_atime_ns, before.st_mtime_ns))
            wait_for(lambda: (here / "log").read_text().count("Wrote") == 2)
        finally:
            p.terminate()
    assert read_atlas("a.mtd") == {"ONE.TGA": pixels(noise(3, 3, 7))}


@not_under_wine("Wine does not turn SIGTERM into a console event")
def test_watch_rebuilds_after_a_save_by_rename_and_outlives_a_bad_file(here):
    write("in/one.png", noise(3, 3))
    with open("log", "w") as log, subprocess.Popen([CLI, "pack", "in", "-o", "in/a.mtd", "--watch"], stderr=log) as p:
        try:
            wait_for(lambda: (here / "log").read_text().count("Wrote") == 1)
            write("in/one.png", b"half a file")
            wait_for(lambda: "one.png" in (here / "log").read_text())
            write("swap.png", noise(5, 5)).replace("in/one.png")
            wait_for(lambda: (here / "log").read_text().count("Wrote") == 2)
        finally:
            p.terminate()
    assert p.returncode == 0
    assert read_atlas("in/a.mtd") == {"ONE.TGA": pixels(noise(5, 5))}


def test_short_names_wildcards_and_the_atlass_own_folder(here):
    make_atlas("a.mtd", one=noise(2, 2), two=noise(2, 2))
    run("rename", "a.mtd", "one", "uno")
    run("add", "a.mtd", write("more/x.png", noise(3, 3)), "--as", "two")
    run("add", "a.mtd", "more/*.PNG")
    shutil.rmtree("a.mtd.sprites")
    run("add", "a.mtd", ".")
    assert [(r[0], r[3]) for r in read_mtd("a.mtd")] == [("TWO.TGA", 3), ("UNO.TGA", 2), ("X.TGA", 3)]


def test_growing_over_a_sprite_that_reached_outside_is_told():
    write("a.mtd", mtd_bytes([("OUT", 6, 1, 4, 4, 1), ("IN", 1, 1, 2, 2, 1)]))
    write("a.tga", noise(8, 8))
    assert "grown under OUT, which" in run("add", "a.mtd", write("big.png", noise(20, 20))).stderr


def test_packing_tells_of_a_dds_atlas_that_it_leaves_behind():
    write("in/a.png", noise(4, 4))
    assert "warning" not in run("pack", "in", "-o", "a.mtd").stderr
    write("A.DDS", noise(8, 8))
    assert "A.DDS is left from before" in run("pack", "in", "-o", "a.mtd", "--force").stderr
    assert "warning" not in run("pack", write("source.dds", noise(8, 8)), "-o", "source.mtd").stderr


def test_extract_refuses_an_image_name_that_it_would_not_honour():
    write("a.png", noise(4, 4))
    assert "PNG, TGA, BMP or DDS" in refused("extract", "a.png", "-o", "b.jpg", code=2)
    assert "--format png" in refused("extract", "a.png", "-o", "b.tga", "--format", "png", code=2)


def test_blending_onto_an_atlas_keeps_what_shows_through():
    make_atlas("a.mtd", a=flat(8, 8, "red"), b=flat(8, 8, "blue"))
    before = read_atlas("a.mtd")
    run("add", "a.mtd", write("clear.png", flat(64, 64, (0, 0, 0, 0))), "--at", "0,0", "--blend")
    assert read_atlas("a.mtd") == before
