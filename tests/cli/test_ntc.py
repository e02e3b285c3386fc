"""Constructed sets, whose expected pixels are worked out here from the format's formulas."""
import json
import math
import random
import struct
import zlib
from pathlib import Path

import pytest
from PIL import Image
from support import distance, not_under_wine, refused, run, write

WIDTH, HEIGHT = 7, 7


@pytest.mark.parametrize("name", ["colors", "colors_gdeflate"])
@pytest.mark.parametrize("level", [0, 2, 5])
@not_under_wine("the unoptimised decoder takes minutes")
def test_the_real_set(name, level, corpus):
    run("extract", corpus / f"ntc/{name}.ntc", "--level", level, "-o", "out")
    assert distance("out/layout.png", corpus / f"ntc/colors.expected/layout_mip{level}.png") <= 4


class TextureSet:
    def __init__(self, schema, textures):
        self.data = b""
        self.json = {"schemaVersion": schema, "width": WIDTH, "height": HEIGHT, "numChannels": 8, "views": [],
                     "textures": textures, "unknownKey": {"is": "ignored"}}

    def view(self, data):
        self.json["views"].append({"offset": len(self.data), "storedSize": len(data)})
        self.data += data + bytes(-len(data) % 4)
        return len(self.json["views"]) - 1

    def write(self):
        text = json.dumps(self.json).encode() + b"\0"
        start = 40 + len(text) + -len(text) % 4
        header = b"NTEX" + struct.pack("<I4Q", 0x100, 40, len(text), start, len(self.data) + 2)
        return write("a.ntc", (header + text).ljust(start, b"\0") + self.data)


def texture(name, first, count, **more):
    return {"name": name, "firstChannel": first, "numChannels": count, "channelFormat": "FLOAT32", **more}


def floats(path):
    data = Path(path).read_bytes()
    assert data[84:88] == b"DX10" and data[128] == 2
    return list(struct.iter_unpack("<4f", data[148:]))


def corners(x, y, columns, rows, wrap):
    def axis(texel, texels, cells):
        position = (texel + 0.5) / texels * cells - 0.5
        first = math.floor(position)
        return [(cell % cells if wrap else min(max(cell, 0), cells - 1), weight)
                for cell, weight in ((first, 1 - position + first), (first + 1, position - first))]

    return [(j * columns + i, a * b) for j, b in axis(y, HEIGHT, rows) for i, a in axis(x, WIDTH, columns)]


