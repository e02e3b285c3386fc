import json
import re
import struct
import zipfile
import zlib

import pytest
from support import (SAMPLES, make_atlas, meg_bytes, mtd_bytes, names, noise, not_under_wine, pixels, png, read_atlas,
                     refused, run, snapshot, write, zbd_bytes)

HOSTILE = ["../x", "..\\..\\y", "/etc/z", "C:\\w", "a\\b", "a", "CON", "nul.txt", "dot.", "sp ", "\x1b[2J\n", "", "..",
           "Case", "CASE", "é", "É", "<b>", "manifest.json", ".hidden", "Thumbs.db", "Case"]


@pytest.mark.parametrize("suffix", ["mtd", "zbd", "meg"])
def test_hostile_names_export_safely_and_come_back(suffix, here):
    write("a.tga", noise(4 * len(HOSTILE), 4))
    write(f"a.{suffix}", {
        "mtd": mtd_bytes([(name, 4 * i + 1, 1, 2, 2, 1) for i, name in enumerate(HOSTILE)]),
        "zbd": zbd_bytes([(name, -1, (0x25, 1, 1, 0, 0), bytes([i, 0])) for i, name in enumerate(HOSTILE)]),
        "meg": meg_bytes([(name, bytes([i])) for i, name in enumerate(HOSTILE)])}[suffix])
    before = snapshot(".")
    run("extract", f"a.{suffix}", "-o", "deep/er/out")
    files = snapshot("deep/er/out")
    assert len(snapshot(".")) == len(before) + len(files)
    assert len({name.lower() for name in files}) == len(HOSTILE) + 1
    for part in "/".join(files).split("/"):
        assert not re.search(r'[\x00-\x1f<>:"\\|?*]|[. ]$|^(con|nul)(\.|$)', part, re.I), part
    assert not re.search(r"[\x00-\x09\x0b-\x1f]", run("list", f"a.{suffix}").stdout)

    run("pack", "deep/er/out", "-o", f"b.{suffix}")
    assert sorted(names(f"b.{suffix}")) == sorted(HOSTILE)
    assert run("diff", f"a.{suffix}", f"b.{suffix}").stdout == ""


@pytest.mark.parametrize("file", ["../secret.png", "..\\secret.png", "/tmp/secret.png", "C:secret.png"])
def test_pack_reads_nothing_outside_its_folder(file):
    write("secret.png", noise(1, 1))
    manifest = {"version": 1, "format": "mtd", "entries": [{"file": file, "name": "A"}]}
    write("in/manifest.json", json.dumps(manifest).encode())
    assert "outside the folder" in refused("pack", "in", "-o", "a.mtd")
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.writestr(file, b"x")
    assert "outside the folder" in refused("pack", "in.zip", "-o", "a.meg")


@not_under_wine("Wine shows a link as the file that it leads to")
def test_links_lead_neither_out_of_a_source_nor_out_of_an_export(here):
    write("in/a.png", noise(1, 1))
    (here / "in/link.png").symlink_to(write(here / "secret.png", noise(1, 1)))
    assert "outside the folder" in refused("pack", "in", "-o", "a.mtd")
    (here / "out").mkdir()
    (here / "out/IN").symlink_to(here / "in")
    assert "is a link" in run("extract", write("a.meg", meg_bytes([("IN\\X", b"x")])), "-o", "out", code=1).stderr
    assert not (here / "in/X").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_manifests_as_windows_saves_them(encoding):
    manifest = {"version": 1, "format": "mtd", "entries": [{"file": "é.png", "name": "KEPT"}]}
    write("in/é.png", noise(1, 1))
    write("in/manifest.json", json.dumps(manifest, indent=1, ensure_ascii=False).replace("\n", "\r\n").encode(encoding))
    run("pack", "in", "-o", "a.mtd")
    assert names("a.mtd") == ["KEPT"]


@pytest.mark.parametrize("content", [b"", bytes(300), b'{\n  "vers', b'{"entries": [{"file": "a.png"}'])
def test_a_manifest_that_was_cut_off_is_not_passed_over(content):
    write("in/a.png", noise(1, 1))
    write("in/manifest.json", content)
    assert "manifest.json: not valid JSON" in refused("pack", "in", "-o", "a.mtd")


def test_an_ordinary_sprite_folder():
    folder = "my môd 模组"
    write(f"{folder}/One.PNG", noise(2, 2))
    write(f"{folder}/sub/two.Tga", noise(3, 3))
    for clutter in "Thumbs.db", "desktop.ini", ".DS_Store", "._One.PNG", "notes.txt":
        write(f"{folder}/{clutter}", b"clutter")
    run("pack", folder, "-o", "模 é.mtd")
    assert read_atlas("模 é.mtd") == {"ONE.TGA": pixels(noise(2, 2)), "TWO.TGA": pixels(noise(3, 3))}
    write(f"{folder}/one.bmp", noise(2, 2))
    for command in ("pack", folder, "-o", "b.mtd"), ("add", "模 é.mtd", folder):
        message = refused(*command)
        assert "One.PNG" in message and "one.bmp" in message


