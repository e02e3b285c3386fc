import math
import struct
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageFilter, ImageStat
from support import dds_levels, decoded, distance, dx10, flat, meg_bytes, meg_members, noise, pixels, run, write


@pytest.mark.parametrize("kind, size", [("uncompressed", 4 * (240 + 60 + 15 + 2 + 1)), ("dxt1", 8 * 25),
                                        ("dxt3", 16 * 25), ("dxt5", 16 * 25)])
def test_dds_is_written_with_mips(kind, size, here):
    picture = flat(20, 12, (200, 100, 50, 255 if kind == "dxt1" else 136))
    run("pack", write("a.png", picture), "-o", "a.dds", "--dds-format", kind)
    assert (here / "a.dds").stat().st_size == 128 + size
    assert distance("a.dds", picture) <= 2
    assert distance(decoded(here / "a.dds", "--level", 2), picture.crop((0, 0, 5, 3))) <= 3


def test_floats_are_packed_whole_or_with_a_warning(here):
    write("a.dds", dx10(2, 1, 10, struct.pack("<8e", 8, 0, 0, 1, 2, 0, 0, 1)))
    run("pack", "a.dds", "-o", "same.dds")
    assert (here / "same.dds").read_bytes() == (here / "a.dds").read_bytes()
    run("pack", "a.dds", "-o", "b.dds", "--dds-format", "uncompressed")
    assert struct.unpack("<12f", (here / "b.dds").read_bytes()[148:]) == (8, 0, 0, 1, 2, 0, 0, 1, 5, 0, 0, 1)
    assert "clips" in run("pack", "a.dds", "-o", "c.tga").stderr


@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.parametrize("kind", ["dxt1", "dxt3", "dxt5"])
def test_a_mask_keeps_its_colour(kind, quality):
    picture = Image.merge("RGBA", [Image.linear_gradient("L").resize((64, 64))] * 3 + [Image.new("L", (64, 64))])
    picture.putpixel((0, 0), (0, 0, 0, 255))
    options = ["--dds-format", kind, "--dds-quality", quality]
    said = run("pack", write("a.png", picture), "-o", "a.dds", "--mask-alpha", *options).stderr
    assert ("alpha is lost" in said) == (kind == "dxt1")
    assert distance("a.dds", picture.convert("RGB") if kind == "dxt1" else picture) <= 6
    assert distance(decoded(Path("a.dds"), "--level", 6).convert("RGB"), flat(1, 1, (128, 128, 128))) <= 6
    run("pack", "a.png", "-o", "unasked.dds", *options)
    assert Path("unasked.dds").read_bytes() == Path("a.dds").read_bytes()


def soft_noise(side, seed=0):
    return Image.merge("RGBA", [band.filter(ImageFilter.GaussianBlur(2)) for band in noise(side, side, seed).split()])


def mean_square(a, b):
    return sum(ImageStat.Stat(ImageChops.difference(a, b)).sum2)


@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
def test_pillow_reads_our_bc7_as_we_do_and_finds_it_finer_than_dxt5(mode, quality):
    picture = soft_noise(64).convert(mode).convert("RGBA")
    for kind in "bc7", "dxt5":
        run("pack", write("a.png", picture), "-o", f"{kind}.dds", "--dds-format", kind, "--dds-quality", quality)
    bc7 = Image.open("bc7.dds").convert("RGBA")
    assert pixels(bc7) == pixels(decoded(Path("bc7.dds")))
    assert mean_square(bc7, picture) < mean_square(Image.open("dxt5.dds").convert("RGBA"), picture) * 0.7
    assert (bc7.getchannel("A").getextrema() == (255, 255)) == (mode == "RGB")


