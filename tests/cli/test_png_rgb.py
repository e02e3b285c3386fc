"""RGB files take the PNG reader's short cut too, unless they have a key colour."""
import random
import struct

import pytest
from support import pixels, png, run, write


@pytest.mark.parametrize("width", [1, 21])
@pytest.mark.parametrize("key", [[], [(b"tRNS", struct.pack(">3H", 0, 0, 0))]], ids=["opaque", "keyed"])
def test_every_filter_equals_pillow(width, key):
    source = random.Random(2)
    rows = bytes(1 + 3 * width) + b"".join(
        bytes([y % 5, *(source.choice([0, 0, 0, 1, 200]) for _ in range(3 * width))]) for y in range(39))
    run("extract", write("a.png", png(width, 40, 8, 2, rows, extra=key)), "-o", "b.tga")
    assert pixels("b.tga") == pixels("a.png")
    assert pixels("b.tga")[1][3] == (0 if key else 255)
