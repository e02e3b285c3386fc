import base64
import json
import struct
import zipfile

import pytest
from PIL import Image, ImageStat
from support import distance, entries, flat, names, noise, pixels, read_zbd, refused, run, snapshot, write, zbd_bytes

PACKAGES = ["matrix", "quirks", "stretch", "tiny"]
KEYED = {"local_simple.png", "global_simple.png", "key_idx0_magenta.png"}


@pytest.mark.parametrize("name", PACKAGES)
def test_exports_equal_those_of_mech3ax(name, corpus, here):
    expected = corpus / f"zbd/{name}.extracted"
    run("extract", corpus / f"zbd/{name}.zbd", "-o", "out")
    assert snapshot("out").keys() == snapshot(expected).keys()
    assert json.loads((here / "out/manifest.json").read_text()) == json.loads((expected / "manifest.json").read_text())
    for path in expected.glob("*.png"):
        ours = Image.open(here / "out" / path.name)
        assert pixels(ours.convert("RGB") if path.name in KEYED else ours) == pixels(path), path.name
        assert path.name not in KEYED or ours.getextrema()[3] == (0, 255)

    run("extract", corpus / f"zbd/{name}.zbd", "-o", "out.zip")
    with zipfile.ZipFile("out.zip") as ours, zipfile.ZipFile(corpus / f"zbd/{name}.unzbd.zip") as theirs:
        assert ours.namelist() == theirs.namelist()
        for member in theirs.namelist()[:-1]:
            a, b = Image.open(ours.open(member)), Image.open(theirs.open(member))
            assert (a.mode, a.tobytes()) == (b.mode, b.tobytes()), member


@pytest.mark.parametrize("name", PACKAGES)
def test_packs_equal_those_of_mech3ax(name, corpus, here):
    package = corpus / f"zbd/{name}.zbd"
    run("extract", package, "-o", "plain")
    run("extract", package, "-o", "exchange", "--view", "exchange")
    run("extract", package, "-o", "ours.zip")
    for source in (package.with_suffix(".input.zip"), package.with_suffix(".unzbd.zip"),
                   package.with_suffix(".extracted"), "plain", "exchange", "ours.zip"):
        run("pack", source, "-o", "a.zbd", "--force")
        assert (here / "a.zbd").read_bytes() == package.read_bytes(), source


def test_a_replacement_changes_no_other_image(corpus):
    write("a.zbd", (corpus / "zbd/matrix.zbd").read_bytes())
    before = dict(read_zbd("a.zbd"))
    run("add", "a.zbd", write("global_none.png", noise(8, 8).convert("RGB")))
    after = dict(read_zbd("a.zbd"))
    assert [name for name in before if before[name] != after[name]] == ["global_none"]
    assert entries("a.zbd")[6]["palette"] == "global:1"


def pack_one(image, alpha="None", palette="None"):
    info = {"name": "a", "alpha": alpha, "width": 2, "height": 1, "stretch": "None", "image_loaded": True,
            "alpha_loaded": False, "palette_loaded": False, "palette": palette}
    write("in/manifest.json", json.dumps({"texture_infos": [info], "global_palettes": []}).encode())
    write("in/a.png", image)
    message = run("pack", "in", "-o", "a.zbd").stderr
    run("extract", "a.zbd", "-o", "out")
    return Image.open("out/a.png").convert("RGBA"), message


def local(*colours):
    return {"Local": {"data": base64.b64encode(bytes(sum(colours, ()))).decode()}}


def test_a_colour_outside_the_palette_is_quantised():
    picture = Image.merge("RGB", [Image.linear_gradient("L"), Image.radial_gradient("L"),
                                  Image.linear_gradient("L").rotate(90)])
    result, _ = pack_one(picture, palette=local((255, 0, 0)))
    assert 200 < entries("a.zbd")[0]["palette_colours"] <= 256
    assert distance(result, picture) < 32


def test_a_png_of_another_size_than_the_manifest_says():
    assert pixels(pack_one(flat(5, 3, (255, 0, 0, 255)))[0]) == pixels(flat(5, 3, (255, 0, 0, 255)))


@pytest.mark.parametrize("palette", ["None", local((0, 0, 0), (255, 0, 0))])
def test_simple_alpha_comes_from_the_png_and_black_stays_opaque(palette):
    result, _ = pack_one(Image.frombytes("RGBA", (2, 1), bytes([255, 0, 0, 0, 0, 0, 0, 255])), "Simple", palette)
    assert list(result.getdata()) == [(0, 0, 0, 0), (0, 4, 0, 255)]


def test_alpha_that_the_manifest_drops_is_reported():
    assert "cannot keep" in pack_one(flat(2, 1, (9, 9, 9, 99)))[1]


