"""Checks of exported pictures by their pixels, as Pillow decodes them."""
from collections.abc import Callable
from pathlib import Path

from measure import OUT, Verify
from PIL import Image
from support import pixels

Storing = Callable[[Image.Image], Image.Image]


def as_rgb565(image: Image.Image) -> Image.Image:
    return image.point([round(round(value * top / 255) * 255 / top) for top in (31, 63, 31) for value in range(256)])


def holds_pictures(sources: Path, stored: Storing = lambda image: image, step: int = 1) -> Verify:
    """OUT has a PNG for each of the sources. Every `step`th one is compared with what `stored` makes of its source."""
    def verify() -> None:
        written, expected = sorted(OUT.rglob("*.png")), sorted(sources.iterdir())
        assert len(written) == len(expected)
        for file, source in zip(written[::step], expected[::step]):
            assert pixels(file) == pixels(stored(Image.open(source))), file

    return verify
