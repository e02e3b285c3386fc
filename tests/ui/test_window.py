import os
import select
import shutil
import subprocess
from pathlib import Path

import pytest
from desktop import Desktop, wait_for
from PIL import Image, ImageChops
from modder_job import MAGENTA, add_icon_see_it_repack_and_save, follow_the_tutorial, make_mod
from support import BUILD, ROOT, SAMPLES, flat, make_atlas, meg_bytes, noise, pixels, read_atlas, read_mtd, run, write

HIGHLIGHT, SELECTED = (0x2F, 0x6F, 0xD0), (0xFF, 0xC5, 0x3D)
TREE, CENTRE = (0, 100, 265, 800), (280, 90, 1150, 700)


@pytest.fixture
def desktop(here):
    write(here / "home/CONFIG/Tessera/Tessera.conf", b"[window]\ntheme=light\n")
    result = Desktop(here / "home")
    yield result
    result.close()


@pytest.fixture(params=["generated", "real"])
def atlas(request):
    """Writes bar.mtd, and returns the name of a sprite that no other name contains."""
    if request.param == "generated":
        make_atlas("bar.mtd", **{f"icon_{i}": noise(40 + i, 40, i) for i in range(9)})
        return "ICON_4.TGA"
    for suffix in "mtd", "tga":
        shutil.copyfile(request.getfixturevalue("corpus") / f"mtd/atlas/MT_CommandBar.{suffix}", f"bar.{suffix}")
    return "BIG_I_BUTTON_ACCLIMATOR_CRUISER.TGA"


def pick(desktop, name):
    desktop.keys("ctrl+f")
    desktop.type(name.lower())
    desktop.keys("Return")
    desktop.until_still()


def drag_to_other_program(desktop, start):
    target = desktop.start("drop-target")
    wait_for(lambda: desktop.xdotool("search", "--onlyvisible", "--name", "drop-target"))
    desktop.xdotool("mousemove", *start, "mousedown", 1)
    for step in range(1, 6):
        desktop.xdotool("mousemove", start[0] + 8 * step, start[1], "sleep", 0.03)

    def has_entered():
        desktop.xdotool("mousemove", 1600, 200, "sleep", 0.05, "mousemove", 1610, 210, "sleep", 0.05)
        return select.select([target.stdout], [], [], 0)[0]

    wait_for(has_entered)
    desktop.until_still()
    desktop.xdotool("mouseup", 1)
    return [Path(line) for line in target.communicate(timeout=30)[0].decode().splitlines() if line != "entered"]


def test_an_entry_is_dragged_out_of_tree_viewer_and_gallery(desktop, atlas):
    expected = read_atlas("bar.mtd")[atlas]
    desktop.start("tessera", "bar.mtd")
    desktop.focus("^bar.mtd")
    pick(desktop, atlas)
    for box, colour, right, down in (TREE, HIGHLIGHT, 70, 8), (CENTRE, SELECTED, 9, 9), (CENTRE, HIGHLIGHT, 60, 30):
        if (box, colour) == (CENTRE, HIGHLIGHT):
            desktop.keys("F3")
        x, y = desktop.find(colour, box)
        file, = drag_to_other_program(desktop, (x + right, y + down))
        assert (file.name, pixels(file)) == (atlas[:-4] + ".png", expected)
        desktop.focus("^bar.mtd")


def test_hostile_names_are_dragged_as_separate_safe_files(desktop, here):
    make_atlas("bar.mtd", aaa=noise(9, 9, 1), bbb=noise(9, 9, 2), ccc=noise(9, 9, 3))
    data = (here / "bar.mtd").read_bytes()
    write("bar.mtd", data.replace(b"AAA.", b"CON.").replace(b"BBB.", b"con.").replace(b"CCC.", b"../."))
    desktop.start("tessera", "bar.mtd")
    desktop.focus("^bar.mtd")
    desktop.until_still()
    desktop.keys("F3", "ctrl+a")
    x, y = desktop.find(HIGHLIGHT, CENTRE)
    files = drag_to_other_program(desktop, (x + 30, y + 30))
    assert [pixels(file) for file in files] == [pixels(noise(9, 9, seed)) for seed in (1, 2, 3)]
    assert len({file.name.lower() for file in files}) == 3 and len({file.parent for file in files}) == 1
    assert os.stat(files[0].parents[2]).st_mode & 0o777 == 0o700


@pytest.mark.parametrize("source", ["generated", "real atlas", "real folder"])
def test_one_gesture_drags_out_all_1115_sprites(desktop, request, source):
    if source == "generated":
        opened = "bar.mtd"
        expected = make_atlas(opened, **{f"icon_{i}": noise(24, 24, i) for i in range(1115)}).values()
    elif source == "real atlas":
        opened = request.getfixturevalue("corpus") / "mtd/atlas/MT_CommandBar.mtd"
        expected = read_atlas(opened).values()
    else:
        opened = request.getfixturevalue("corpus") / "mtd/sprites"
        expected = [pixels(file) for file in opened.iterdir()]
    desktop.start("tessera", opened)
    desktop.focus(f"^{Path(opened).name}")
    desktop.until_still()
    desktop.keys(*["F3"] * (source != "real folder"), "ctrl+a")
    x, y = desktop.find(HIGHLIGHT, CENTRE)
    files = drag_to_other_program(desktop, (x + 30, y + 30))
    assert len(files) == 1115
    assert sorted(map(pixels, files)) == sorted(expected)


