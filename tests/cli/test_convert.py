import json
import shutil
import struct
from pathlib import Path

import pytest
from PIL import Image, ImageOps
from support import (SAMPLES, dds_levels, distance, entries, flat, make_atlas, meg_bytes, meg_members, noise,
                     not_under_wine, pixels, refused, run, snapshot, write)


def smooth(side, seed=0, alpha=False):
    image = noise(4, 4, seed).convert("RGB").resize((side, side), Image.BICUBIC).convert("RGBA")
    if alpha:
        image.putalpha(Image.linear_gradient("L").resize((side, side)))
    return image


def texture(path, image, *options):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    run("pack", write("source.png", image), "-o", path, *options)
    Path("source.png").unlink()
    return Path(path).read_bytes()


def code(data):
    return data[84:88].rstrip(b"\0")


def halves(data, start):
    """Of each DXT5 block, the alpha from 0 or the colour from 8."""
    return [data[at:at + 8] for at in range(128 + start, len(data), 16)]


def test_auto_picks_by_alpha_and_size_and_reports_the_bytes():
    for name, image in {"solid": smooth(64), "soft": smooth(64, alpha=True), "odd": smooth(30)}.items():
        write(f"in/{name}.tga", image)
    before = sum(map(len, snapshot("in").values()))
    planned = run("convert", "in", "--format", "dds", "--dry-run", "--json").stdout
    assert sorted(snapshot("in")) == ["odd.tga", "soft.tga", "solid.tga"]
    assert run("convert", "in", "--format", "dds", "--json").stdout == planned
    files = snapshot("in")
    assert {name: code(data) for name, data in files.items()} == {
        "solid.dds": b"DXT1", "soft.dds": b"DXT5", "odd.dds": b""}
    assert len(dds_levels(files["soft.dds"])) == 7 and distance("in/soft.dds", smooth(64, alpha=True)) < 24
    report = json.loads(planned)
    assert (report["bytes_before"], report["bytes_after"]) == (before, sum(map(len, files.values())))
    assert "Converted 0 of 3" in run("convert", "in", "--dds-format", "auto").stdout and snapshot("in") == files


def test_halving_takes_the_stored_mips_and_keeps_names_and_other_members():
    old = texture("a.dds", smooth(64), "--dds-format", "dxt3")
    write("m/a.meg", meg_bytes([("A.DDS", old), ("B.TGA", write("b.tga", smooth(64)).read_bytes()), ("C.TXT", b"c")]))
    write("m/small.dds", texture("small.dds", smooth(8), "--dds-format", "dxt1"))
    write("m/d.png", flat(100, 40, "red"))
    run("convert", "m", "--max-side", 16)
    members = meg_members("m/a.meg")
    assert members["A.DDS"][128:] == old[128 + 4096 + 1024:] and code(members["A.DDS"]) == b"DXT3"
    assert distance(write("out.tga", members["B.TGA"]), smooth(64).reduce(4)) <= 1 and members["C.TXT"] == b"c"
    assert pixels("m/d.png") == pixels(flat(12, 5, "red"))
    assert Path("m/small.dds").read_bytes() == Path("small.dds").read_bytes()


@pytest.mark.parametrize("target", [["a.meg", "b.tga"], ["a.meg/B.TGA"]])
def test_one_member_is_converted(target):
    tga = write("b.tga", smooth(16)).read_bytes()
    write("a.meg", meg_bytes([("A.TGA", tga), ("B.TGA", tga)]))
    run("convert", *target, "--format", "dds", "--dds-format", "dxt5", "--no-mips")
    members = meg_members("a.meg")
    assert sorted(members) == ["A.TGA", "B.DDS"] and members["A.TGA"] == tga and len(members["B.DDS"]) == 128 + 256


def test_mips_are_added_and_the_first_level_keeps_its_bytes():
    old = texture("a.dds", smooth(32), "--dds-format", "dxt5", "--no-mips")
    run("convert", "a.dds", "--mips")
    new = Path("a.dds").read_bytes()
    assert new[128:len(old)] == old[128:] and len(dds_levels(new)) == 6


def test_one_damaged_picture_stops_all():
    write("in/a.tga", smooth(16))
    write("in/b.tga", write("b.tga", smooth(16)).read_bytes()[:100])
    assert "b.tga" in refused("convert", "in", "--half")
    assert "say what to change" in refused("convert", "in", code=2)


def test_an_atlas_image_and_a_tga_whose_dds_exists_are_passed_over():
    Path("in").mkdir()
    make_atlas(Path("in/bar.mtd"), a=smooth(40))
    shutil.rmtree("in/bar.mtd.sprites")
    write("in/twin.tga", smooth(16))
    texture("in/twin.dds", smooth(16, 1))
    before = snapshot("in")
    said = run("convert", "in", "--format", "dds").stderr
    assert snapshot("in") == before and "image of an atlas" in said and "twin.dds is taken" in said
    run("convert", "in/bar.mtd", "--half")
    assert [(row["width"], row["height"]) for row in entries("in/bar.mtd")] == [(20, 20)]


def test_alpha_and_colour_are_replaced_apart_in_every_mip():
    old = texture("a.dds", smooth(32, alpha=True), "--dds-format", "dxt5", "--mask-alpha")
    run("add", "a.dds", write("new.png", Image.new("RGB", (32, 32), "blue")), "--keep-alpha", "--mask-alpha")
    painted = Path("a.dds").read_bytes()
    assert halves(painted, 0) == halves(old, 0)
    assert pixels(Image.open("a.dds").convert("RGB")) == pixels(flat(32, 32, "blue"))
    run("add", "a.dds", write("mask.png", Image.new("L", (32, 32), 77)), "--as-alpha")
    masked = Path("a.dds").read_bytes()
    assert halves(masked, 8) == halves(painted, 8)
    assert all(level.getchannel("A").getextrema() == (77, 77) for level in dds_levels(masked))


