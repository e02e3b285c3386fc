"""What only the Windows build has to get right. tests/wine runs these."""
import os
import pty
import subprocess
from pathlib import Path

import pytest
from support import (BUILD, WINE, make_atlas, meg_bytes, meg_members, names, noise, pixels, read_atlas, refused, run,
                     snapshot, write)

pytestmark = pytest.mark.skipif(not WINE, reason="needs the Windows build; tests/wine runs it")


def on_drive(path):
    return "Z:" + str(path).replace("/", "\\")


def beside_neighbour(mode, subject, arguments, **streams):
    command = f'"{on_drive(BUILD)}\\bin\\tessera-cli.exe" {arguments}'
    return subprocess.run([WINE, BUILD / "bin/neighbour.exe", mode, subject, command], timeout=120,
                          **(streams or {"capture_output": True, "text": True}))


@pytest.fixture
def share(here):
    """Serves the test's folder as \\\\server\\share. Wine maps that to a local link, so no network is used."""
    link = Path(os.environ["WINEPREFIX"], "dosdevices/unc/server/share")
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(here)
    yield
    link.unlink()


@pytest.fixture(params=["Z:{}", "\\\\?\\Z:{}", "\\\\server\\share", "//server/share", "\\\\?\\UNC\\server\\share"])
def root(request, here, share, monkeypatch):
    """The test's folder, spelt in one of Windows' ways. The current drive is C:, where a lost root would lead."""
    drive = Path(os.environ["WINEPREFIX"], "drive_c")
    before = set(drive.iterdir())
    monkeypatch.chdir(drive)
    yield request.param.format(on_drive(here)[2:])
    assert set(drive.iterdir()) == before


def test_packing_over_an_atlas_in_another_case_replaces_that_atlas():
    make_atlas("mt_commandbar.mtd", old=noise(2, 2))
    write("s/new.png", noise(3, 3))
    assert "--force" in refused("pack", "s", "-o", "MT_CommandBar.mtd")
    assert "warning" not in run("pack", "s", "-o", "MT_CommandBar.mtd", "-f").stderr
    assert sorted(path.name for path in Path().glob("*.???")) == ["mt_commandbar.mtd", "mt_commandbar.tga"]
    assert read_atlas("mt_commandbar.mtd") == {"NEW.TGA": pixels(noise(3, 3))}


@pytest.mark.parametrize("target", ["g\\icon.mtd", "G\\Icon.MTD", "g\\..\\g\\icon.mtd"])
def test_a_source_in_another_case_is_not_overwritten(target):
    write("g/ICON.TGA", noise(2, 2))
    assert "being read" in refused("pack", "g", "-o", target, "-f")
    assert "being read" in refused("extract", "g\\icon.tga", "--level", 1, "-o", "G\\Icon.tga", "-f")


def test_saves_and_exports_keep_the_spelling_on_disk():
    sprites = make_atlas("MT_CommandBar.mtd", one=noise(2, 2))
    Path("MT_CommandBar.tga").rename("mt_COMMANDBAR.Tga")
    write("Patch.MEG", meg_bytes([("A", b"a"), ("B", b"b")]))
    write("Out/One.PNG", b"old")
    sprites["TWO.TGA"] = pixels(write("two.png", noise(9, 9)))
    before = snapshot(".").keys()
    run("add", "mt_commandbar.MTD", "TWO.PNG")
    run("remove", "patch.meg", "A")
    run("extract", "MT_COMMANDBAR.MTD", "one", "-o", "OUT", "--force")
    assert snapshot(".").keys() == before
    assert read_atlas("MT_CommandBar.mtd", "mt_COMMANDBAR.Tga") == sprites
    assert meg_members("Patch.MEG") == {"B": b"b"} and pixels("Out/One.PNG") == sprites["ONE.TGA"]


@pytest.mark.parametrize("below", ["", "/" + "/".join(["a folder with a long name " + "x" * 40] * 5)],
                         ids=["short", "past MAX_PATH"])
def test_every_kind_of_root(root, below, here):
    local, far = Path(f"{here}{below}"), root + below.replace("/", "\\")
    sprites = {"ONE.TGA": pixels(write(local / "in/sub/one.png", noise(2, 2))),
               "TWO.TGA": pixels(write(local / "two.png", noise(9, 3)))}
    (local / "mod").mkdir()
    run("pack", f"{far}\\in", "-o", f"{far}\\mod\\a.mtd")
    run("pack", f"{far}\\mod", "-o", f"{far}\\a.meg")
    run("add", f"{far}\\a.meg\\a.mtd", f"{far}\\tw?.png")
    run("extract", f"{far}\\a.meg\\a.mtd", "-o", f"{far}\\new\\out")
    assert {f"{name}.TGA": pixels(local / f"new/out/{name}.png") for name in ("ONE", "TWO")} == sprites
    run("add", f"{far}\\mod\\a.mtd", f"{far}\\two.png")
    assert read_atlas(local / "mod/a.mtd") == sprites
    run("add", f"{far}\\a.meg", f"{far}\\two.png")
    assert sorted(meg_members(local / "a.meg")) == ["A.MTD", "A.TGA", "TWO.PNG"]
    run("extract", f"{far}\\mod\\a.mtd", "-o", f"{far}\\a.zip")
    run("pack", f"{far}\\a.zip", "-o", f"{far}\\b.mtd")
    assert read_atlas(local / "b.mtd") == sprites
    assert "0 errors" in run("check", far).stderr
    assert "in/sub/one.png" in names(far)
    assert not list(here.rglob(".*"))


def test_a_source_is_known_under_another_root(root, here):
    source = write(here / "g/icon.tga", noise(2, 2)).read_bytes()
    assert "being read" in run("pack", on_drive(here / "g"), "-o", f"{root}\\g\\icon.mtd", "-f", code=1).stderr
    assert snapshot(here) == {"g/icon.tga": source}


def test_paths_outside_ascii():
    write("môd 模组/one.png", noise(5, 5))
    run("pack", "môd 模组", "-o", "Ж é.mtd")
    run("add", "ж É.mtd", write("日本/two.png", noise(30, 3)))
    assert "Ж é.mtd" in run("info", "Ж é.tga").stdout
    run("extract", "Ж é.mtd", "-o", "выход")
    assert read_atlas("Ж é.mtd") == {"ONE.TGA": pixels("выход/ONE.png"), "TWO.TGA": pixels(noise(30, 3))}


@pytest.mark.parametrize("command", ["extract a.tga -o . --force", "extract a.tga -o a.png --force",
                                     "pack a.tga -o a.png --force"])
def test_a_file_that_is_open_elsewhere_is_waited_for(command):
    write("a.tga", noise(2, 2))
    write("a.png", b"old")
    before = snapshot(".")
    held = beside_neighbour("hold", "a.png", command)
    assert held.returncode == 1 and "a.png" in held.stderr and snapshot(".") == before
    released = beside_neighbour("hold-briefly", "a.png", command)
    assert released.returncode == 0, released.stderr
    assert pixels("a.png") == pixels("a.tga") and snapshot(".").keys() == before.keys()


@pytest.mark.parametrize("command, code", [("--version", 0), ("info é.mtd", 1), ("fly", 2)])
def test_the_console_gets_its_code_page_back(command, code):
    # Wine gives a console only to a program on a terminal.
    ours, terminal = pty.openpty()
    try:
        done = beside_neighbour("console", "850", command, stdin=terminal, stdout=terminal, stderr=terminal)
    finally:
        os.close(terminal)
        os.close(ours)
    assert (done.returncode, Path("page.txt").read_text()) == (code, "850")