def test_add_rename_move_repack_save_and_reopen(desktop, atlas, here):
    expected = read_atlas("bar.mtd")
    expected["RENAMED.TGA"] = expected.pop(atlas)
    expected["ZZ_NEW.TGA"] = pixels(write("zz_new.png", noise(300, 500)))
    program = desktop.start("tessera", "bar.mtd")
    desktop.focus("^bar.mtd")

    def answer(keys, title, text):
        desktop.keys(keys)
        desktop.focus(title)
        desktop.type(text)
        if not text:
            desktop.until_still()
        desktop.keys("Return")
        desktop.focus(r"^bar.mtd\*")

    def save():
        desktop.keys("ctrl+s")
        desktop.focus("^bar.mtd ")
        return {record[0]: record[1:3] for record in read_mtd("bar.mtd")}

    pick(desktop, atlas)
    answer("F2", "^Rename", "renamed")
    desktop.keys("ctrl+f", "Escape")
    answer("ctrl+i", "^Import", str(here / "zz_new.png"))
    x, y = save()["ZZ_NEW.TGA"]
    pick(desktop, "zz_new")
    desktop.keys("2", "Down")
    desktop.focus(r"^bar.mtd\*")
    assert save()["ZZ_NEW.TGA"] == (x, y + 1)
    answer("ctrl+r", "^Repack", "")
    assert save()["ZZ_NEW.TGA"] != (x, y + 1)
    desktop.keys("ctrl+q")
    assert program.wait(30) == 0
    assert read_atlas("bar.mtd") == expected

    desktop.start("tessera", "bar.tga")
    desktop.focus("^bar.mtd")
    pick(desktop, "renamed")
    x, y = desktop.find(HIGHLIGHT, TREE)
    assert pixels(drag_to_other_program(desktop, (x + 70, y + 8))[0]) == expected["RENAMED.TGA"]


@pytest.mark.parametrize("factor", ["1", "1.5", "2"])
def test_the_viewer_is_sharp(desktop, factor):
    picture = noise(150, 100).convert("RGB")
    picture.putpixel((0, 0), (255, 1, 254))
    desktop.start("tessera", write("a.png", picture), QT_SCALE_FACTOR=factor)
    desktop.focus("^a.png")
    desktop.until_still()
    for key, scale in ("ctrl+0", 1), ("ctrl+equal", 2):
        desktop.keys(key)
        desktop.until_still()
        x, y = desktop.find((255, 1, 254), (int(275 * float(factor)), 0, 1920, 1200))
        seen = desktop.screen().crop((x, y, x + 150 * scale, y + 100 * scale))
        assert pixels(seen) == pixels(picture.resize(seen.size, Image.NEAREST))


def test_unsaved_edits_are_offered_back_after_a_crash(desktop, here):
    expected = make_atlas("bar.mtd", one=noise(9, 9, 1), two=noise(9, 9, 2))
    program = desktop.start("tessera", "bar.mtd")
    desktop.focus("^bar.mtd")
    pick(desktop, "one")
    desktop.keys("Delete")
    wait_for(lambda: list(here.glob("home/**/draft.json")) and not list(here.glob("home/**/*.tessera-save")))
    program.kill()
    program.wait()

    program = desktop.start("tessera")
    desktop.focus("^Question")
    desktop.keys("Return")
    desktop.focus(r"^bar.mtd\*")
    desktop.keys("ctrl+s")
    desktop.focus("^bar.mtd ")
    desktop.keys("ctrl+q")
    assert program.wait(30) == 0
    assert read_atlas("bar.mtd") == {"TWO.TGA": expected["TWO.TGA"]}
    assert not list(here.glob("home/**/draft.json"))


@pytest.mark.parametrize("release", ["1.0", "1.1"])
def test_the_settings_of_a_release(desktop, here, release):
    stored = Path(shutil.copy(ROOT / f"tests/release-{release}/Tessera.conf", here / "home/CONFIG/Tessera"))
    make_atlas("bar.mtd", one=noise(9, 9))
    program = desktop.start("tessera", "bar.mtd")
    desktop.focus("^bar.mtd ")
    desktop.until_still()
    assert "1500x777" in desktop.xdotool("getwindowfocus", "getwindowgeometry")
    # The tree is dark, and as wide as that release made it.
    assert desktop.screen().getpixel((290, 500)) == (0x1F, 0x1F, 0x23)
    # The dialog stores what it shows.
    desktop.keys("ctrl+comma")
    desktop.focus("^Preferences")
    desktop.keys("Return")
    desktop.focus("^bar.mtd ")
    desktop.keys("ctrl+q")
    assert program.wait(30) == 0
    kept = dict(line.split("=", 1) for line in stored.read_text().splitlines() if "=" in line)
    assert [kept[key] for key in ("theme", "cacheMiB", "externalEditor")] == ["dark", "512", "gimp"]
    assert kept["recent"] == f"{here.resolve()}/bar.mtd, /tmp/mod/a.mtd"


