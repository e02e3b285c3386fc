"""A JPEG whose pixels are whole opens, whatever libjpeg has to say of it. One that lacks pixels does not."""
import io

import pytest
from PIL import Image
from support import decoded, noise, pixels, refused, write


def jpeg(**options):
    file = io.BytesIO()
    noise(48, 32).convert("RGB").save(file, "JPEG", **options)
    return file.getvalue()


HARMLESS = {
    "no end marker": lambda data: data[:-2],
    "zeros before the end marker": lambda data: data[:-2] + bytes(40) + data[-2:],
    "bytes between two headers": lambda data: data.replace(b"\xff\xdb", b"junk\xff\xdb", 1),
    "a later JFIF version": lambda data: data.replace(b"JFIF\0\x01", b"JFIF\0\x07", 1),
}


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("oddity", HARMLESS)
def test_a_harmless_oddity_changes_no_pixel(oddity, progressive):
    sound = jpeg(progressive=progressive)
    assert pixels(decoded(write("a.jpg", HARMLESS[oddity](sound)))) == pixels(Image.open(io.BytesIO(sound)))


@pytest.mark.parametrize("progressive", [False, True])
def test_missing_pixels_are_an_error(progressive):
    sound = jpeg(progressive=progressive)
    for end in len(sound) - 60, sound.rindex(b"\xff\xda"):
        assert "JPEG" in refused("extract", write("a.jpg", sound[:end]), "-o", "a.png")
