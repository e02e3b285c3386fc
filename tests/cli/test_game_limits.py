"""Files that Tessera reads but their own game or tool refuses: a warning when written, and one from `check`."""
import struct
import zlib
from pathlib import Path

import pytest
from support import (dds, flat, meg_bytes, meg_members, noise, problems, read_meg, read_zbd, run, snapshot, write,
                     zbd_bytes)

DOT = (0x25, 1, 1, 0, 0)


def by_crc(*names):
    return sorted(((name, name.encode()) for name in names), key=lambda member: zlib.crc32(member[1]))


@pytest.mark.parametrize("data, code", [
    (meg_bytes(by_crc("D\\A", "D\\B")[::-1]), "unsorted"),
    (meg_bytes([("d/a", b"D\\A")]), "lower-case-name"),
    (meg_bytes(by_crc("D\\A")).replace(struct.pack("<I", zlib.crc32(b"D\\A")), bytes(4)), "wrong-crc"),
], ids=["order", "spelling", "crc"])
def test_what_hides_a_member_from_the_game_is_fixed(data, code):
    expected = by_crc(*(content.decode() for content in meg_members(write("a.meg", data)).values()))
    assert problems("a.meg") == [code] and Path("a.meg").read_bytes() == data
    assert problems("a.meg", "--fix", key="fixed") == [code]
    assert read_meg("a.meg") == [(name, zlib.crc32(content), content) for name, content in expected]


def test_two_spellings_of_one_member_are_left_to_the_user():
    write("a.meg", meg_bytes(by_crc("A", "a")))
    assert "duplicate-name" in problems("a.meg", "--fix")
    assert meg_members("a.meg") == {"A": b"A", "a": b"a"}


@pytest.mark.parametrize("file, content, options, words", [
    ("Data/XML/GameObjectFiles.xml", b"<a/>", ["a.meg", "--meg-version", 3], "reads only version 1"),
    ("MT_COMMANDBAR_COMMON.TGA", noise(1, 1), ["a.meg"], "Remastered cannot read"),
    ("é.xml", b"<a/>", ["a.meg"], "outside ASCII"),
    ("d" * 130 + "/" + "f" * 130, b"a", ["a.meg"], "259"),
    ("a.png", noise(2, 2), ["a.zbd", "--palette", "local"], "Recoil"),
    ("a.png", noise(16, 1), ["a.zbd"], "Recoil"),
    ("a.png", noise(3, 4), ["a.zbd"], "powers of two"),
    ("a.png", noise(2, 2), ["a.mtx", "--mtx-layout", "v1"], "only v2"),
    ("a.png", flat(2, 2, (1, 2, 3, 4)), ["a.mtx", "--mtx-layout", "rle"], "only v2"),
    ("a.png", noise(16385, 1), ["a.mtx"], "16384"),
    ("a.png", noise(6, 4), ["a.dds", "--dds-format", "dxt5"], "multiples of 4"),
], ids=lambda value: value[:20] if isinstance(value, str) else "")
def test_a_limit_is_told_when_writing_and_checking_and_never_fixed_with_loss(file, content, options, words):
    write(f"in/{file}", content)
    assert words in run("pack", "in", "-o", *options).stderr
    before = snapshot(".")
    assert any(words in line and line.endswith("[game-limit]")
               for line in run("check", options[0], "--fix").stdout.splitlines())
    assert snapshot(".") == before


def test_a_dds_that_the_game_refuses_is_told_of_in_a_meg():
    write("a.meg", meg_bytes([("A.DDS", dds(4, 4, bytes(16), b"DXT5"))]))
    assert "multiples of 4" in run("add", "a.meg", write("a.png", noise(6, 4))).stderr
    assert problems("a.meg") == ["game-limit"]


def test_stray_bytes_that_mech3ax_refuses_are_fixed():
    tidy = zbd_bytes([("a", -1, DOT, b"\1\0"), ("b", -1, DOT, b"\2\0")])
    write("a.zbd", zbd_bytes([("a", -1, DOT, b"\1\0gap"), ("b", -1, DOT, b"\2\0tail")]))
    assert problems("a.zbd") == problems("a.zbd", "--fix", key="fixed") == ["tool-limit"]
    assert Path("a.zbd").read_bytes() == tidy


def test_address_bits_that_mech3ax_refuses_are_kept_and_checked():
    odd = read_zbd(write("a.zbd", zbd_bytes([("odd", -1, (0x25, 1, 1, 0, 5), b"\1\0")])))[0]
    assert "warning" not in run("add", "a.zbd", write("b.png", noise(1, 1))).stderr
    assert problems("a.zbd", "--fix") == ["tool-limit"] and read_zbd("a.zbd")[0] == odd
