"""Started by `tests/wine zip`."""
import os
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest
from support import ROOT, meg_bytes, meg_members, noise, pixels, read_atlas, write

sys.path.insert(0, str(ROOT / "tests/ui"))
from desktop import Desktop, wait_for  # noqa: E402
from modder_job import add_icon_see_it_repack_and_save, follow_the_tutorial, make_mod  # noqa: E402


@pytest.fixture
def desktop(here):
    zipfile.ZipFile(os.environ["TESSERA_ZIP"]).extractall(here)
    (here / Path(os.environ["TESSERA_ZIP"]).stem).rename(here / "app")
    result = Desktop(here / "home")
    result.environment.update(WINEPREFIX=str(ROOT / "build-windows/wine"), WINEDEBUG="-all", LC_ALL="C.UTF-8",
                              WINEDLLOVERRIDES="mscoree,mshtml=")
    del result.environment["QT_QPA_PLATFORM"]
    # The drafts of a test that failed would be offered to the next.
    for drafts in list((ROOT / "build-windows/wine/drive_c/users").glob("*/AppData/Local/Tessera")):
        shutil.rmtree(drafts)
    yield result
    subprocess.run(["wineserver", "-k"], env=result.environment)
    result.close()


def wine(desktop, program, *arguments):
    done = subprocess.run(["wine", f"app/{program}.exe", *arguments], env=desktop.environment, capture_output=True,
                          text=True, errors="replace", timeout=1800)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_core_tests_pass(desktop):
    shutil.copy(ROOT / "build-windows/bin/core-tests.exe", "app")
    assert "All tests passed" in wine(desktop, "core-tests")


def test_the_command_line_runs_from_the_zip(desktop):
    wine(desktop, "tessera-cli", "pack", write("in/one.png", noise(5, 5)).parent, "-o", "a.mtd")
    assert read_atlas("a.mtd") == {"ONE.TGA": pixels(noise(5, 5))}


def test_the_window_opens_edits_and_saves_an_atlas(desktop):
    for suffix in "mtd", "tga":
        shutil.copy(f"app/samples/MT_CommandBar.{suffix}", f"bar.{suffix}")
    expected = read_atlas("bar.mtd")
    program = subprocess.Popen(["wine", "app/tessera.exe", "bar.mtd"], env=desktop.environment)
    for name in "I_PLANET_ARDEN.TGA", "I_PLANET_NOVA.TGA":
        desktop.focus("^bar.mtd ")
        desktop.until_still()
        desktop.keys("ctrl+f")
        desktop.type(name.lower())
        desktop.keys("Return", "Delete")
        desktop.focus(r"^bar.mtd\*")
        desktop.keys("ctrl+s")
        desktop.focus("^bar.mtd ")
        del expected[name]
        assert read_atlas("bar.mtd") == expected
        wait_for(lambda: not list(Path().glob(".*")))
    desktop.keys("ctrl+f", "Escape")
    time.sleep(1)
    desktop.screen().save(ROOT / "build-windows/wine.png")
    desktop.keys("ctrl+q")
    assert program.wait(30) == 0
    wait_for(lambda: not list(Path().glob(".*")))


def test_a_picture_that_was_looked_at_can_be_replaced(desktop):
    for name, seed in ("mod/a.png", 1), ("moved.png", 2), ("exported.png", 3):
        write(name, noise(600, 600, seed))
    desktop.programs.append(subprocess.Popen(["wine", "app/tessera.exe", "mod/a.png"], env=desktop.environment))
    desktop.focus("^a.png ")
    desktop.until_still()
    subprocess.run(["wine", "cmd", "/c", "move", "/Y", "moved.png", r"mod\a.png"], env=desktop.environment, check=True)
    assert pixels("mod/a.png") == pixels(noise(600, 600, 2))
    time.sleep(3)
    wine(desktop, "tessera-cli", "extract", "exported.png", "-o", "mod/a.png", "--force")
    assert pixels("mod/a.png") == pixels(noise(600, 600, 3))