def test_grey_pngs_are_read():
    assert pack_one(Image.new("L", (2, 1), 255))[0].getpixel((0, 0)) == (255, 255, 255, 255)


def test_long_names_are_refused():
    write("in/" + "n" * 32 + ".png", noise(1, 1))
    assert "at most 31" in refused("pack", "in", "-o", "a.zbd")


def test_repeated_palette_colours_keep_their_indices(here):
    original = zbd_bytes([("twice", -1, (0xA5, 3, 1, 3, 5), bytes([2, 0, 1]) + struct.pack("<3H", 31, 64, 31))])
    run("extract", write("a.zbd", original), "-o", "out")
    run("pack", "out", "-o", "b.zbd")
    assert (here / "b.zbd").read_bytes() == original
    run("add", "a.zbd", write("other.png", noise(2, 2)))
    assert read_zbd("a.zbd")[0] == read_zbd("b.zbd")[0]


def test_imports_pick_an_alpha_mode_and_can_be_edited():
    for name, alpha in ("a", 255), ("b", 0), ("c", 7):
        write(f"in/{name}.png", flat(1, 1, (255, 255, 255, alpha)))
    run("pack", "in", "-o", "a.zbd")
    assert [data[0] for _, data in read_zbd("a.zbd")] == [0x25, 0x23, 0x6B]
    run("rename", "a.zbd", "b", "x.tif")
    run("remove", "a.zbd", "a")
    assert names("a.zbd") == ["x.tif", "c"]
    assert "at least one" in refused("remove", "a.zbd", "c", "x.tif")


def test_mapping_to_a_global_palette_with_dithering():
    write("a.zbd", zbd_bytes([("a", -1, (0x25, 1, 1, 0, 0), b"\0\0")], [struct.pack("<H510x", 0xFFFF)]))
    write("grey.png", flat(32, 32, (100, 100, 100, 255)))
    for options, mean in ([], 0), (["--dither"], 100):
        run("add", "a.zbd", "grey.png", "--palette", "global:0", *options)
        run("extract", "a.zbd", "grey", "global_palette_0", "-o", "out", "--force")
        assert abs(ImageStat.Stat(Image.open("out/grey.png")).mean[0] - mean) < 5
    assert Image.open("out/global_palette_0.png").getpixel((0, 0)) == (255, 255, 255, 255)


def test_gaps_and_any_order_are_read():
    data = bytearray(zbd_bytes([("a", -1, (0x25, 1, 1, 0, 0), b"\0\xf8gap"), ("b", -1, (0x25, 1, 1, 0, 0), b"\x1f\0")]))
    data[24:64], data[64:104] = data[64:104], data[24:64]
    run("extract", write("a.zbd", data + b"tail"), "-o", "out")
    assert [Image.open(f"out/{name}.png").getpixel((0, 0)) for name in names("a.zbd")] == [(0, 0, 255), (255, 0, 0)]


@pytest.mark.parametrize("data, kind", [
    (struct.pack("<I40x", 0x08971119), "interpreter scripts"), (struct.pack("<I40x", 0x02971222), "game world"),
    (struct.pack("<I40x", 0x08170616), "animations"), (b"RCLRGBA\0" + bytes(40), "zStudio"),
    (b"RIFF" * 80 + struct.pack("<II", 1, 2), "sounds"), (b"RIFF" * 80 + struct.pack("<III", 2, 2, 77), "sounds")])
def test_other_kinds_are_named(data, kind):
    assert kind in refused("list", write("a.zbd", data))


def test_the_key_colour_stays_clear_when_an_exchange_png_is_repainted():
    picture = Image.frombytes("RGB", (3, 1), bytes([255, 0, 255, 255, 0, 0, 0, 255, 0]))
    result, _ = pack_one(picture, "Simple", local((255, 0, 255), (255, 0, 0)))
    assert [pixel[3] for pixel in result.getdata()] == [0, 255, 255]


def test_an_opaque_rgba_picture_in_the_key_colour_stays_opaque():
    result, message = pack_one(flat(2, 1, (0, 0, 0, 255)), "Simple", local((0, 0, 0), (255, 0, 0)))
    assert result.getextrema()[3] == (255, 255) and "stay opaque" in message


def test_a_zip_tells_that_it_hides_simple_alpha():
    run("pack", write("a.png", Image.frombytes("RGBA", (2, 1), bytes([0, 0, 0, 0, 255, 0, 0, 255]))).parent, "-o",
        "a.zbd", "--palette", "local")
    assert "1 image in the view \"Opaque" in run("extract", "a.zbd", "-o", "a.zip").stderr
    assert "warning" not in run("extract", "a.zbd", "-o", "plain").stderr