@pytest.mark.parametrize("suffix", ["mtd", "meg", "zbd", "mtx", "mega", "ntc", "tga", "dds"])
def test_placeholders_are_named(suffix):
    assert "is empty" in refused("info", write(f"a.{suffix}", b""))
    pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"
    assert "Git LFS pointer" in refused("info", write(f"a.{suffix}", pointer))


def ntc(text):
    return b"NTEX" + struct.pack("<I4Q", 0x100, 40, len(text), 0, 0) + text


@pytest.mark.parametrize("name, data, cause", [
    ("a.mtd", struct.pack("<I", 2**31), "limit of 1000000"),
    ("a.mtd", struct.pack("<I", 999_999), "truncated"),
    ("a.meg", struct.pack("<II", 2**30, 2**30), "limit of 1000000"),
    ("a.zbd", struct.pack("<6I", 0, 1, 0, 2**32 - 1, 0, 0), "limit of 1000000"),
    ("a.zbd", zbd_bytes([("a", -1, (0x25, 65535, 65535, 0, 0), b"")]), "truncated"),
    ("a.mtx", b"MTX1" + struct.pack("<4I47x", 2, 60000, 60000, 0), "limit of 268435456 pixels"),
    ("a.mtx", b"MTX1" + struct.pack("<4I47xQI", 2, 16000, 16000, 1, 75, 8) + zlib.compress(b""), "too few"),
    ("a.mega", struct.pack("<3i", 128, 2**30, 1), "limit of 65536 pixels"),
    ("a.tga", struct.pack("<BBB9xHHBB", 0, 0, 10, 16000, 16000, 32, 0), "truncated"),
    ("a.png", png(16000, 16000, 8, 6, b""), "truncated"),
    ("a.ntc", ntc(b"[" * 100_000), "limit of 32 levels"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_nothing_is_allocated_on_a_headers_word(name, data, cause):
    message = run("extract", write(name, data), "-o", "out", "--jobs", 1, code=1, memory_mib=48).stderr
    assert name in message and cause in message


def test_limits_on_json_zip_and_folders(here):
    with open(write("in/manifest.json", b""), "wb") as file:
        file.truncate(65 << 20)
    assert "limit of 64.0 MiB" in run("pack", "in", "-o", "a.mtd", code=1, memory_mib=48).stderr
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.png", b"x")
        archive.filelist[0].file_size = 2**30 + 1
    assert "limit of 1.0 GiB" in run("pack", "a.zip", "-o", "a.zbd", code=1, memory_mib=48).stderr
    write("deep/" + "d/" * 70 + "a.png", noise(1, 1))
    assert "limit of 64" in run("pack", "deep", "-o", "a.mtd", code=1).stderr


@pytest.mark.parametrize("sample", ["Textures.zbd", "Cracks.mtx", "Mod.meg"])
def test_one_damaged_entry_does_not_stop_the_others(sample):
    run("extract", SAMPLES / sample, "-o", "whole")
    write(sample, (SAMPLES / sample).read_bytes()[:-9])
    message = run("extract", sample, "-o", "rest", code=1).stderr
    assert f"{sample}: {names(sample)[-1]}: truncated" in message
    whole, rest = snapshot("whole"), snapshot("rest")
    assert len(rest) == len(whole) - 1
    assert all(whole[name] == data for name, data in rest.items() if name != "manifest.json")


def test_nothing_is_overwritten_without_force():
    make_atlas("a.mtd", one=noise(1, 1), two=noise(1, 1))
    write("out/TWO.png", b"mine")
    assert "--force" in refused("extract", "a.mtd", "-o", "out")
    write("b.tga", b"mine")
    assert "b.tga" in refused("pack", "a.mtd.sprites", "-o", "b.mtd")


@pytest.mark.parametrize("arguments", [[], ["fly"], ["list"], ["rename", "a", "b"], ["pack", ".", "-o", "a.rar"],
                                       ["pack", ".", "-o", "a.mtd", "--lossy"], ["extract", "a", "--region", "1,2"]])
def test_wrong_usage_exits_with_2(arguments):
    assert run(*arguments, code=2).stdout == ""


def test_not_even_force_overwrites_an_input():
    write("in/hero.tga", noise(2, 2))
    assert "being read" in refused("pack", "in", "-o", "in/hero.mtd", "--force")
    assert "being read" in refused("extract", "in/hero.tga", "--format", "tga", "--level", 1, "-o", "in", "--force")


@not_under_wine("there both spellings are one file, which test_windows.py covers")
def test_not_even_force_writes_a_twin_in_another_letter_case():
    write("in/hero.tga", noise(2, 2))
    run("pack", "in", "-o", "Bar.mtd")
    assert "letter case" in refused("pack", "in", "-o", "bar.mtd", "--force")


def test_records_cannot_multiply_one_long_name():
    table = struct.pack("<IIH", 1, 5000, 1000) + b"x" * 1000 + bytes(20) * 5000
    assert "outgrow the file" in refused("info", write("a.meg", table))