def test_a_save_of_a_meg_leaves_nothing_beside_it_while_the_window_is_open(desktop):
    write("mod/a.meg", meg_bytes([("ONE.TXT", b"1"), ("TWO.TXT", b"2")]))
    desktop.programs.append(subprocess.Popen(["wine", "app/tessera.exe", "mod/a.meg"], env=desktop.environment))
    desktop.focus("^a.meg ")
    desktop.until_still()
    desktop.keys("ctrl+p")
    desktop.focus("^Go to Entry")
    desktop.type("one")
    desktop.keys("Return")
    desktop.focus("^a.meg ")
    desktop.keys("Delete")
    desktop.focus(r"^a.meg\*")
    desktop.keys("ctrl+s")
    desktop.focus("^a.meg ")
    assert meg_members("mod/a.meg") == {"TWO.TXT": b"2"}
    wait_for(lambda: os.listdir("mod") == ["a.meg"])


def test_an_external_editor_inherits_no_qt_variable(desktop, here):
    wine(desktop, "tessera-cli", "pack", write("in/one.png", noise(5, 5)).parent, "-o", "a.mtd")
    write("editor.bat", b'set > "%~dp0variables.part"\r\nmove "%~dp0variables.part" "%~dp0variables"\r\n')
    subprocess.run(["wine", "reg", "add", r"HKCU\Software\Tessera\Tessera\edit", "/f", "/v", "externalEditor", "/d",
                    f"Z:{here}/editor.bat"], env=desktop.environment, check=True)
    desktop.programs.append(subprocess.Popen(["wine", "app/tessera.exe", "a.mtd"], env=desktop.environment))
    desktop.focus("^a.mtd ")
    desktop.until_still()
    desktop.keys("ctrl+f")
    desktop.type("one")
    desktop.keys("Return", "F4")
    wait_for(Path("variables").exists)
    variables = Path("variables").read_text(errors="replace")
    assert "windir=" in variables.lower() and "QT_QPA" not in variables


def test_an_icon_is_added_seen_on_the_bar_repacked_and_saved(desktop, here):
    make_mod(os.environ.get("TESSERA_CORPUS"))
    desktop.programs.append(subprocess.Popen(["wine", "app/tessera.exe", "mod"], env=desktop.environment))
    add_icon_see_it_repack_and_save(desktop, f"Z:{here}/icon/i_button_new.png".replace("/", "\\"))
    desktop.screen().save(ROOT / "build-windows/wine-bar.png")


def test_files_without_paths_are_dropped_in_as_from_a_zip_in_explorer(desktop):
    wine(desktop, "tessera-cli", "pack", write("in/one.png", noise(5, 5)).parent, "-o", "a.mtd")
    write("two.png", noise(300, 200, 2))
    write("three.png", noise(7, 7, 3))
    subprocess.run(["x86_64-w64-mingw32-gcc-posix", "-municode", ROOT / "tests/ui/virtual_drag.c", "-o", "drag.exe",
                    "-lole32", "-lshlwapi", "-luuid"], check=True)
    desktop.programs.append(subprocess.Popen(["wine", "app/tessera.exe", "a.mtd"], env=desktop.environment))
    desktop.focus("^a.mtd ")
    desktop.until_still()
    source = subprocess.Popen(["wine", "drag.exe", "two.png", "three.png"], env=desktop.environment)
    desktop.programs.append(source)
    desktop.focus("^virtual-drag")
    desktop.xdotool("mousemove", 1700, 200, "sleep", 0.3, "mousedown", 1)
    for x in range(1700, 700, -100):
        desktop.xdotool("mousemove", x, 300, "sleep", 0.2)
    desktop.xdotool("mouseup", 1)
    assert source.wait(30) == 0
    desktop.focus(r"^a.mtd\*")
    # Wine gives the keyboard back only after a click.
    desktop.xdotool("click", 1)
    desktop.until_still()
    desktop.keys("ctrl+s")
    desktop.focus("^a.mtd ")
    assert read_atlas("a.mtd") == {"ONE.TGA": pixels(noise(5, 5)), "TWO.TGA": pixels("two.png"),
                                   "THREE.TGA": pixels("three.png")}


