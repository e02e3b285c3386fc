"""The viewer's values, stepping, comparing and copying of faces, in a real window and against Pillow."""
import struct
from pathlib import Path

import pytest
from desktop import Desktop, wait_for
from PIL import Image
from support import dx10, flat, noise, png, run, write

SIDE, X, Y = 2048, 1029, 515
CENTRE = (340, 150, 1100, 700)


@pytest.fixture
def desktop(here):
    result = Desktop(here / "home")
    yield result
    result.close()


def eight_bits():
    image = noise(SIDE, SIDE)
    return write("a.tga", image), "R {}  G {}  B {}  A {}  #{}".format(*image.getpixel((X, Y)), bytes(
        image.getpixel((X, Y))).hex().upper())


def sixteen_bits():
    rows = bytearray((b"\0" + b"\x12\x34" * SIDE) * SIDE)
    struct.pack_into(">H", rows, Y * (2 * SIDE + 1) + 1 + 2 * X, 30847)
    path = write("a.png", png(SIDE, SIDE, 16, 0, bytes(rows)))
    return path, "R {0}  G {0}  B {0}  A 65535  #787F 787F 787F FFFF".format(Image.open(path).getpixel((X, Y)))


def floats():
    values = bytearray(8 * SIDE * SIDE)
    struct.pack_into("<2f", values, 8 * (Y * SIDE + X), 27.4, float("nan"))
    return write("a.dds", dx10(SIDE, SIDE, 16, values)), f"R 27.4  G NaN  #{struct.pack('>f', 27.4).hex().upper()}"


def palette(suffix):
    image = Image.frombytes("P", (SIDE, SIDE), noise(SIDE, SIDE // 4).tobytes())
    image.putpalette(noise(16, 12, 1).tobytes())
    read = Image.open(write("a" + suffix, image))
    colour = read.convert("RGB").getpixel((X, Y))
    return f"a{suffix}", "Index {}  R {}  G {}  B {}".format(read.getpixel((X, Y)), *colour)


def blocks():
    run("pack", write("a.tga", noise(SIDE, SIDE)), "-o", "b.dds", "--dds-format", "dxt5", "--dds-quality", "fast")
    return "b.dds", "R {}  G {}  B {}  A {}".format(*Image.open("b.dds").getpixel((X, Y)))


@pytest.mark.parametrize("make, arguments", [(eight_bits, []), (sixteen_bits, []), (floats, []), (blocks, []),
                                             (palette, [".png"]), (palette, [".tga"]), (palette, [".bmp"])])
def test_the_value_is_the_files_at_any_zoom(desktop, make, arguments):
    path, expected = make(*arguments)

    def copied():
        desktop.keys("c")
        return desktop.start("drop-target", "clipboard").stdout.read().decode()

    desktop.xdotool("mousemove", 1900, 1190)
    desktop.start("tessera", path)
    desktop.focus(f"^{path}")
    # Each visit begins at another pixel, so that no value is left over from the one before.
    for zoom in "ctrl+minus", "ctrl+0", "f":
        for x in 0, X:
            desktop.keys("ctrl+g")
            desktop.focus("^Go to Pixel")
            desktop.type(f"{x},{Y}")
            desktop.keys("Return")
            desktop.focus(f"^{path}")
            desktop.keys(zoom)
            wait_for(lambda: copied().startswith(expected) == (x == X))


def test_a_face_is_copied_onto_another(desktop):
    faces = [bytes([40 * face + 10, 99, 7, 255]) * 64 for face in range(6)]
    path = write("cube.dds", dx10(8, 8, 28, b"".join(faces), flags=4, caps=0xFE00))
    desktop.start("tessera", path)
    desktop.focus("^cube")
    desktop.find(faces[0][:3], CENTRE)
    desktop.keys(*"vvvvv")
    desktop.find(faces[5][:3], CENTRE)
    desktop.keys("ctrl+c")
    desktop.until_still()
    desktop.keys(*"vvvv")
    desktop.find(faces[1][:3], CENTRE)
    desktop.keys("ctrl+v")
    desktop.find(faces[5][:3], CENTRE)
    desktop.keys("ctrl+s")
    wait_for(lambda: path.read_bytes()[148:] == b"".join([faces[0], faces[5], *faces[2:]]))


def test_pictures_are_stepped_through_and_compared(desktop):
    first, second = (200, 10, 10), (200, 20, 10)
    write("in/a.png", flat(300, 300, first))
    write("in/b.png", flat(300, 300, second))
    desktop.start("tessera", "in/a.png")
    desktop.focus("^a.png")
    desktop.find(first, CENTRE)
    desktop.keys("Next")
    desktop.focus("^b.png")
    desktop.find(second, CENTRE)
    desktop.keys("ctrl+d")
    desktop.focus("^Compare With")
    desktop.type(f"{Path.cwd()}/in/a.png")
    desktop.keys("Return")
    desktop.focus("^b.png")
    desktop.until_still()
    middle = (740, 300, 1100, 500)
    desktop.find(first, middle)
    desktop.keys("x", "x")
    wait_for(lambda: first not in desktop.screen().crop(middle).getdata())
    desktop.keys("x")
    wait_for(lambda: second not in desktop.screen().crop(middle).getdata())
