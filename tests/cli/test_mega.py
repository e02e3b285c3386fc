import signal
import struct
import subprocess
import time

import pytest
from PIL import Image, ImageOps
from support import CLI, flat, noise, pixels, refused, run, snapshot, write


def level(path, number):
    run("extract", path, "--level", number, "-o", "out", "--force")
    return Image.open(f"out/{path.stem}.png").copy()


def halved(image):
    data, row = image.tobytes(), image.width * 4
    corners = (y * row + x * 4 + c for y in range(0, image.height, 2) for x in range(0, image.width, 2)
               for c in range(4))
    half = bytes((data[i] + data[i + 4] + data[i + row] + data[i + row + 4]) >> 2 for i in corners)
    return Image.frombytes("RGBA", (image.width // 2, image.height // 2), half)


def sparse(path, header, size):
    with open(path, "wb") as file:
        file.write(header)
        file.truncate(size)
    return path


@pytest.mark.parametrize("name", ["t256x256", "t512x256", "t640x384"])
def test_the_games_own_files(name, corpus, here):
    real = corpus / f"mega/{name}.mega"
    source = Image.open(real.with_suffix(".tga")).convert("RGBA")
    expected = source.crop((0, source.height - 256, min(source.width, 512), source.height))
    assert pixels(level(real, 0)) == pixels(expected)
    assert pixels(level(real, 1)) == pixels(halved(expected))

    run("pack", real.with_suffix(".tga"), "-o", "a.mega", "--fit", "crop")
    ours, theirs = (here / "a.mega").read_bytes(), real.read_bytes()
    # In the oblong ones, the last tile uses its first 64 rows; the rest is the game's junk.
    used = len(theirs) - (0 if name == "t256x256" else 64 * 128 * 4)
    assert ours == theirs[:used] + bytes(len(theirs) - used)
    assert (here / "a_preview.tga").read_bytes() == (corpus / f"mega/{name}_preview.tga").read_bytes()


def test_a_tall_png_and_its_levels(here):
    source = noise(128, 512)
    run("pack", write("a.png", source), "-o", "a.mega")
    data = (here / "a.mega").read_bytes()
    assert struct.unpack_from("<3i", data) == (128, 1, 4) and len(data) == 8 << 16
    assert data[1 << 16:5 << 16] == ImageOps.flip(source).tobytes()
    assert pixels(level(here / "a.mega", 2)) == pixels(halved(halved(source)))
    run("extract", "a.mega", "--view", "stored", "--region", "3,100,20,50", "-o", "part")
    assert pixels("part/a.png") == pixels(ImageOps.flip(source).crop((3, 100, 23, 150)))
    assert "stored" in refused("extract", "a.mega", "--view", "strip")


def test_an_unsuitable_size_needs_a_choice(here):
    write("a.png", noise(130, 100))
    assert "--fit pad (256x128)" in refused("pack", "a.png", "-o", "a.mega", "--fit", "crop")
    run("pack", "a.png", "-o", "a.mega", "--fit", "pad")
    assert pixels(level(here / "a.mega", 0)) == pixels(noise(130, 100).crop((0, -28, 256, 100)))


def test_painting_equals_building_from_the_painted_source(here):
    source = noise(512, 256)
    run("pack", write("a.png", source), "-o", "a.mega")
    run("add", "a.mega", write("patch.png", noise(150, 61, 9)), "--at", "401,99")
    source.paste(noise(150, 61, 9), (401, 99))
    run("pack", write("b.png", source), "-o", "b.mega")
    for suffix in ".mega", "_preview.tga":
        assert (here / f"a{suffix}").read_bytes() == (here / f"b{suffix}").read_bytes()


def test_a_file_past_4_gib_is_read_where_it_should_be():
    with open(sparse("a.mega", struct.pack("<3i", 128, 256, 256), 5_726_666_752), "r+b") as file:
        file.seek((1 + 256 * 256) << 16)
        file.write(b"\1\2\3\4")
    run("extract", "a.mega", "--level", 1, "--region", "0,16383,1,1", "-o", "out", memory_mib=64)
    assert pixels("out/a.png") == pixels(flat(1, 1, (1, 2, 3, 4)))
    run("extract", "a.mega", "--level", 2, "-o", "large", "--jobs", 2, memory_mib=100)
    assert Image.open("large/a.png").size == (8192, 8192)


def test_a_cancelled_build_leaves_the_old_file(here):
    write("out/a.mega", b"the old file")
    sparse("big.tga", struct.pack("<BBB9xHHBB", 0, 0, 2, 32768, 32768, 32, 8), 18 + 4 * 32768**2)
    with subprocess.Popen([CLI, "pack", "big.tga", "-o", "out/a.mega", "--force"], stderr=subprocess.PIPE) as build:
        while not (here / "out/.a.mega.tessera-new").exists():
            assert build.poll() is None
            time.sleep(0.001)
        build.send_signal(signal.SIGINT)
        assert b"cancelled" in build.communicate()[1]
    assert snapshot("out") == {"a.mega": b"the old file"}


@pytest.mark.parametrize("data, cause", [(b"MEGA" + bytes(99), "Quake Wars"),
                                         (struct.pack("<3i", 128, 0, 0), "under 128"),
                                         (struct.pack("<3i99x", 128, 1, 1), "truncated")])
def test_what_is_no_megatexture_is_named(data, cause):
    assert cause in refused("info", write("a.mega", data))


def test_a_cancelled_export_leaves_no_half_file(here):
    sparse("a.mega", struct.pack("<3i", 128, 256, 256), 5_726_666_752)
    with subprocess.Popen([CLI, "extract", "a.mega", "-o", "out"], stderr=subprocess.PIPE) as export:
        while not (here / "out/a.png").exists():
            assert export.poll() is None
            time.sleep(0.001)
        export.send_signal(signal.SIGINT)
        assert b"cancelled" in export.communicate()[1]
    assert snapshot("out") == {}