def neural_set(variant):
    """Returns the set, and a function that gives the network's outputs for a texel, or None."""
    schema, source = int(variant[0]), random.Random(variant)
    result = TextureSet(schema, [texture("first", 0, 4), texture("second", 5, 3)])
    grids = [(3, 2, source.randbytes(24)), (2, 2, source.randbytes(16))]
    scale, lod = (1, 0) if variant == "1a" else (0.173, -0.4)
    mip = {"latentMip": 0} if variant == "1a" else {"latentMip": 0, "positionScale": scale, "positionLod": lod}
    if schema == 1:
        shape = {"highResFeatures": 4, "highResQuantBits": 2, "lowResFeatures": 8, "lowResQuantBits": 4}
        latents = [{"highResWidth": 3, "highResHeight": 2, "highResView": result.view(grids[0][2]),
                    "lowResWidth": 2, "lowResHeight": 2, "lowResView": result.view(grids[1][2])}]
    else:
        shape = {"numFeatures": 8}
        latents = [{"width": w, "height": h, **({"arraySize": 2, "view": result.view(data)} if schema == 2 else {
            "layerViews": [result.view(data[:2 * w * h]), result.view(data[2 * w * h:])]})} for w, h, data in grids]

    layers, described = [], []
    for inputs, outputs in (64 if schema == 1 else 48, 12), (12, 8):
        weights = [source.randint(-40, 40) for _ in range(inputs * outputs)]
        factor = 2**-13
        bias = [source.randint(0, 9000) for _ in range(outputs)]
        layers.append((inputs, weights, factor, bias))
        stored = (struct.pack(f"<{outputs}f", *[b * factor for b in bias]) if variant == "1a"
                  else struct.pack(f"<{outputs}i", *bias))
        described.append({"inputChannels": inputs, "outputChannels": outputs, "biasView": result.view(stored),
                          "weightView": result.view(struct.pack(f"{len(weights)}b", *weights)),
                          "scaleView": result.view(struct.pack("<f", factor) * outputs),
                          **({} if variant == "1a" else {"scaleType": "Float32", "biasType": "Int32"})})
    network = {"weightLayout": "RowMajor", "weightType": "Int8", "scaleBiasType": "Float32", "layers": described}
    result.json.update({"latentShape": shape, "latents": latents, "colorMips": [mip],
                        "channels": [{"scale": 9, "bias": 9}] * 8,
                        **({"mlp": network} if schema == 1 else {"mlpVersions": [network]})})

    def field(data, bit, bits):
        return int.from_bytes(data, "little") >> bit & (1 << bits) - 1

    def evaluate(x, y):
        if schema == 1:
            latent = [weight * 2 * (field(grids[0][2], (cell * 4 + f) * 2, 2) - 1) / 5 if f < 4 else None
                      for cell, weight in corners(x, y, 3, 2, False) for f in range(8)]
            latent += [sum(weight * 2 * (field(grids[1][2], (cell * 8 + f) * 4, 4) - 7) / 17
                           for cell, weight in corners(x, y, 2, 2, False)) if f < 8 else None for f in range(16)]
        else:
            latent = [2 * sum(weight * field(data, (f // 4 * w * h + cell) * 16 + f % 4 * 4, 4) / 15
                              for cell, weight in corners(x, y, w, h, True)) - 1 if f < 8 else None
                      for w, h, data in grids for f in range(16)]
        phases = [frequency * (0.125 if schema == 1 else 1) * texel * scale + shift
                  for frequency in (1, 2, 4) for shift in (0, 0.25) for texel in (x, y)]
        position = [abs(4 * (t % 1) - 2) - 1 if schema == 1 else 2 * (t % 1) - 1 for t in phases] + [lod, lod, 0, 0]
        # On a rounding boundary, single and double precision may differ, and the format allows both.
        if any(abs(127.5 * v % 1 - 0.5) < 1e-4 for v in latent if v is not None):
            return None
        if schema == 3:
            u = [0 if v is None else math.floor(127.5 * v - 0.5) for v in latent] + [int(127.5 * v) for v in position]
        else:
            u = [max(-127, min(127, round(127.5 * (v or 0)))) for v in latent + position]
        for inputs, weights, factor, bias in layers:
            z = [(sum(w * v for w, v in zip(weights[o * inputs:], u)) + b) * factor for o, b in enumerate(bias)]
            u = [round(80 * min(v, 3) * max(0, min(1, v / 3 + 0.5))) - 113 for v in z]
        return z

    return result, evaluate


@pytest.mark.parametrize("variant", ["1a", "1b", "2", "3"])
def test_each_schema_follows_the_formulas(variant):
    texture_set, evaluate = neural_set(variant)
    run("extract", texture_set.write(), "-o", "out")
    outputs = [evaluate(x, y) for y in range(HEIGHT) for x in range(WIDTH)]
    compared = [(first + second, z[:4] + z[5:] + [1])
                for first, second, z in zip(floats("out/first.dds"), floats("out/second.dds"), outputs) if z]
    assert len(compared) > 10
    for got, wanted in compared:
        assert got == pytest.approx(wanted, abs=1e-6)


def test_combined_data_honours_pitch_stride_and_colour_spaces():
    texture_set = TextureSet(1, [texture("light", 0, 3), texture("word", 3, 1, channelFormat="UNORM16",
                                                                 rgbColorSpace="sRGB")])
    pixel = struct.pack("<4e", 0.5, 1.0, -0.25, 0.5) + b"pad!"
    raw = {"view": texture_set.view((pixel * WIDTH + b"row padding!") * HEIGHT), "uncompressedFormat": "FLOAT16",
           "numChannels": 4, "pixelStride": 12, "rowPitch": 12 * WIDTH + 12}
    spaces = [{"colorSpace": name} for name in ("sRGB", "HLG", "HLG")] + [{}] * 5
    texture_set.json.update({"channels": spaces, "colorMips": [{"combinedColorData": raw}]})
    run("extract", texture_set.write(), "-o", "out")
    assert floats("out/light.dds") == [pytest.approx((0.214041, 12, -0.25, 1), 1e-5)] * (WIDTH * HEIGHT)
    png = Path("out/word.png").read_bytes()
    assert png[24:26] == bytes([16, 2])
    assert struct.unpack_from(">3H", zlib.decompress(png[41:-16]), 1) == (round(0.735357 * 65535), 0, 0)


def test_per_texture_raw_and_block_data():
    texture_set = TextureSet(1, [texture("raw", 0, 2, channelFormat="UNORM8"),
                                 texture("blocks", 2, 4, channelFormat="UNORM8")])
    red, blue = struct.pack("<HHI", 0xF800, 0, 0), struct.pack("<HHI", 0x001F, 0, 0)
    texture_set.json["colorMips"] = [{"perTextureColorData": [
        {"view": texture_set.view(bytes(range(210))), "numChannels": 2, "pixelStride": 3, "rowPitch": 30},
        {"view": texture_set.view(red + blue + bytes(8) + blue + red), "bcFormat": "BC1", "rowPitch": 24}]}]
    run("extract", texture_set.write(), "-o", "out")
    assert list(Image.open("out/raw.png").getdata()) == [(30 * y + 3 * x, 30 * y + 3 * x + 1, 0)
                                                         for y in range(HEIGHT) for x in range(WIDTH)]
    assert [Image.open("out/blocks.png").getpixel(at) for at in ((3, 3), (4, 3), (3, 4), (6, 4))] == [
        (255, 0, 0, 255), (0, 0, 255, 255), (0, 0, 255, 255), (255, 0, 0, 255)]


@pytest.mark.parametrize("path, value, message", [
    ("colorMips/0/latentMip", 1, '"latentMip" 1 needs a latent image'),
    ("numColorMips", 2, '"colorMips" has 1 elements'),
    ("views/4/storedSize", 47, '"biasView" needs 48 bytes'),
    ("views/0/offset", 2**63 - 2, "past the end of the file"),
    ("views/0/storedSize", 2**64 - 1, '"storedSize" must be a whole number'),
    ("mlpVersions/0/layers/1/inputChannels", 11, "the layer before gives 12"),
    ("latents/1/height", 0, "the grid is empty"),
    ("mlpVersions/0/layers/1/outputChannels", 7, "only 7 outputs"),
    ("textures/1/firstChannel", 6, "beyond the set's 8"),
    ("mlpVersions/0/weightLayout", "ColumnMajor", "RowMajor"),
    ("schemaVersion", 4, "schema 4 is not supported"),
])
def test_each_check_has_its_message(path, value, message):
    texture_set, _ = neural_set("3")
    *parents, last = [int(key) if key.isdigit() else key for key in path.split("/")]
    node = texture_set.json
    for key in parents:
        node = node[key]
    node[last] = value
    assert message in refused("info", texture_set.write())


def test_opening_reads_no_view_but_decoding_checks_its_crc():
    texture_set, _ = neural_set("3")
    texture_set.json["views"][0]["crc32"] = 1
    assert json.loads(run("info", texture_set.write(), "--json").stdout)["raw_size"] == WIDTH * HEIGHT * 7 * 4
    assert "view 0 does not match its CRC-32" in run("extract", "a.ntc", code=1).stderr


def test_nan_results_become_zero():
    texture_set, _ = neural_set("3")
    texture_set.json["mlpVersions"][0]["layers"][1]["scaleView"] = texture_set.view(struct.pack("<f", math.nan) * 8)
    run("extract", texture_set.write(), "-o", "out")
    assert set(floats("out/first.dds")) == {(0, 0, 0, 0)}