@pytest.mark.parametrize("route", ["add", "pack", "extract", "convert"])
def test_the_shader_says_that_alpha_is_team_colour(route):
    shutil.copytree(SAMPLES / "Game", "Game")
    target = Path("Game/Mods/Frontier/Data/Art/Textures/Gunship.dds")
    image = flat(64, 64, (200, 120, 40, 0))
    image.paste((200, 120, 40, 255), (0, 0, 64, 32))
    write("Gunship.png", image)
    if route == "convert":
        write(target, texture("plain.dds", image))
    run(*{"add": ["add", target, "Gunship.png"], "convert": ["convert", target]}.get(
        route, [route, "Gunship.png", "-o", target, "--force"]), "--dds-format", "dxt1")
    assert distance(Image.open(target).convert("RGB"), image.convert("RGB")) < 4
    assert Image.open(write("outside.dds", texture("b.dds", image, "--dds-format", "dxt1"))).getpixel((0, 63))[0] == 0


def test_mips_and_halves_of_a_normal_map_keep_unit_length():
    ridges = Image.frombytes("RGB", (16, 16), bytes([204, 128, 230, 51, 128, 230]) * 128)
    assert texture("a.dds", ridges)[128 + 1024:][:3] in (bytes([255, 128, 127]), bytes([255, 128, 128]))
    run("convert", write("b.png", ridges), "--half")
    assert distance("b.png", flat(8, 8, (128, 128, 255))) <= 1


def test_srgb_is_halved_in_linear_light():
    stripes = Image.frombytes("L", (16, 16), b"\0\xff" * 128).convert("RGBA")
    header = struct.pack("<4s7I44x2I4s5I2I12x5I", b"DDS ", 124, 0x1007, 16, 16, 0, 0, 0, 32, 4, b"DX10", *[0] * 5,
                         0x1000, 0, 29, 3, 0, 1, 0)
    for option, offset in ("--half", 148), ("--mips", 148 + 1024):
        run("convert", write("a.dds", header + stripes.tobytes()), option)
        assert Path("a.dds").read_bytes()[offset] == 188


@pytest.mark.parametrize("rle", [False, True])
def test_a_24_bit_tga_stays_one(rle):
    smooth(16).convert("RGB").save("a.tga", compression="tga_rle" if rle else None)
    run("add", "a.tga", write("a.png", smooth(16, 3)))
    assert Image.open("a.tga").mode == "RGB" and pixels("a.tga") == pixels("a.png")


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_png_is_turned_as_exif_says(orientation):
    exif = Image.Exif()
    exif[274] = orientation
    noise(7, 4).save("a.png", exif=exif)
    run("extract", "a.png", "-o", "a.tga")
    assert pixels("a.tga") == pixels(ImageOps.exif_transpose(Image.open("a.png")))


def test_uses_lists_the_textures_that_nothing_names():
    shutil.copytree(SAMPLES / "Game", "Game")
    write("Game/Mods/Frontier/Data/Art/Textures/Spare.tga", smooth(8))
    found = json.loads(run("uses", "Game/Mods/Frontier", "--unreferenced", "--json").stdout)
    assert "Spare.tga" in found["textures"]
    assert not any("Gunship" in name or "MT_" in name for name in found["textures"])
    assert any("may still be in use" in line for line in found["cautions"])
    assert "Spare" not in run("uses", "Game/Mods/Frontier", "--unreferenced").stdout


@pytest.mark.parametrize("packed", ["bar.mtd", "bar.tga", None])
def test_an_atlas_image_is_passed_over_wherever_its_atlas_lies(packed):
    make_atlas(Path("bar.mtd"), a=smooth(40))
    shutil.copytree(SAMPLES / "Game", "Game")
    mod = Path("Game/Mods/Own")
    if packed:
        write(mod / "Data/a.meg", meg_bytes([(packed.upper(), Path(packed).read_bytes())]))
        loose = "bar.tga" if packed == "bar.mtd" else "bar.mtd"
        write(mod / "Data/Art/Textures" / loose, Path(loose).read_bytes())
    else:
        write(mod / "Data/Art/Textures/MT_CommandBar.tga", Path("bar.tga").read_bytes())
    before = snapshot(mod)
    assert "image of an atlas" in run("convert", mod, "--half").stderr and snapshot(mod) == before


@not_under_wine("Wine shows a link as the file that it leads to")
def test_the_tga_gets_the_name_of_the_dds_and_links_stay():
    write("in/q.png", flat(8, 8, "red"))
    write("in/q.tga", flat(8, 8, "blue"))
    Path("in/link.png").symlink_to(write("outside.png", flat(8, 8, "red")).resolve())
    assert "is a link" in run("convert", "in", "--format", "dds").stderr
    assert sorted(snapshot("in")) == ["link.png", "q.dds", "q.png"] and pixels("in/q.dds") == pixels(flat(8, 8, "blue"))


def test_dxt1_becomes_dxt5_when_it_is_given_a_mask():
    texture("a.dds", flat(8, 8, "red"), "--dds-format", "dxt1")
    assert "becomes DXT5" in run("add", "a.dds", write("mask.png", Image.new("L", (8, 8), 100)), "--as-alpha").stderr
    assert pixels("a.dds") == pixels(flat(8, 8, (255, 0, 0, 100)))
