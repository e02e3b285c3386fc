"""Whatever check reports after a command, and did not report before it, the command said."""
import json
import os
import random
import struct
import subprocess

import pytest
from support import CLI, meg_bytes, noise, not_under_wine, refused, run, write

# The first two have one CRC-32.
STEMS = ["i_button_aurek_starfighter_three", "i_button_yzu_warlord", "a", "b", "bar"]
SIZES = [(8, 8), (8, 8), (6, 10), (72, 8)]


def reported(path):
    if not os.path.exists(path):
        return set()
    problems = json.loads(run("check", path, "--json", code=None).stdout)["problems"]
    return {(problem["file"], problem.get("entry"), problem["message"]) for problem in problems}


def new_file(rng, step):
    """A picture, of a kind that a game takes or not, and now and then damaged."""
    path = f"in{step}/{rng.choice(STEMS)}"
    picture = write(path + ".png", noise(*rng.choice(SIZES)))
    kind = rng.choice(["png", "png", "tga", "dxt5", "bc7"])
    if kind == "png":
        made = picture
    else:
        made = path + (".tga" if kind == "tga" else ".dds")
        run("pack", picture, "-o", made, *([] if kind == "tga" else ["--dds-format", kind]))
        os.remove(picture)
    if rng.random() < 0.25:
        os.truncate(made, os.path.getsize(made) - rng.choice([1, 20, 60]))
    return made


def new_atlas(rng, step):
    """Both halves, of which one is returned."""
    write(f"sprites{step}/{rng.choice(STEMS)}.png", noise(*rng.choice(SIZES)))
    os.mkdir(f"in{step}")
    run("pack", f"sprites{step}", "-o", f"in{step}/bar.mtd")
    if rng.random() < 0.5:
        with open(f"in{step}/bar.mtd", "r+b") as directory:
            directory.seek(4 + 64)
            directory.write(struct.pack("<I", rng.choice([0, 2, 500])))
    return f"in{step}/bar" + rng.choice([".mtd", ".tga"])


def random_command(rng, step, target):
    names = [entry["name"] for entry in json.loads(run("list", target, "--json").stdout)["entries"]] or ["none"]
    is_container = target.endswith(".meg")
    kind = rng.choice(["add", "add", "add", "remove", "rename", "repack", "merge", "pack", "fix"])
    if kind == "add":
        file = new_atlas(rng, step) if is_container and rng.random() < 0.4 else new_file(rng, step)
        if target.endswith(".mega"):
            return ["add", target, file, "--at", "3,3"]
        folder = rng.choice(["Data/", "Data/", "Data/", "Art/"])
        return ["add", target, file, *(["--as", folder + os.path.basename(file)] if is_container else [])]
    if kind == "remove":
        return ["remove", target, rng.choice(names)]
    if kind == "rename":
        stem = rng.choice(["Data/", "XML/"]) * is_container + rng.choice(STEMS)
        return ["rename", target, rng.choice(names), stem + rng.choice([".tga", ".dds", ""])]
    if kind in ("merge", "pack"):
        source = os.path.dirname(new_file(rng, step))
        if kind == "pack":
            return ["pack", source, "-o", target, "--force"]
        other = f"other{step}" + os.path.splitext(target)[1]
        run("pack", source, "-o", other, code=None)
        return ["merge", target, other, "-o", target, "--force", "--prefer", "theirs"]
    return ["repack", target] if kind == "repack" else ["check", target, "--fix"]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("suffix", ["mtd", "meg", "zbd", "mtx", "mega", "dds", "tga"])
def test_what_check_finds_afterwards_was_said_at_the_time(suffix, seed):
    rng = random.Random(f"{suffix}{seed}")
    target = "t." + suffix
    write("start/Data/a.png", noise(*((128, 128) if suffix == "mega" else (8, 8))))
    run("pack", "start", "-o", target)
    before = reported(target)
    for step in range(30 if suffix in ("mtd", "meg") else 10):
        command = random_command(rng, step, target)
        done = run(*command, code=None)
        after = reported(target)
        for _, _, message in after - before:
            # Of a member that does not open, check gives the place of the fault too.
            assert message.split(": ")[-1] in done.stdout + done.stderr, command
        before = after


def test_a_trained_set_says_what_check_finds():
    write("start/color.png", noise(16, 16))
    said = run("pack", "start", "-o", "t.ntc", "--effort", "fast").stderr
    said += run("add", "t.ntc", write("color.png", noise(16, 16, 1)), "--effort", "fast").stderr
    assert "Replaced color" in said
    assert all(message in said for _, _, message in reported("t.ntc"))


TEXTURES = "mod/Data/Art/Textures/"


def random_command_in_mod(rng, step):
    kind = rng.choice(["atlas", "meg", "pack", "extract", "extract"])
    if kind in ("atlas", "meg"):
        return random_command(rng, step, TEXTURES + "MT_CommandBar.mtd" if kind == "atlas" else "mod/Data/Patch.meg")
    file = new_file(rng, step)
    name = TEXTURES + rng.choice(STEMS) + rng.choice([".dds", ".tga", ".png"])
    if kind == "pack":
        return ["pack", file, "-o", name, "--force"]
    return ["extract", file, "--force", *rng.choice([["-o", name], ["-o", name[:-3] + "dds", "--dds-format", "bc7"]])]


