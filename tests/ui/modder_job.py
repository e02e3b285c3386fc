"""A modder's whole job in the real window, for any build of it."""
import shutil
from pathlib import Path

from desktop import wait_for
from support import SAMPLES, copy_real_mod, flat, pixels, read_atlas, read_mtd, write

MAGENTA = 255, 0, 255


def make_mod(corpus):
    """The corpus's mod, or else the sample one, as the folder "mod"."""
    if corpus:
        copy_real_mod(Path(corpus), with_shells=True)
    else:
        shutil.copytree(SAMPLES / "Game/Mods/Frontier", "mod")


def add_icon_see_it_repack_and_save(desktop, icon_path):
    """The window must be opening "mod". `icon_path` is how its file dialog spells icon/i_button_new.png."""
    atlas = Path("mod/Data/Art/Textures/MT_CommandBar.mtd")
    icon = flat(50, 50, (*MAGENTA, 255))
    write("icon/i_button_new.png", icon)
    expected, places = {**read_atlas(atlas), "I_BUTTON_NEW.TGA": pixels(icon)}, read_mtd(atlas)

    def answer(keys, title, text=""):
        desktop.keys(keys)
        desktop.focus(title)
        desktop.until_still()
        desktop.type(text)
        desktop.until_still()
        desktop.keys("Return")

    desktop.focus("— Tessera$")
    desktop.until_still()
    answer("ctrl+p", "^Go to Entry", "MT_CommandBar.mtd")
    desktop.focus("^MT_CommandBar.mtd ")
    answer("ctrl+i", "^Import$", icon_path)
    desktop.focus(r"^MT_CommandBar.mtd\*")
    desktop.until_still()
    right_of_tree = 450, 0, 1920, 1080
    in_atlas = desktop.find(MAGENTA, right_of_tree)
    desktop.keys("F9")
    wait_for(lambda: desktop.find(MAGENTA, right_of_tree) != in_atlas)
    desktop.until_still()
    answer("ctrl+r", "^Repack")
    desktop.focus(r"^MT_CommandBar.mtd\*")
    desktop.until_still()
    desktop.keys("ctrl+s")
    desktop.focus("^MT_CommandBar.mtd ")
    wait_for(lambda: not list(atlas.parent.glob(".*")))
    assert read_atlas(atlas) == expected
    assert not set(places) <= set(read_mtd(atlas))
