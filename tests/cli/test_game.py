import json
import shutil
from pathlib import Path

import pytest
from support import SAMPLES, copy_real_mod, make_atlas, names, native, noise, read_atlas, refused, run, snapshot, write
from test_manual import blocks, shell

ATLAS = "Data/Art/Textures/MT_CommandBar.mtd"
MOD, SUBMOD = "Game/Mods/Frontier", "Game/Mods/Frontier_Plus"


def result(*arguments, code=0):
    return json.loads(run(*arguments, "--json", code=code).stdout)


def errors(*arguments):
    return [p for p in result("check", *arguments, code=1)["problems"] if p["severity"] == "error"]


def outside(folder):
    return {name: data for name, data in snapshot(".").items() if not name.startswith(folder + "/")}


@pytest.fixture
def sample():
    shutil.copytree(SAMPLES / "Game", "Game")


@pytest.fixture
def real_mod(corpus):
    copy_real_mod(corpus)


def test_the_real_mod(real_mod, corpus):
    header, *expected = [line.split("\t") for line in (corpus / "game/ufocp.expected.tsv").read_text().splitlines()
                         if not line.startswith("#")]
    assert [[str(use[key]) for key in header] for use in result("uses", "mod")["uses"]] == expected
    report = result("check", "mod")
    assert [p["severity"] for p in report["problems"] if p["code"] == "missing-icon"] == ["note"] * 70
    assert [p["code"] for p in report["problems"] if p["code"] != "missing-icon"] == [
        "needs-base-game", "model-needs-base-game"]

    removed = ["i_button_command_bar_options.tga", "i_button_command_bar_filter_over.tga"]
    run("remove", f"mod/{ATLAS}", *removed)
    assert [(p["name"], len(p["uses"])) for p in errors("mod")] == [
        (name, sum(row[0].lower() == name for row in expected)) for name in removed]


def test_which_lists_every_hit_in_a_form_that_opens(sample):
    found = [native(hit["path"]) for hit in result("which", SUBMOD, "hull.tga")["found"]]
    assert [Path(path).resolve() for path in found] == [
        Path(layer, "Data/Art/Textures/Hull.dds").resolve() for layer in (MOD, "Game")]
    run("info", found[0])
    assert result("which", SUBMOD, "data\\xml\\units.xml")["found"][0]["path"].endswith("Config.meg/DATA/XML/UNITS.XML")
    assert result("which", SUBMOD, "Data/XML/None.xml", code=1) == {"found": []}
    assert "Parent: Frontier" in run("which", SUBMOD, ATLAS).stderr


def test_the_chain_can_be_named(sample):
    shutil.move(SUBMOD, "sub")
    assert "modinfo.json:4" in run("uses", "sub").stderr
    found = result("which", "--parent", MOD, "sub", ATLAS, "--game", "Game")["found"]
    assert [native(hit["path"]) for hit in found] == [f"{layer}/{ATLAS}" for layer in ("sub", MOD, "Game")]
    assert "no such folder" in refused("uses", "sub", "--parent", "absent")
    assert "no Data" in refused("check", "sub", "--game", ".")


def test_uses_need_no_image(sample):
    for image in Path("Game").rglob("MT_CommandBar.tga"):
        image.unlink()
    uses = result("uses", SUBMOD, "*frig*", "hull")["uses"]
    assert [(u["file"], u["line"], u["tag"], u["verdict"]) for u in uses] == [
        ("Data/XML/Frontier_Units.xml", 10, "Icon_Name", "missing"),
        ("Data/Art/Models/Scout.alo", 0, "model", "texture-file")]
    assert result("uses", SUBMOD, "--unreferenced")["unreferenced"] == [
        "I_BUTTON_ADMIRAL_OLD.TGA", "I_BUTTON_CORVETTE.TGA"]


def test_fix_copies_a_lost_sprite_and_leaves_the_rest(sample):
    assert [(p["name"], p.get("suggestion"), p["fixable"]) for p in errors(SUBMOD)] == [
        ("i_button_corvete.tga", "I_BUTTON_CORVETTE.TGA", False), ("i_button_frigate.tga", None, True),
        ("i_button_gunship.tga", None, False)]
    before, sprites = outside(SUBMOD), read_atlas(f"{SUBMOD}/{ATLAS}")
    assert [p["name"] for p in result("check", SUBMOD, "--fix", code=1)["fixed"]] == ["i_button_frigate.tga"]
    sprites["I_BUTTON_FRIGATE.TGA"] = read_atlas(f"{MOD}/{ATLAS}")["I_BUTTON_FRIGATE.TGA"]
    assert read_atlas(f"{SUBMOD}/{ATLAS}") == sprites
    assert outside(SUBMOD) == before and len(errors(SUBMOD)) == 2


@pytest.mark.parametrize("arguments", [[SUBMOD], [f"{MOD}/{ATLAS}", "--xml", SUBMOD]])
def test_fix_writes_a_parents_atlas_into_the_mod(sample, arguments):
    shutil.rmtree(f"{SUBMOD}/Data/Art")
    run("remove", f"{MOD}/{ATLAS}", "I_BUTTON_SCOUT.TGA")
    before = outside(SUBMOD)
    run("check", *arguments, "--fix", code=1)
    assert "I_BUTTON_SCOUT.TGA" in names(f"{SUBMOD}/{ATLAS}") and outside(SUBMOD) == before


def test_fix_never_writes_into_the_game(sample):
    directory = Path("Game", ATLAS)
    write(directory, directory.read_bytes().replace(b"I_BAR", b"i_bar"))
    shutil.rmtree(f"{SUBMOD}/Data/Art")
    Path(SUBMOD, "Data/Art").symlink_to(Path("Game/Data/Art").resolve())
    before = snapshot("Game/Data")
    for folder in SUBMOD, "Game":
        assert "[not-repaired]" in run("check", folder, "--fix", code=1).stdout
        assert snapshot("Game/Data") == before


def test_a_plain_folder_of_xml_and_another_game():
    make_atlas("a.mtd", here=noise(1, 1))
    write("xml/deep/a.xml", b"<R><U><Icon_Name>gone.tga</Icon_Name></U></R>")
    assert [p["name"] for p in errors("a.mtd", "--xml", "xml")] == [p["name"] for p in errors(".")] == ["gone.tga"]
    Path("empty").mkdir()
    assert [p["code"] for p in result("check", "a.mtd", "--xml", "empty")["problems"]] == ["no-xml"]
    write("ccmod.json", b"{}")
    assert result("check", ".")["problems"] == []
    assert "another game" in refused("uses", ".")


@pytest.mark.parametrize("page", ["tasks/find-missing-icons.md", "tasks/update-a-submod.md"])
def test_the_examples(page, here):
    shutil.copytree(SAMPLES, here, dirs_exist_ok=True)
    assert blocks(page)
    for example in blocks(page):
        shell(example)
