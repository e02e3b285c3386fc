import csv
import json
import re
import shutil

import pytest
from PIL import Image
from support import SAMPLES, meg_bytes, pixels, read_atlas, run, write

MOD = SAMPLES / "Game/Mods/Frontier"
SHIP = MOD / "Data/Art/Models/Gunship.alo"


def renders(*arguments):
    return {row["name"]: row for row in json.loads(run("render", *arguments, "--json").stdout)["renders"]}


def outline(path):
    image = Image.open(path).convert("RGBA")
    return image.crop(image.getchannel("A").point(lambda alpha: 255 * (alpha >= 128)).getbbox()).resize((128, 128))


def test_a_unit_has_its_hull_and_its_hardpoints():
    hull, turret = (renders(SHIP.with_name(name))[name] for name in ("Gunship.alo", "Gunship_Turret.alo"))
    unit = renders(MOD, "gunship")["Gunship"]
    assert unit["triangles"] == hull["triangles"] + 2 * turret["triangles"]
    assert (unit["model"], unit["missing"]) == ("Gunship.alo", [])
    assert unit["textures"] == ["Engine_Glow.tga", "Gunship.tga", "Gunship_Normal.tga"]


def test_the_picture_does_not_depend_on_the_number_of_threads():
    for jobs in 1, 5:
        run("-j", jobs, "render", MOD, "Gunship", "-o", f"{jobs}.png", "--size", "300x200")
    assert pixels("1.png") == pixels("5.png") and pixels("1.png")[0] == (300, 200)


def test_a_faction_gives_its_colour_and_flat_gives_none():
    for name, flags in {"a": ["--team", "raiders"], "b": ["--team", "210,40,50"], "c": [],
                        "d": ["--flat"], "e": ["--flat", "--team", "0,255,0"]}.items():
        run("render", MOD, "Gunship", "-o", f"{name}.png", "--size", "64x64", *flags)
    assert pixels("a.png") == pixels("b.png") != pixels("c.png") != pixels("d.png") == pixels("e.png")


def test_missing_icons_go_into_the_atlas_and_mend_the_problem():
    shutil.copytree(SAMPLES / "Game", "Game")
    run("render", "Game/Mods/Frontier", "--missing-icons", "-o", "icons")
    run("add", "Game/Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd", "icons")
    icon = read_atlas("Game/Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd")["I_BUTTON_GUNSHIP.TGA"]
    assert icon == pixels("icons/i_button_gunship.png") and icon[0] == (50, 50)
    assert renders("Game/Mods/Frontier", "--missing-icons") == {}


@pytest.mark.parametrize("model, textures", [("a/Models/", "a/textures/"), ("a/", "a/"), ("a.meg/", None)])
def test_a_lone_model_finds_its_textures_nearby(model, textures):
    paint = (MOD / "Data/Art/Textures/Gunship.dds").read_bytes()
    if textures:
        write(model + "SHIP.ALO", SHIP.read_bytes())
        write(textures + "GUNSHIP.DDS", paint)
    else:
        write("a.meg", meg_bytes([("ART\\MODELS\\SHIP.ALO", SHIP.read_bytes()), ("ART\\TEXTURES\\GUNSHIP.DDS", paint)]))
        model += "art/models/"
    row, = renders(model + "SHIP.ALO").values()
    assert sorted(row["missing"]) == ["Engine_Glow.tga", "Gunship_Normal.tga"]


@pytest.mark.parametrize("arguments, code, words", [
    ([MOD], 2, "-o"), ([MOD, "Nobody", "--json"], 1, "Nobody"), ([SHIP, "--json", "--camera", "1"], 2, "--camera"),
    ([SHIP, "--json", "--size", "0x5"], 2, "--size"), ([MOD, "--json", "--team", "Pirates"], 1, "Raiders"),
    (["cut.alo", "-o", "a.png"], 1, "cut.alo"), (["absent.alo", "--json"], 1, "absent.alo")])
def test_what_is_wrong_is_named(arguments, code, words):
    write("cut.alo", SHIP.read_bytes()[:-9])
    assert words in run("render", *arguments, code=code).stderr


def test_check_warns_of_a_model_that_no_layer_has_and_still_succeeds():
    write("Game/Data/XML/GameObjectFiles.xml", b"<F><File>U.xml</File></F>")
    write("Game/sweaw.exe", b"")
    write("Game/Mods/M/Data/XML/U.xml", b'<U>\n<Unit Name="A">\n<Land_Model_Name>gone</Land_Model_Name></Unit></U>')
    assert re.search(r"U.xml:3.*no model gone", run("check", "Game/Mods/M").stdout)


def test_real_models_have_the_rows_of_the_table(corpus):
    for row in csv.DictReader((corpus / "models/expected.tsv").open(), delimiter="\t"):
        found, = renders(corpus / "models/fleet/Data/Art/Models" / row["model"]).values()
        bounds = [float(value) for value in list(row.values())[2:8] if value]
        assert found["triangles"] == int(row["triangles"]), row["model"]
        assert (found["bounds"] or []) == pytest.approx(bounds, abs=0.0021), row["model"]
        assert ";".join(found["textures"]).lower() == (row["textures"] or "").lower(), row["model"]


def test_real_units_have_the_triangles_that_their_comments_give(corpus):
    found = renders(corpus / "models/fleet")
    xml = "".join(path.read_text() for path in (corpus / "models/fleet/Data/XML").iterdir())
    stated = re.findall(r'<!-- (\d+) triangles[^>]*>\s*<\w+ Name="([^"]+)"', xml)
    assert len(stated) == 13
    assert {name: found[name]["triangles"] for _, name in stated} == {name: int(count) for count, name in stated}
    for group, member in [("AAT_Company", "AAT"), ("TIE_Squadron", "TIE_Fighter"), ("A_Wing_Green", "A_Wing"),
                          ("Rogue_Squadron_Space", "RA_X-Wing")]:
        assert found[group]["model"] == found[member]["model"]
    assert found["Stock_Ship"]["missing"] == ["EV_StarDestroyer.ALO"]


def test_real_models_look_as_blender_draws_them(corpus):
    pictures = sorted((corpus / "models/renders").iterdir())
    assert len(pictures) == 15
    for picture in pictures:
        run("render", corpus / "models/fleet/Data/Art/Models" / f"{picture.stem}.ALO", "--flat", "--camera", "45,26.33",
            "-o", picture.name)
        pairs = list(zip(outline(picture.name).getdata(), outline(picture).getdata()))
        both = [(a, b) for a, b in pairs if a[3] >= 128 and b[3] >= 128]
        overlap = len(both) / sum(a[3] >= 128 or b[3] >= 128 for a, b in pairs)
        difference = sum(abs(a[i] - b[i]) for a, b in both for i in range(3)) / (3 * len(both))
        print(picture.stem, round(overlap, 3), round(difference, 1))
        assert overlap >= 0.9 and difference <= 14, picture.stem