def test_a_normal_map_loses_its_blue_in_bc5_and_gets_it_back():
    def normal(x, y):
        u, v = (x - 15.5) / 24, (y - 15.5) / 24
        return tuple(round(127.5 * (part + 1)) for part in (u, v, math.sqrt(1 - u * u - v * v)))

    picture = Image.new("RGB", (32, 32))
    picture.putdata([normal(x, y) for y in range(32) for x in range(32)])
    run("pack", write("blue.png", picture), "-o", "n.dds", "--dds-format", "bc5")
    assert distance(Image.open("n.dds").getchannel("G"), picture.getchannel("G")) <= 2
    before = Path("n.dds").read_bytes()
    assert distance(decoded(Path("n.dds"), "--view", "normal"), picture) <= 5
    run("add", "n.dds", "out/n.png")
    assert Path("n.dds").read_bytes() == before


def test_a_cut_out_stays_as_dense_in_every_mip():
    leaves = flat(128, 128, (0, 160, 0, 255))
    leaves.putalpha(noise(128, 128).getchannel("A").point(lambda alpha: 255 * (alpha > 190)))

    def densities(*options):
        run("pack", write("a.png", leaves), "-fo", "a.dds", "--dds-format", "dxt5", *options)
        return [sum(level.getchannel("A").histogram()[128:]) / level.width**2
                for level in dds_levels(Path("a.dds").read_bytes())[:5]]

    assert densities()[3] < 0.05
    assert densities("--cut-out") == pytest.approx([0.25] * 5, abs=0.06)


def test_a_folder_becomes_dds_with_mips():
    for name in "in/a.png", "in/deep/b.tga":
        write(name, soft_noise(32))
    run("extract", "in", "-o", "out", "--dds-format", "dxt5")
    for name in "out/a.dds", "out/deep/b.dds":
        levels = dds_levels(Path(name).read_bytes())
        assert len(levels) == 6 and distance(levels[0], soft_noise(32)) < 24


def cube(*colours):
    return dx10(4, 4, 28, b"".join(bytes(colour) * 16 for colour in colours), flags=4)


def test_an_exported_cube_is_packed_from_its_faces_only_while_its_dds_is_untouched():
    old, new = cube(*[(9, 9, 9, 255)] * 6), cube(*[(200, 0, 0, 255)] * 6)
    run("extract", write("m.meg", meg_bytes([("SKY.DDS", old)])), "--format", "png", "-o", "out")
    write("out/SKY.face-ny.png", flat(4, 4, (0, 255, 0, 255)))
    run("pack", "out", "-o", "a.meg")
    assert meg_members("a.meg")["SKY.DDS"] == cube(*[(9, 9, 9, 255)] * 3, (0, 255, 0, 255), *[(9, 9, 9, 255)] * 2)
    write("out/SKY.DDS", new)
    assert "from its DDS file" in run("pack", "out", "-o", "b.meg").stderr
    assert meg_members("b.meg")["SKY.DDS"] == new


def test_a_view_that_a_cube_lacks_costs_it_no_face():
    sky = cube(*[(number, 9, 9, 255) for number in range(6)])
    write("m.meg", meg_bytes([("SKY.DDS", sky), ("N.DDS", dx10(4, 4, 83, bytes(16)))]))
    run("extract", "m.meg", "--view", "normal", "-o", "out")
    run("pack", "out", "-o", "a.meg")
    assert meg_members("a.meg")["SKY.DDS"] == sky
    assert ".face-ny.png" in run("extract", "m.meg", "--view", "face-ny", "-o", "one").stderr
    assert not Path("one/manifest.json").exists()


def test_what_the_other_faces_and_a_mask_lose_is_named():
    write("sky.dds", cube(*[(200, 0, 0, 100)] * 6))
    assert "black" in run("add", "sky.dds", write("sky.face-px.png", flat(4, 4, "red")), "--dds-format", "dxt1").stderr
    hidden = soft_noise(64)
    hidden.putalpha(0)
    run("pack", write("mask.png", hidden), "-o", "mask.dds", "--dds-format", "dxt5")
    assert "mask, which is lost" in run("add", "mask.dds", write("mask.png", hidden.convert("RGB"))).stderr
    assert "red and green" in run("pack", write("sky.png", flat(4, 4, "skyblue")), "-o", "s.dds", "--dds-format",
                                  "bc5").stderr
