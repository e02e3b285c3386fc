"""Whatever check reports after a command, and did not report before it, the command said."""
import json
import os
import random
import struct

import pytest
from support import noise, run, write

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
