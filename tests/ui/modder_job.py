"""A modder's whole job in the real window, for any build of it."""
import shutil
from pathlib import Path

from desktop import wait_for
from support import SAMPLES, copy_real_mod, flat, pixels, read_atlas, read_mtd, write

MAGENTA = 255, 0, 255
RIGHT_OF_TREE = 450, 0, 1920, 1080


def make_mod(corpus):
    """The corpus's mod, or else the sample one, as the folder "mod"."""
    if corpus:
        copy_real_mod(Path(corpus), with_shells=True)
    else:
        shutil.copytree(SAMPLES / "Game/Mods/Frontier", "mod")


def answer(desktop, keys, title, text=""):
    desktop.keys(keys)
    desktop.focus(title)
    desktop.until_still()
    desktop.type(text)
    desktop.until_still()
    desktop.keys("Return")


def repack_and_save(desktop, atlas):
    answer(desktop, "ctrl+r", "^Repack")
    desktop.focus(r"^MT_CommandBar.mtd\*")
    desktop.until_still()
    desktop.keys("ctrl+s")
    desktop.focus("^MT_CommandBar.mtd ")
    wait_for(lambda: not list(atlas.parent.glob(".*")))


def follow_the_tutorial(desktop):
    """The window must be opening Game/Mods/Frontier, of a copy of the samples. It ends with the manual open."""
    atlas = Path("Game/Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd")
    sprites, places = read_atlas(atlas), read_mtd(atlas)
    desktop.focus("— Tessera$")
    desktop.until_still()
    answer(desktop, "ctrl+p", "^Go to Entry", "gunship")
    desktop.focus("— Tessera$")
    desktop.until_still()
    answer(desktop, "ctrl+k", "^Make Icon")
    desktop.focus(r"^MT_CommandBar.mtd\*")
    desktop.until_still()

    # The gunship's team colour is orange, and nothing else on the bar is. It is smaller there than in the atlas.
    def orange_on_screen():
        return sum(map(is_orange, desktop.screen().crop(RIGHT_OF_TREE).getdata()))

    in_atlas = orange_on_screen()
    desktop.keys("F9")
    wait_for(lambda: 5 < orange_on_screen() < in_atlas / 2)
    desktop.keys("F9")
    repack_and_save(desktop, atlas)

    saved = read_atlas(atlas)
    size, icon = saved.pop("I_BUTTON_GUNSHIP.TGA")
    assert saved == sprites and size == (50, 50) and not set(places) <= set(read_mtd(atlas))
    assert sum(map(is_orange, zip(icon[0::4], icon[1::4], icon[2::4]))) > 20
    desktop.keys("F1")
    desktop.focus("^Tessera Manual")


def is_orange(pixel):
    red, green, blue = pixel
    return red > 120 and 0.48 < green / red < 0.6 and blue / red < 0.25


def add_icon_see_it_repack_and_save(desktop, icon_path):
    """The window must be opening "mod". `icon_path` is how its file dialog spells icon/i_button_new.png."""
    atlas = Path("mod/Data/Art/Textures/MT_CommandBar.mtd")
    icon = flat(50, 50, (*MAGENTA, 255))
    write("icon/i_button_new.png", icon)
    expected, places = {**read_atlas(atlas), "I_BUTTON_NEW.TGA": pixels(icon)}, read_mtd(atlas)

    desktop.focus("— Tessera$")
    desktop.until_still()
    answer(desktop, "ctrl+p", "^Go to Entry", "MT_CommandBar.mtd")
    desktop.focus("^MT_CommandBar.mtd ")
    answer(desktop, "ctrl+i", "^Import$", icon_path)
    desktop.focus(r"^MT_CommandBar.mtd\*")
    desktop.until_still()
    in_atlas = desktop.find(MAGENTA, RIGHT_OF_TREE)
    desktop.keys("F9")
    wait_for(lambda: desktop.find(MAGENTA, RIGHT_OF_TREE) != in_atlas)
    desktop.until_still()
    repack_and_save(desktop, atlas)
    assert read_atlas(atlas) == expected
    assert not set(places) <= set(read_mtd(atlas))
