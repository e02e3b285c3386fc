"""Sets that Tessera writes, against the rules of NVIDIA's loader and against their sources."""
import json
import math
import os
import random
import re
import signal
import struct
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageStat
from support import CLI, SAMPLES, entries, flat, names, noise, pixels, refused, run, snapshot, write

FAST = "--effort", "fast"
SIDES = 48, 64, 48, 32, 16


def shapes(width, height, seed=0, mode="RGB"):
    """Overlapping patches with slightly soft edges."""
    source = random.Random(seed)
    image = Image.new("RGBA", (width, height), (90, 120, 60, 200))
    for _ in range(max(4, width * height // 100)):
        x, y = source.randrange(width), source.randrange(height)
        ImageDraw.Draw(image).ellipse((x - 5, y - 4, x + source.randrange(9), y + source.randrange(9)),
                                      tuple(source.randbytes(4)))
    return Image.merge("RGBA", [band.filter(ImageFilter.GaussianBlur(0.5)) for band in image.split()]).convert(mode)


def psnr(source, decoded):
    if source.mode == "L":
        decoded = decoded.getchannel(0)
    squares = ImageStat.Stat(ImageChops.difference(source, decoded.convert(source.mode))).sum2
    return 10 * math.log10(255**2 * len(squares) * source.width * source.height / max(sum(squares), 1e-9))


def checked_container(path):
    """The descriptor, and the bytes of each view."""
    data = Path(path).read_bytes()
    magic, version, json_at, json_size, data_at, data_size = struct.unpack_from("<4sI4Q", data)
    assert (magic, version, json_at) == (b"NTEX", 0x100, 40)
    assert data_at % 4 == 0 and data_size % 4 == 0 and data_at + data_size == len(data)
    assert json_at + json_size <= data_at and not any(data[json_at + json_size - 1:data_at])

    def real_only_for_positions(pairs):
        assert all(value is not None for _, value in pairs)
        assert {key for key, value in pairs if isinstance(value, float)} <= {"positionScale", "positionLod"}
        return dict(pairs)

    descriptor = json.loads(data[json_at:json_at + json_size - 1], object_pairs_hook=real_only_for_positions)
    views, end = [], data_at
    for view in descriptor["views"]:
        start = data_at + view["offset"]
        assert view["offset"] % 4 == 0 and start >= end and not any(data[end:start])
        end = start + view["storedSize"]
        views.append(data[start:end])
    assert end <= len(data) and not any(data[end:])
    return descriptor, views


def check_networks(descriptor, views, used):
    total = 0
    assert len(descriptor["mlpVersions"]) == 2
    for is_fp8, network in enumerate(descriptor["mlpVersions"]):
        assert (network["weightLayout"], network["activation"]) == ("RowMajor", "HGELUClamp")
        assert [(layer["inputChannels"], layer["outputChannels"])
                for layer in network["layers"]] == list(zip(SIDES, SIDES[1:]))
        for n, layer in enumerate(network["layers"]):
            weights, bias, outputs = views[layer["weightView"]], views[layer["biasView"]], SIDES[n + 1]
            types = layer["weightType"], layer.get("scaleType"), layer["biasType"]
            assert len(weights) == SIDES[n] * outputs
            if is_fp8 and n < 3:
                assert types == ("FloatE4M3", None, "Float16") and "scaleView" not in layer
                assert all(weight & 0x7F != 0x7F for weight in weights)
                reals = struct.unpack(f"<{outputs}e", bias)
            else:
                assert types == ("Int8", "Float32", "Int32") and len(bias) == 4 * outputs
                reals = struct.unpack(f"<{outputs}f", views[layer["scaleView"]])
                total += 4 * outputs
            assert all(map(math.isfinite, reals))
            total += len(weights) + len(bias)
        assert not any(weights[32 * used:]) and not any(bias[4 * used:])
    assert total == 18080


def check_channels(descriptor):
    spaces = []
    assert 1 <= len(descriptor["textures"]) <= 12
    for texture in descriptor["textures"]:
        assert texture["name"] and texture["firstChannel"] >= len(spaces) and 1 <= texture["numChannels"] <= 4
        spaces += [None] * (texture["firstChannel"] - len(spaces))
        assert texture["channelFormat"] in ("UNORM8", "UNORM16")
        spaces += ([texture.get("rgbColorSpace")] * 3 + [texture.get("alphaColorSpace")])[:texture["numChannels"]]
    assert descriptor["numChannels"] == len(spaces) + len(spaces) % 2 <= 16
    assert descriptor["channels"] == [{"colorSpace": s} if s else {} for s in spaces + [None] * (len(spaces) % 2)]
    return len(spaces)


def check_geometry(descriptor, views, scale, features):
    width, height = descriptor["width"], descriptor["height"]

    def grid(g, n):
        return max(1, width // g >> n), max(1, height // g >> n)

    def implied(g):
        return math.floor(min(Fraction(width, grid(g, 0)[0]), Fraction(height, grid(g, 0)[1])) + Fraction(1, 2))

    g = next(g for g in range(scale, 0, -1) if implied(g) == g)

    def wanted(k):
        return max(0, k + 2 - (2, 3, 3, 3, 4, 4)[g - 1]) // 2 * 2

    last = math.floor(math.log2(max(width, height)))
    count = min(min(wanted(last), 6) + 2, max(2, 1 + math.floor(math.log2(min(width, height) / g))) // 2 * 2)
    assert descriptor["latentShape"] == {"numFeatures": features} and count <= 8
    assert [(image["width"], image["height"]) for image in descriptor["latents"]] == [grid(g, n) for n in range(count)]
    for image in descriptor["latents"]:
        assert [len(views[v]) for v in image["layerViews"]] == [2 * image["width"] * image["height"]] * (features // 4)
    assert descriptor["numColorMips"] == len(descriptor["colorMips"]) == last + 1 <= 16
    for k, mip in enumerate(descriptor["colorMips"]):
        w, h, latent = max(1, width >> k), max(1, height >> k), min(wanted(k), count - 2)
        s = max(grid(g, latent)[0] / w, grid(g, latent)[1] / h) / 2
        assert mip == {"width": w, "height": h, "latentMip": latent, "positionScale": pytest.approx(s),
                       "positionLod": pytest.approx(max(-1, min(1, math.log2(s) / 4)), abs=1e-6)}


def check_rules(path, scale, features):
    descriptor, views = checked_container(path)
    assert descriptor["schemaVersion"] == 3
    check_networks(descriptor, views, check_channels(descriptor))
    check_geometry(descriptor, views, scale, features)
    return descriptor


@pytest.mark.parametrize("width, height, bpp, scale, features", [
    (1, 1, 5, 4, 16), (2, 3, 20, 2, 16), (7, 7, 3.6, 4, 12), (70, 1, 2.5, 4, 8), (13, 6, 1.7, 6, 12),
    (9, 31, 7, 3, 12), (25, 24, 0.5, 6, 8), (17, 19, 11, 2, 8)])
def test_written_files_keep_every_rule(width, height, bpp, scale, features):
    source = shapes(width, height)
    run("pack", write("colour.png", source), "-o", "a.ntc", "--bpp", bpp, *FAST)
    descriptor = check_rules("a.ntc", scale, features)
    assert (descriptor["width"], descriptor["height"]) == source.size
    run("extract", "a.ntc", "-o", "out")
    assert psnr(source, Image.open("out/colour.png")) > 25


def test_the_sample_keeps_every_rule():
    check_rules(SAMPLES / "Sunset.ntc", 4, 8)


def test_release_1_0_decodes_what_is_written():
    release = os.environ.get("TESSERA_RELEASE_1_0") or pytest.skip("TESSERA_RELEASE_1_0 names no tessera-cli")
    for name, mode in ("albedo", "RGBA"), ("height", "L"):
        write(f"in/{name}.png", shapes(13, 9, len(mode), mode))
    run("pack", "in", "-o", "a.ntc", *FAST)
    for path, level in ("a.ntc", "0"), ("a.ntc", "3"), (SAMPLES / "Sunset.ntc", "3"):
        for options in ["--level", level], ["--level", level, "--view", "fp8"]:
            subprocess.run([release, "extract", path, "-o", "old", "--force", *options], check=True, timeout=120)
            run("extract", path, "-o", "new", "--force", *options)
            for name in names(path):
                assert pixels(f"old/{name}.png") == pixels(f"new/{name}.png")


def test_a_short_run_beats_halving_the_size():
    source = shapes(64, 64)
    halved = source.resize((32, 32), Image.LANCZOS).resize(source.size, Image.LANCZOS)
    run("pack", write("a.png", source), "-o", "a.ntc", *FAST)
    for options in [], ["--view", "fp8"]:
        run("extract", "a.ntc", "-o", "out", "--force", *options)
        assert psnr(source, Image.open("out/a.png")) > psnr(source, halved)
    run("extract", "a.ntc", "--level", 2, "-o", "small")
    assert psnr(source.reduce(4), Image.open("small/a.png")) > 30


def test_the_bytes_do_not_depend_on_the_jobs():
    write("a.png", shapes(11, 12))
    for jobs in 1, 3:
        run("pack", "a.png", "-o", f"{jobs}.ntc", "--jobs", jobs, *FAST)
    assert Path("1.ntc").read_bytes() == Path("3.ntc").read_bytes()


def described(path):
    return {entry["name"]: (entry["channels"], entry["colour_space"]) for entry in entries(path)}


def test_channels_and_colour_spaces_follow_the_pictures_and_then_the_manifest():
    sources = {"Metal_BaseColor": shapes(8, 6, 1, "RGBA"), "colored_normal": shapes(8, 6, 2),
               "emissive": shapes(8, 6, 3).convert("RGBA"), "roughness": shapes(8, 6, 4, "L")}
    for name, image in sources.items():
        write(f"in/{name}.png", image)
    run("pack", "in", "-o", "a.ntc", "--bpp", 15, *FAST)
    expected = {"Metal_BaseColor": (4, "sRGB"), "colored_normal": (3, "Linear"), "emissive": (3, "sRGB"),
                "roughness": (1, "Linear")}
    assert described("a.ntc") == expected
    check_rules("a.ntc", 2, 12)

    run("extract", "a.ntc", "-o", "out")
    assert all(psnr(image, Image.open(f"out/{name}.png")) > 30 for name, image in sources.items())
    manifest = json.loads(Path("out/manifest.json").read_text())
    records = {record["name"]: record for record in manifest["entries"]}
    records["roughness"]["colour_space"] = "sRGB"
    # That would drop two channels, so it is overruled.
    records["emissive"]["channels"] = 1
    write("out/manifest.json", json.dumps(manifest).encode())
    run("pack", "out", "-o", "b.ntc", *FAST)
    assert described("b.ntc") == {**expected, "roughness": (1, "sRGB")}
    check_rules("b.ntc", 2, 12)

    records["roughness"]["colour_space"] = "Rec709"
    write("out/manifest.json", json.dumps(manifest).encode())
    assert re.search("manifest.json.*Rec709", refused("pack", "out", "-o", "c.ntc"))


def test_a_flat_picture_comes_back_exactly():
    run("pack", write("a.png", flat(5, 4, (255, 0, 77, 254))), "-o", "a.ntc", *FAST)
    run("extract", "a.ntc", "-o", "out")
    assert pixels("out/a.png") == pixels("a.png")


def test_adding_replacing_and_removing_train_again_and_warn():
    sources = {"albedo": shapes(3, 2, 1), "mask": shapes(3, 2, 2, "L")}
    run("pack", write("albedo.png", shapes(3, 2, 3)), "-o", "a.ntc", "--bpp", 10, *FAST)
    for name, image in sources.items():
        assert ("lose a little" in run("add", "a.ntc", write(f"{name}.png", image), *FAST).stderr) == (name == "mask")
    assert described("a.ntc") == {"albedo": (3, "sRGB"), "mask": (1, "Linear")}
    assert "one size" in refused("add", "a.ntc", write("wide.png", shapes(4, 2)))
    assert "at least one texture" in refused("remove", "a.ntc", "albedo", "mask")
    assert "lose a little" in run("remove", "a.ntc", "albedo").stderr
    assert described("a.ntc") == {"mask": (1, "Linear")}
    check_rules("a.ntc", 2, 8)
    run("extract", "a.ntc", "-o", "out")
    assert psnr(sources["mask"], Image.open("out/mask.png")) > 35


@pytest.mark.parametrize("pictures, message", [
    ([noise(8, 8), noise(8, 9)], "p0 is 8x8 and p1 is 8x9"),
    ([noise(4, 4)] * 4 + [Image.new("L", (4, 4))], "at most 16 channels, but these need 17"),
    ([Image.new("L", (4, 4))] * 13, "at most 12 textures"),
    ([Image.new("L", (16385, 1))], "16385x1 is over the limit")])
def test_what_makes_no_set_is_refused(pictures, message):
    for i, picture in enumerate(pictures):
        write(f"in/p{i}.png", picture)
    assert message in refused("pack", "in", "-o", "a.ntc")


@pytest.mark.parametrize("bpp", ["0", "five", "2,5", "nan", "1e999"])
def test_a_rate_must_be_a_positive_number(bpp):
    assert "bits per pixel" in refused("pack", write("a.png", noise(4, 4)), "-o", "a.ntc", "--bpp", bpp, code=2)


def test_an_interrupt_leaves_the_old_file():
    write("a.png", noise(256, 256))
    write("a.ntc", (SAMPLES / "Sunset.ntc").read_bytes())
    before = snapshot(".")
    with subprocess.Popen([CLI, "pack", "a.png", "-o", "a.ntc", "--force", "--effort", "best", "--jobs", "1"]) as child:
        try:
            # Training takes far longer than this, and an interrupt at any earlier point must do no harm either.
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(0.5)
            child.send_signal(signal.SIGINT)
            assert child.wait(60) != 0
        finally:
            child.kill()
    assert snapshot(".") == before


def test_a_16_bit_source_keeps_detail_that_8_bits_would_round_away():
    # The whole ramp spans four steps of an 8-bit channel.
    ramp = Image.new("I;16", (16, 16))
    ramp.putdata([30000 + 64 * x for _ in range(16) for x in range(16)])
    run("pack", write("set/height.png", ramp).parent, "-o", "a.ntc", *FAST)
    run("extract", "a.ntc", "-o", "out")
    words = subprocess.run(["convert", "out/height.png", "-channel", "R", "-separate", "-depth", "16", "-endian", "MSB",
                            "gray:-"], check=True, capture_output=True).stdout
    errors = [abs(got - wanted) for got, wanted in zip(struct.unpack(">256H", words), ramp.getdata())]
    # Rounding to 8 bits would be off by 64 on average.
    assert sum(errors) / len(errors) < 24


def bindings(path):
    return [(entry["name"], entry["first_channel"], entry["channels"], entry["colour_space"], entry["levels"])
            for entry in entries(path)]


def test_the_sdks_manifest_is_followed_and_its_bindings_outlast_edits():
    write("in/rock.png", shapes(16, 16))
    write("in/packed.png", shapes(16, 16, 1))
    write("in/Manifest.json", json.dumps({"textures": [
        {"fileName": "rock.png", "name": "Base", "isSRGB": True, "firstChannel": 4, "bcFormat": "BC7"},
        {"fileName": "packed.png", "name": "Rough", "channelSwizzle": "G", "firstChannel": 9, "semantics": {}},
    ]}).encode())
    assert "semantics" in run("pack", "in", "-o", "a.ntc", *FAST).stderr
    run("pack", "in/Manifest.json", "-o", "b.ntc", *FAST)
    assert Path("a.ntc").read_bytes() == Path("b.ntc").read_bytes()
    assert bindings("a.ntc") == [("Base", 4, 3, "sRGB", 5), ("Rough", 9, 1, "Linear", 5)]

    _, views = checked_container(Path("a.ntc"))
    run("rename", "a.ntc", "Rough", "Gloss")
    run("pack", "a.ntc", "-o", "copy.ntc")
    assert checked_container(Path("copy.ntc"))[1] == views

    run("extract", "a.ntc", "-o", "out")
    run("pack", "out", "-o", "again.ntc", *FAST)
    assert bindings("again.ntc") == bindings("a.ntc")
    assert checked_container(Path("again.ntc"))[0]["textures"][0]["bcFormat"] == "BC7"
    run("remove", "a.ntc", "Base")
    assert bindings("a.ntc") == [("Gloss", 9, 1, "Linear", 5)]
