"""The Pillow peer: pillow_extract.py ATLAS.mtd FOLDER"""
import struct
import sys
from pathlib import Path

from PIL import Image

directory, folder = map(Path, sys.argv[1:])
folder.mkdir()
atlas = Image.open(directory.with_suffix(".tga"))
for name, x, y, width, height, _ in struct.iter_unpack("<64s4IB", directory.read_bytes()[4:]):
    atlas.crop((x, y, x + width, y + height)).save(folder / (name.split(b"\0")[0].decode()[:-4] + ".png"))