def test_the_tutorial_from_the_zip(desktop):
    shutil.copytree("app/samples/Game", "Game")
    desktop.programs.append(subprocess.Popen(["wine", "app/tessera.exe", "Game/Mods/Frontier"],
                                             env=desktop.environment))
    follow_the_tutorial(desktop)


def test_installing_opening_by_association_upgrading_and_uninstalling(desktop, here):
    desktop.environment["WINEPREFIX"] = str(here / "prefix")
    classes, settings = r"HKCU\Software\Classes", r"HKCU\Software\Tessera\Tessera\window"

    def windows(*command):
        # Not through pipes, which Wine's services would hold open.
        with open("said", "w+", errors="replace") as said:
            code = subprocess.run(["wine", *command], env=desktop.environment, stdout=said, timeout=300).returncode
            said.seek(0)
            return code, said.read()

    def registry(key):
        return windows("reg", "query", key)[1]

    shutil.copytree("app", "Tessera-1.2.9-windows-x64")
    write("Tessera-1.2.9-windows-x64/old.dll", b"")
    older = subprocess.check_output([ROOT / "packaging/windows/make-installer", "Tessera-1.2.9-windows-x64"], text=True)
    newer = os.environ["TESSERA_ZIP"].removesuffix(".zip") + "-setup.exe"
    windows("reg", "add", classes + r"\.meg", "/ve", "/d", "Other.Tool", "/f")
    windows("reg", "add", settings, "/v", "theme", "/d", "light", "/f")

    assert windows(older.strip(), "/S")[0] == 0
    installed, = Path("prefix/drive_c/users").glob("*/AppData/Local/Programs/Tessera")
    shortcut, = Path("prefix/drive_c/users").rglob("Tessera.lnk")
    assert "Other.Tool" in registry(classes + r"\.meg") and "Tessera" not in registry(classes + r"\.mtd")
    assert windows(older.strip(), "/S", "/ASSOCIATE")[0] == 0
    assert windows(newer, "/S")[0] == 0
    assert not (installed / "old.dll").exists() and (installed / "manual/docs/tutorial.html").exists()
    assert "1.2.9" not in registry(r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Tessera")

    shutil.copytree(installed / "samples/Game", "Game")
    program = subprocess.Popen(["wine", installed / "tessera.exe", "Game/Mods/Frontier"], env=desktop.environment)
    follow_the_tutorial(desktop)
    assert windows(newer, "/S")[0] != 0 and (installed / "Qt6Core.dll").exists()
    program.kill()
    subprocess.run(["wineserver", "-k"], env=desktop.environment)
    subprocess.run(["wineserver", "-w"], env=desktop.environment)

    write("my mod/a.meg", meg_bytes([("ONE.TXT", b"1")]))
    # Wine 8 reads a user's file types only from the machine's part of the registry.
    for key in ".meg", "Tessera.Archive":
        windows("reg", "copy", rf"{classes}\{key}", rf"HKLM\Software\Classes\{key}", "/s", "/f")
    desktop.programs.append(subprocess.Popen(["wine", "start", r"my mod\a.meg"], env=desktop.environment))
    desktop.focus("^a.meg ")
    desktop.keys("ctrl+q")
    subprocess.run(["wineserver", "-w"], env=desktop.environment, timeout=60)

    draft = write(installed.parents[1] / "Tessera/Tessera/drafts/1/0/draft.json", b"{}")
    own = write(installed / "samples/mine.png", b"mine")
    assert windows(installed / "uninstall.exe", "/S")[0] == 0
    wait_for(lambda: [path for path in installed.rglob("*") if path.is_file()] == [own])
    assert draft.exists() and "light" in registry(settings) and not shortcut.exists()
    assert "Other.Tool" in registry(classes + r"\.meg") and "Tessera" not in registry(classes + r"\.mtd")