@pytest.mark.parametrize("seed", range(3))
def test_what_check_finds_in_a_mod_afterwards_was_said_at_the_time(seed):
    rng = random.Random(seed)
    icons = "".join(f"<Unit><Icon_Name>{stem}.tga</Icon_Name></Unit>\n" for stem in STEMS)
    write("mod/Data/XML/Units.xml", f"<Units>{icons}</Units>".encode())
    for stem in STEMS:
        write(f"start/{stem}.png", noise(8, 8))
    os.makedirs(TEXTURES)
    run("pack", "start", "-o", TEXTURES + "MT_CommandBar.mtd")
    run("pack", "start", "-o", "mod/Data/Patch.meg")

    def found():
        # The advice on a missing picture, after the semicolon, may change by itself.
        return {(file, entry, message.split(";")[0]) for file, entry, message in reported("mod")}

    before = found()
    for step in range(30):
        command = random_command_in_mod(rng, step)
        done = run(*command, code=None)
        after = found()
        for _, _, message in after - before:
            assert message.split(": ")[-1] in done.stdout + done.stderr, command
        before = after


def test_removing_a_sprite_that_the_mod_uses_names_the_use():
    write("mod/Data/XML/Units.xml", b"<Units><Unit><Icon_Name>a.tga</Icon_Name></Unit></Units>")
    write("start/a.png", noise(8, 8))
    write("start/b.png", noise(8, 8))
    os.makedirs(TEXTURES)
    run("pack", "start", "-o", TEXTURES + "MT_CommandBar.mtd")
    assert "warning" not in run("remove", TEXTURES + "MT_CommandBar.mtd", "B.TGA").stderr
    said = run("rename", TEXTURES + "MT_CommandBar.mtd", "A.TGA", "OTHER.TGA").stderr
    assert "Units.xml: the atlas has no icon a.tga" in said


def test_a_file_from_another_folder_of_a_mod_replaces_its_namesake_with_a_warning():
    write("start/Data/Art/Textures/a.txt", b"old")
    run("pack", "start", "-o", "t.meg")
    assert "lies in another folder" in run("add", "t.meg", os.path.abspath(write("x/Data/Text/a.txt", b"1"))).stderr
    assert "warning" not in run("add", "t.meg", os.path.abspath(write("x/a.txt", b"2"))).stderr


def test_a_damaged_picture_replaces_no_good_one_as_bytes():
    good = write("out/A.PNG", noise(8, 8)).read_bytes()
    write("cut.meg", meg_bytes([("A.PNG", good[:-60])]))
    assert "does not replace the good" in run("extract", "cut.meg", "-o", "out", "--force", code=1).stderr
    assert "are left" in refused("pack", write("cut.png", good[:-60]), "-o", "out/A.PNG", "--force")
    with open("out/A.PNG", "rb") as kept:
        assert kept.read() == good


@pytest.mark.parametrize("name", ["bar.tga", "barCompressed.dds"])
@pytest.mark.parametrize("command", ["pack", "extract"])
def test_writing_a_part_of_an_atlas_says_what_becomes_of_the_atlas(command, name):
    os.mkdir("out")
    run("pack", write("a.png", noise(8, 8)), "-o", "out/bar.mtd")
    said = run(command, write("small.png", noise(4, 4)), "-o", "out/" + name, "--force").stderr
    assert reported("out/bar.mtd") and all(message in said for _, _, message in reported("out/bar.mtd"))


def test_extracted_archives_and_the_mod_that_they_make_are_judged():
    run("pack", write("a.png", noise(8, 8)), "-o", "good.mtd")
    with open("good.mtd", "rb") as file:
        good = file.read()
    units = b"<Units><Unit><Icon_Name>gone.tga</Icon_Name></Unit></Units>"
    atlas = "DATA\\ART\\TEXTURES\\MT_COMMANDBAR.MTD"
    write("half.meg", meg_bytes([(atlas, good), ("DATA\\XML\\UNITS.XML", units)]))
    said = run("extract", "half.meg", "-o", "fresh").stderr
    assert len(reported("fresh")) > 1 and all(message in said for _, _, message in reported("fresh"))
    write("bad.meg", meg_bytes([(atlas, b"version https://git-lfs")]))
    assert "does not replace the good" in run("extract", "bad.meg", "-o", "fresh", "--force", code=1).stderr


def test_a_meg_in_a_mod_with_nothing_below_data():
    write("mod/Data/Art/Textures/a.tga", noise(4, 4))
    assert "no member lies below DATA" in run("pack", "mod/Data/Art/Textures", "-o", "mod/Data/a.meg").stderr
    assert "belongs below DATA" in run("pack", "mod/Data/Art", "-o", "b.meg").stderr


@not_under_wine("the limit is the system's")
@pytest.mark.parametrize("command", [["check"], ["list"], ["extract", "-o", "out"]])
def test_more_archives_than_may_be_open_at_once(command):
    os.mkdir("many")
    run("pack", write("a.png", noise(2, 2)), "-o", "many/0.mtd")
    for number in range(1, 400):
        for suffix in (".mtd", ".tga"):
            os.link("many/0" + suffix, f"many/{number}{suffix}")
    done = subprocess.run(["sh", "-c", 'ulimit -n 256; exec "$@"', "sh", CLI, command[0], "many", *command[1:]],
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "400" in done.stderr or done.stdout.count(".mtd") == 400
