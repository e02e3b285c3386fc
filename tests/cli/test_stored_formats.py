"""Files as earlier releases leave them. Later releases must keep passing these tests unchanged."""
import base64
import json
import os
import shutil
import struct
import zlib

import pytest
from support import ROOT, mtd_bytes, names, noise, not_under_wine, pixels, read_atlas, run, snapshot, write


@pytest.fixture(params=["1.0", "1.1", "1.2"])
def written(request):
    return ROOT / f"tests/release-{request.param}"


@pytest.mark.parametrize("moment, sprites", [("swapping", "AB"), ("done", "ABC")])
def test_a_save_of_a_release_that_was_killed(written, moment, sprites):
    shutil.copytree(written / "journals" / moment, "mod")
    assert ".a.mtd.tessera-save" in snapshot("mod")
    assert names("mod/a.mtd") == [f"{name}.TGA" for name in sprites]
    assert snapshot("mod").keys() == {"a.mtd", "a.tga"}
    assert list(read_atlas("mod/a.mtd").values()) == [pixels(noise(4, 4, seed + 1)) for seed in range(len(sprites))]


@pytest.mark.parametrize("moment", [
    "taking", pytest.param("placing", marks=not_under_wine("that journal holds dates as Linux counts them")), "done"])
@pytest.mark.parametrize("opened", ["mod", "mod/one"])
def test_a_folder_save_of_release_1_2_that_was_killed(moment, opened):
    shutil.copytree(ROOT / "tests/release-1.2/folder/journals" / moment, "mod")
    for name in snapshot("mod"):
        os.utime(f"mod/{name}", (10**9, 10**9))
    run("list", opened)
    run("list", "mod")
    seeds = {"one/a.png": 2, "two/b.png": 1, "two/c.png": 3} if moment == "done" else {
        "one/a.png": 1, "one/gone.png": 4, "two/b.png": 2}
    assert {name: pixels(f"mod/{name}") for name in snapshot("mod")} == {
        name: pixels(noise(4, 4, seed)) for name, seed in seeds.items()}


@pytest.mark.parametrize("suffix", ["mtd", "zbd", "meg", "mtx"])
def test_a_folder_that_a_release_extracted(written, suffix):
    shutil.copytree(written / "manifests" / suffix, "old")
    assert "manifest" not in run("pack", "old/extracted", "-o", f"a.{suffix}").stderr
    run("diff", f"old/a.{suffix}", f"a.{suffix}")
    # How tightly a tile is compressed, and where a sprite lies, are no part of a manifest.
    if suffix in ("zbd", "meg"):
        assert snapshot(".")[f"a.{suffix}"] == snapshot("old")[f"a.{suffix}"]


@pytest.mark.parametrize("state, survivor", [("S", "OLD"), ("D", "NEW")])
def test_a_version_1_journal(state, survivor):
    old, new = mtd_bytes([("OLD", 1, 1, 1, 1, 1)]), mtd_bytes([("NEW", 1, 1, 1, 1, 1)])
    plan = {"version": 1, "id": "0f", "files": [{"path": base64.b64encode(b"a.mtd").decode(), "existed": True,
                                                 "new": f"{len(new)}-{zlib.crc32(new):08x}"}]}
    write("a.mtd", new)
    write(".a.mtd.tessera-old-0f", old)
    write(".a.mtd.tessera-save", (state + json.dumps(plan)).encode())
    assert names("a.mtd") == [survivor]
    assert snapshot(".").keys() == {"a.mtd"}


def test_a_version_1_manifest():
    write("in/x.png", noise(2, 2))
    write("in/manifest.json", b'{"version": 1, "format": "mtd", "layout": "classic",'
                              b' "entries": [{"file": "x.png", "name": "Y.DDS", "flag": 0}]}')
    run("pack", "in", "-o", "a.mtd")
    assert snapshot(".")["a.mtd"] == mtd_bytes([("Y.DDS", 1, 1, 2, 2, 0)])


def test_pixel_hashes():
    state = int.from_bytes(b"Tessera!", "big")
    for word in 3, 2, *struct.unpack("<6I", noise(3, 2).tobytes()):
        state = (state ^ word) * 0x9E3779B97F4A7C15 % 2**64
        state ^= state >> 32
    assert run("list", write("a.png", noise(3, 2)), "--hashes").stdout.split() == [f"{state:016x}", "3x2", "a"]
