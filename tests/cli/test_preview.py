"""preview, on the sample mod and against screenshots of the game."""
import json
import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageStat
from support import SAMPLES, copy_real_mod, pixels, read_atlas, refused, run

MOD = "Game/Mods/Frontier"


@pytest.fixture(autouse=True)
def sample():
    shutil.copytree(SAMPLES / "Game", "Game")


def components(*arguments):
    return {each.pop("name"): each for each in json.loads(run("preview", *arguments, "--json").stdout)["components"]}


def test_icons_are_drawn_in_their_slots_on_a_picture_of_the_screen():
    arguments = MOD, "--screen", "1024x768", "--icons", "i_button_scout.tga", "--icons", "*_f*r.tga"
    assert "warning" not in run("preview", *arguments, "-o", "bar.png").stderr
    bar = Image.open("bar.png")
    assert bar.size == (1024, 768) and bar.getchannel("A").getbbox()[1] > 500
    places = components(*arguments)
    sprites = read_atlas(Path(MOD, "Data/Art/Textures/MT_CommandBar.mtd"))
    for slot, name in ("s_select_00", "I_BUTTON_SCOUT.TGA"), ("s_select_01", "I_BUTTON_FIGHTER.TGA"):
        x, y = round(places[slot]["x"]), 768 - round(places[slot]["y"])
        icon = Image.frombytes("RGBA", *sprites[name])
        assert pixels(bar.crop((x - 24, y - 24, x + 24, y + 24))) == pixels(icon.crop((8, 8, 56, 56)))
    assert [places[name]["shown"] for name in ("s_select_01", "s_select_02", "b_move")] == [True, False, True]
    assert list(components(MOD, "--bar", "galactic"))[0] == "b_Create_00"


def test_each_option_changes_the_picture():
    choices = [[], ["--variant", 1], ["--bar", "galactic"], *(["--state", s] for s in ("hover", "pressed", "disabled"))]
    seen = set()
    for choice in choices:
        run("preview", MOD, "-o", "bar.tga", "--force", *choice)
        seen.add(pixels("bar.tga"))
    assert len(seen) == len(choices) and Image.open("bar.tga").size == (1920, 1080)


def test_wrong_requests_are_refused():
    for wrong in ([], ["-o", "bar.jpg"], ["-o", "bar"], *(["--json", "--screen", s] for s in (
            "1920", "x", "0x0", "1920x1080x1", "99999x100", "99999999999x100"))):
        refused("preview", MOD, *wrong, code=2)
    assert "no variant 2, only 0, 1" in refused("preview", MOD, "--json", "--variant", 2)
    assert "nothing*" in refused("preview", MOD, "-o", "bar.png", "--icons", "nothing*")
    Path("bar.png").write_text("mine")
    assert "--force" in refused("preview", MOD, "-o", "bar.png")
    refused("preview", MOD, "-f", "-o", f"{MOD}/Data/Art/Textures/MT_CommandBar.tga")
    refused("preview", MOD, "-f", "-o", "Game/Data/Art/Textures/Hull.dds")
    assert "being read" in refused("preview", MOD, "-f", "-o", f"{MOD}/Data/Art/Textures/Dashboard_Blue.dds")


def test_without_a_shell_the_icons_stand_in_plain_slots():
    shutil.move(MOD, "alone")
    shell = Path("alone/Data/Art/Models/Tactical.alo")
    shell.write_bytes(shell.read_bytes()[:-3])
    assert "Tactical.alo: a chunk runs past" in refused("preview", "alone", "-o", "bar.png", "--icons", "*scout*")
    shell.unlink()
    message = refused("preview", "alone", "-o", "bar.png")
    assert "Tactical.alo was not found" in message and "--game" in message
    done = run("preview", "alone", "-o", "bar.png", "--icons", "*scout*", "--screen", "1024x768")
    assert "plain slots" in done.stderr
    assert Image.open("bar.png").crop((0, 600, 200, 768)).getbbox()[2] > 64


@pytest.mark.parametrize("bar, variant, shot",
                         [("tactical", 1, "tactical_rebel"), ("galactic", 2, "galactic_underworld")])
def test_the_bar_looks_as_in_the_game(corpus, bar, variant, shot):
    copy_real_mod(corpus, with_shells=True)
    game = Image.open(corpus / f"game/bar/shots/{shot}.png").convert("RGB")
    run("preview", "mod", "-o", "bar.png", "--bar", bar, "--variant", variant, "--screen", "%dx%d" % game.size)
    box = round(400 * game.height / 768), 0, *game.size
    ours = Image.open("bar.png").crop(box)
    opaque = ours.getchannel("A").point(lambda alpha: 255 * (alpha == 255))
    difference = ImageStat.Stat(ImageChops.difference(ours.convert("RGB"), game.crop(box)), opaque)
    assert difference.count[0] > 100_000
    assert sum(difference.mean) / 3 <= 6
