"""What diff sees of the files of a folder, beyond their pixels."""
import json
from pathlib import Path

from support import flat, noise, run, write


def changes(*sides):
    found = json.loads(run("diff", *sides, "--json", code=1).stdout)["changes"]
    return {change["name"]: change["differs"] for change in found}


def test_another_suffix_is_a_difference_and_a_damaged_picture_stops_nothing():
    picture = noise(4, 4)
    for name in ("old/a.tga", "new/a.png", "old/b.png", "old/c.png"):
        write(name, picture)
    write("new/b.png", b"")
    write("new/c.png", noise(2, 2))
    assert changes("old", "new") == {"a": ["encoding"], "b": ["unreadable"], "c": ["size"]}


def test_a_flag_in_a_manifest_is_a_difference_and_the_format_of_an_export_is_none():
    write("in/a.png", noise(4, 4))
    run("pack", "in", "-o", "bar.mtd")
    run("extract", "bar.mtd", "-o", "old")
    run("extract", "bar.mtd", "-o", "new", "--format", "tga")
    run("diff", "old", "new")
    write("new/manifest.json", Path("new/manifest.json").read_bytes().replace(b'"flag": 1', b'"flag": 0'))
    assert changes("bar.mtd", "new") == {"A.TGA": ["flag"]}
    assert changes("old", "new") == {"A": ["flag"]}


def test_a_mega_differs_by_its_stored_mips():
    write("one/a.png", noise(256, 256))
    run("pack", "one/a.png", "-o", "a.mega")
    data = bytearray(Path("a.mega").read_bytes())
    write("old/a.mega", bytes(data))
    # The smallest level is the last tile.
    data[-4] ^= 255
    write("new/a.mega", bytes(data))
    assert "(pixels)" in run("diff", "old", "new", code=1).stdout
    run("diff", "a.mega", "one/a.png")


def test_exports_of_a_zbd_differ_by_the_settings_in_their_manifests():
    write("start/a.png", noise(8, 8))
    run("pack", "start", "-o", "a.zbd")
    for folder in ("old", "new"):
        run("extract", "a.zbd", "-o", folder)
    run("diff", "a.zbd", "new")
    manifest = Path("new/manifest.json")
    manifest.write_text(manifest.read_text().replace('"stretch": "None"', '"stretch": "Both"'))
    for other in ("old", "a.zbd"):
        assert "(flag)" in run("diff", other, "new", code=1).stdout


def test_diff_gives_psnr_and_the_largest_error_over_the_channels_in_use():
    write("a/colour.png", flat(8, 8, (100, 0, 0, 255)))
    write("b/colour.png", flat(8, 8, (110, 0, 0, 255)))
    write("a/grey.png", flat(8, 8, (100, 100, 100, 255)))
    write("b/grey.png", flat(8, 8, (100, 100, 100, 250)))
    write("a/size.png", flat(8, 8, "red"))
    write("b/size.png", flat(4, 4, "red"))
    found = json.loads(run("diff", "a", "b", "--json", code=1).stdout)["changes"]
    assert [(round(row.get("psnr", 0), 2), row.get("max_error")) for row in found] == [
        (32.9, 10), (37.16, 5), (0, None)]


def test_a_lone_channel_of_a_texture_set_is_compared_as_grey():
    write("in/roughness.png", flat(32, 32, (90, 90, 90, 255)).convert("L"))
    run("pack", "in", "-o", "a.ntc", "--effort", "fast")
    write("in/roughness.png", flat(32, 32, (100, 100, 100, 255)).convert("L"))
    change, = json.loads(run("diff", "a.ntc", "in", "--json", code=1).stdout)["changes"]
    assert 8 <= change["max_error"] <= 12
