"""What diff sees of the files of a folder, beyond their pixels."""
import json
from pathlib import Path

from support import noise, run, write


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