def test_the_gtk_dialog_lists_capitals_and_replaces_nothing_unasked(desktop, here):
    make_atlas("game/BAR.mtd", one=noise(9, 9))
    Path("game/BAR.mtd").rename("game/BAR.MTD")
    Path("game/BAR.tga").rename("game/Z.tga")
    write("other.mtd", b"keep")
    write(here / "home/CONFIG/Tessera/Tessera.conf", f"[files]\nlastFolder={here}/game\n".encode())
    desktop.start("tessera", QT_QPA_PLATFORMTHEME="gtk3", NO_AT_BRIDGE="1", GSETTINGS_BACKEND="memory")
    desktop.focus("^Tessera$")
    desktop.keys("ctrl+o")
    desktop.focus("^Open$")
    desktop.until_still()
    # The first row that the filter lets through.
    desktop.keys("Home", "Return")
    desktop.focus("^BAR.MTD")

    desktop.keys("ctrl+shift+s")
    desktop.focus("^Save As$")
    desktop.until_still()
    desktop.keys("ctrl+a")
    desktop.type(f"{here}/other")
    desktop.until_still()
    desktop.keys("Return")
    desktop.focus("^Question")
    desktop.keys("Escape")
    desktop.until_still()
    assert Path("other.mtd").read_bytes() == b"keep"


def test_an_icon_is_added_seen_on_the_bar_repacked_and_saved(desktop, here):
    make_mod(os.environ.get("TESSERA_CORPUS"))
    desktop.start("tessera", "mod")
    add_icon_see_it_repack_and_save(desktop, f"{here}/icon/i_button_new.png")


def test_the_tutorial(desktop):
    shutil.copytree(SAMPLES / "Game", "Game")
    desktop.start("tessera", "Game/Mods/Frontier")
    follow_the_tutorial(desktop)


@pytest.mark.parametrize("display", [{}, {"DISPLAY": "no-display"}])
def test_without_a_display_it_answers_or_says_what_is_missing(display):
    def start(*arguments):
        return subprocess.run([BUILD / "bin/tessera", *arguments], env=display | {"LC_ALL": "C.UTF-8"}, text=True,
                              capture_output=True, timeout=60)

    version, usage, window = start("--version"), start("--help"), start()
    assert version.returncode == 0 and version.stdout.split()[1] == run("--version").stdout.split()[1]
    assert usage.returncode == 0 and "FILE|FOLDER" in usage.stdout
    assert window.returncode == 1 and "connect to display" in window.stderr and window.stderr.count("\n") == 1


def test_after_an_edit_in_a_mod_with_problems_a_square_atlas_is_540_pixels_tall_on_a_small_screen(desktop, here):
    make_atlas("mod/Data/Art/Textures/MT_CommandBar.mtd", big=flat(1000, 1000, (*MAGENTA, 255)), small=noise(9, 9))
    write("mod/Data/XML/GameObjectFiles.xml", b"<Files><File>Units.xml</File></Files>")
    write("mod/Data/XML/Units.xml", b'<Units><Unit Name="A"><Icon_Name>missing.tga</Icon_Name></Unit></Units>')
    desktop.start("tessera", "mod")
    desktop.focus("— Tessera$")
    # What 1366x768 leaves beside a task bar and a frame.
    desktop.xdotool("getwindowfocus", "windowsize", "--sync", 1366, 705)
    desktop.until_still()
    desktop.keys("ctrl+p")
    desktop.focus("^Go to Entry")
    desktop.type("small")
    desktop.until_still()
    desktop.keys("Return")
    desktop.focus("^MT_CommandBar.mtd ")
    desktop.keys("Delete")
    desktop.focus(r"^MT_CommandBar.mtd\*")
    desktop.until_still()
    centre = desktop.screen().crop((350, 0, 1366, 705))
    others = ImageChops.difference(centre, Image.new("RGB", centre.size, MAGENTA)).convert("L")
    left, top, right, bottom = others.point(lambda value: value == 0).getbbox()
    assert bottom - top >= 540 * 1000 / 1024


def test_a_folder_is_dragged_out_of_a_meg_as_that_folder(desktop):
    write("a.meg", meg_bytes([("XML/A.XML", b"a"), ("XML/AI/B.XML", b"b"), ("ZZ.TXT", b"c")]))
    desktop.start("tessera", "a.meg")
    desktop.focus("^a.meg")
    desktop.until_still()
    desktop.keys("Home")
    x, y = desktop.find(HIGHLIGHT, CENTRE)
    folder, = drag_to_other_program(desktop, (x + 30, y + 30))
    assert (folder.name, (folder / "A.XML").read_bytes(), (folder / "AI/B.XML").read_bytes()) == ("XML", b"a", b"b")
