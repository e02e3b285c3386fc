import struct
import zlib
from pathlib import Path

import pytest
from PIL import Image
from support import flat, names, noise, pixels, refused, run, write


def payloads(path, header):
    data = Path(path).read_bytes()
    count, = struct.unpack_from("<I", data, 16 if header == 67 else 12)
    offsets = struct.unpack_from(f"<{count}Q", data, header)
    assert offsets[0] == header + 8 * count
    return [data[at + 4:at + 4 + struct.unpack_from("<I", data, at)[0]] for at in offsets]


def tiles(path, header=67):
    return [zlib.decompress(payload) for payload in payloads(path, header)]


@pytest.mark.parametrize("name, layout, header", [("v1", "v1", 66), ("v2", "v2", 67), ("v2_corners", "v2", 67)])
def test_real_archives(name, layout, header, corpus, here):
    sources = sorted((corpus / f"mtx/{name}_src").iterdir())
    run("extract", corpus / f"mtx/{name}.mtx", "-o", "out")
    assert [pixels(here / "out" / path.name) for path in sources] == [pixels(path) for path in sources]
    run("pack", corpus / f"mtx/{name}_src", "-o", "a.mtx", "--mtx-layout", layout)
    assert tiles("a.mtx", header) == [pixels(path)[1] for path in sources]
    run("pack", "out", "-o", "b.mtx")
    assert (here / "b.mtx").read_bytes()[:header] == (corpus / f"mtx/{name}.mtx").read_bytes()[:header]

    write("c.mtx", (corpus / f"mtx/{name}.mtx").read_bytes())
    before = payloads("c.mtx", header)
    run("add", "c.mtx", write("tile_00001.png", flat(1024, 1024, (1, 2, 3, 4))))
    assert [a == b for a, b in zip(before, payloads("c.mtx", header))][:3] == [True, False, True]


def test_rle_as_the_note_lays_it_out(here):
    runs = struct.pack("<" + "BH" * 4, 0, 65535, 0, 4465, 128, 450, 255, 19550)
    original = b"MTX1" + struct.pack("<III3BI41xQI", 1, 300, 1, 10, 20, 30, 99, 72, len(runs)) + runs
    run("extract", write("a.mtx", original), "-o", "out")
    expected = b"".join(bytes([10, 20, 30, alpha]) * n for alpha, n in ((0, 70000), (128, 450), (255, 19550)))
    assert pixels("out/tile_00000.png") == ((300, 300), expected)
    run("pack", "out", "-o", "b.mtx")
    assert (here / "b.mtx").read_bytes() == original
    assert "cover 89999 pixels" in run("extract", write("c.mtx", original[:-2] + b"\x5d\x4c"), code=1).stderr


def test_rle_refuses_to_change_a_visible_pixel():
    tile = flat(4, 4, (77, 77, 77, 200))
    tile.putpixel((0, 0), (1, 2, 3, 0))
    run("pack", write("in/tile_0.png", tile).parent, "-o", "a.mtx", "--mtx-layout", "rle")
    tile.putpixel((1, 0), (78, 77, 77, 1))
    write("in/tile_1.png", tile)
    assert "--lossy" in refused("pack", "in", "-o", "b.mtx", "--mtx-layout", "rle")
    assert "--lossy" in refused("add", "a.mtx", "in/tile_1.png")
    run("add", "a.mtx", "in/tile_1.png", "--lossy")
    assert payloads("a.mtx", 64)[1] == struct.pack("<BHBHBH", 0, 1, 1, 1, 200, 14)


def test_a_wide_image_is_cut_and_tiles_are_edited():
    strip = noise(26, 8)
    assert "--fit crop or --fit pad" in refused("pack", write("wide.png", strip), "-o", "a.mtx")
    run("pack", "wide.png", "-o", "a.mtx", "--fit", "pad")
    expected = [strip.crop((x, 0, x + 8, 8)).tobytes() for x in (0, 8, 16, 24)]
    assert tiles("a.mtx") == expected
    run("extract", "a.mtx", "--region", "5,1,15,6", "-o", "out")
    assert pixels("out/a.png") == pixels(strip.crop((5, 1, 20, 7)))
    run("remove", "a.mtx", "tile_00001.png")
    run("add", "a.mtx", write("extra.png", noise(8, 8, 5)))
    assert tiles("a.mtx") == [expected[0], *expected[2:], noise(8, 8, 5).tobytes()]
    assert names("a.mtx")[3] == "tile_00003"
    assert "tiles are 8x8" in refused("add", "a.mtx", "wide.png")
    run("pack", "a.mtx", "-o", "b.mtx", "--mtx-layout", "v1")
    assert tiles("b.mtx", 66) == tiles("a.mtx")


def test_tiles_need_not_be_square():
    run("pack", write("in/tile_00000.png", noise(6, 2)).parent, "-o", "a.mtx")
    run("extract", "a.mtx", "-o", "out")
    assert Image.open("out/tile_00000.png").tobytes() == tiles("a.mtx")[0] == noise(6, 2).tobytes()
    assert "not square" in refused("pack", "in", "-o", "b.mtx", "--mtx-layout", "v1")
