"""ZIPs as archives, checked with Python's zipfile and with unzip."""
import io
import json
import shutil
import struct
import subprocess
import zipfile
from pathlib import Path, PureWindowsPath

import pytest
from PIL import Image
from support import (SAMPLES, flat, make_atlas, meg_bytes, meg_members, names, noise, pixels, problems, read_atlas,
                     refused, run, snapshot, write)

UNITS = "mod/Data/ART/TEXTURES/SRGB/UNITS"
DAY_0 = (1980, 1, 0, 0, 0, 0)
RED = (255, 0, 0, 255)


def encoded(image, kind="TGA"):
    file = io.BytesIO()
    image.save(file, kind)
    return file.getvalue()


def zipped(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(write(path, b""), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name, DAY_0), content, method, 1)
    return Path(path)


def unit(path="TANK.ZIP", **more):
    files = {}
    for number in range(2):
        files[f"tank-000{number}.tga"] = encoded(flat(4, 3, (0, 50 + number, 0, 255)))
        files[f"tank-000{number}.meta"] = b'{"size": [16, 12], "crop": [2, 5, 6, 8]}'
    return zipped(path, files | more)


def contents(path):
    """Once both other programs have accepted it."""
    subprocess.run(["unzip", "-tqq", path], check=True)
    with zipfile.ZipFile(path) as archive:
        return {info.filename: archive.read(info) for info in archive.infolist()}


def stored(path):
    """Each member's name, date, attributes and compressed bytes, in order."""
    data, members = Path(path).read_bytes(), []
    for info in zipfile.ZipFile(path).infolist():
        start = info.header_offset + 30 + sum(struct.unpack_from("<HH", data, info.header_offset + 26))
        members.append((info.filename, info.date_time, info.external_attr, info.extra, info.comment,
                        data[start:start + info.compress_size]))
    return members


def canvas_of(files, stem):
    meta = json.loads(files[stem + ".meta"])
    frame, canvas = Image.open(io.BytesIO(files[stem + ".tga"])), Image.new("RGBA", meta["size"])
    assert frame.size == (meta["crop"][2] - meta["crop"][0], meta["crop"][3] - meta["crop"][1])
    canvas.paste(frame, tuple(meta["crop"][:2]))
    return canvas


def painted(size=(16, 12)):
    canvas = Image.new("RGBA", size)
    canvas.paste(RED, (7, 1, 15, 4))
    return canvas


def patch_first_member(path, local_offset, value):
    data = bytearray(Path(path).read_bytes())
    for at in local_offset, data.index(b"PK\1\2") + local_offset + 2:
        data[at:at + len(value)] = value
    write(path, bytes(data))


class Unseekable(io.BytesIO):
    def seek(self, *_):
        raise OSError


@pytest.mark.parametrize("kind", ["plain", "streamed", "zip64", "after a program"])
def test_edits_leave_the_other_members_as_they_were(kind):
    file = Unseekable() if kind == "streamed" else io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.comment = b"read me"
        for name in "z.txt", "empty/", "Größe/b.txt", "gone.txt", "old.txt", "a.txt":
            info = zipfile.ZipInfo(name, DAY_0)
            info.compress_type, info.comment, info.extra = zipfile.ZIP_DEFLATED, b"note", b"\xfe\xca\2\0hi"
            with archive.open(info, "w", force_zip64=kind == "zip64") as member:
                member.write(b"" if name.endswith("/") else name.encode() * 50)
    prefix = b"MZ" + bytes(99) if kind == "after a program" else b""
    before = stored(write("a.zip", prefix + file.getvalue()))
    run("add", "a.zip", write("a.txt", b"new"), write("c.txt", b"c"))
    run("remove", "a.zip", "gone.txt")
    run("rename", "a.zip", "old.txt", "é/new.txt")
    after = stored("a.zip")
    assert after[:4] == [*before[:3], ("é/new.txt", *before[4][1:])]
    assert list(contents("a.zip").items())[3:] == [("é/new.txt", b"old.txt" * 50), ("a.txt", b"new"), ("c.txt", b"c")]
    assert zipfile.ZipFile("a.zip").comment == b"read me" and Path("a.zip").read_bytes().startswith(prefix)


def test_more_members_than_16_bits_count():
    zipped("a.pk4", {str(number): b"" for number in range(66000)}, zipfile.ZIP_STORED)
    run("remove", "a.pk4", "7")
    assert len(contents("a.pk4")) == 65999


def test_a_mod_is_packed_for_release_and_comes_back():
    files = {"Data/XML/a.xml": b"<a/>" * 99, "Data/b.dds": (SAMPLES / "Planet.dds").read_bytes(), "empty": b"",
             "large.bin": bytes(5 << 20), "Data/UNIT.ZIP": unit().read_bytes()}
    for name, content in files.items():
        write(f"mod/{name}", content)
    assert run("pack", "mod", "-o", "mod/out.zip", "-q").stderr == ""
    first = Path("mod/out.zip").read_bytes()
    run("pack", "mod", "-o", "mod/out.zip", "--force")
    assert contents("mod/out.zip") == files and Path("mod/out.zip").read_bytes() == first
    run("extract", "mod/out.zip", "-o", "back")
    run("diff", "mod/out.zip", "back")
    run("pack", "back", "-o", "again.zip")
    assert Path("again.zip").read_bytes() == first


def test_an_export_stays_an_export_in_a_zip():
    make_atlas("a.mtd", one=noise(3, 3))
    run("extract", "a.mtd", "-o", "out")
    run("pack", "out", "-o", "a.zip")
    assert contents("a.zip") == snapshot("out")
    for sides in ("a.mtd", "a.zip"), ("a.zip", "a.mtd"), ("a.zip", "out"):
        run("diff", *sides)
    run("add", "a.zip", write("ONE.png", noise(3, 3, 1)))
    assert "changed" in run("diff", "a.mtd", "a.zip", code=1).stdout


def test_an_atlas_is_edited_in_a_zip_and_no_other_zip_is_touched():
    make_atlas("a.mtd", one=noise(3, 3))
    files = {f"Data/{name}": Path(name).read_bytes() for name in ("a.mtd", "a.tga")}
    other = zipped("old.zip", {"Data/aCompressed.dds": (SAMPLES / "Planet.dds").read_bytes()}).read_bytes()
    assert "out of date" not in run("add", zipped("a.zip", files) / "Data/a.mtd", write("two.png", noise(2, 2))).stderr
    for name, content in contents("a.zip").items():
        write(name, content)
    assert read_atlas("Data/a.mtd")["TWO.TGA"] == pixels(noise(2, 2)) and Path("old.zip").read_bytes() == other


@pytest.mark.parametrize("outer", ["a.meg", "a.zip"])
def test_a_unit_is_edited_inside_another_container(outer):
    inner = unit().read_bytes()
    if outer == "a.meg":
        write(outer, meg_bytes([("DATA\\TANK.ZIP", inner)]))
    else:
        zipped(outer, {"DATA/TANK.ZIP": inner})
    run("add", f"{outer}/DATA/TANK.ZIP", write("tank-0001.png", painted()))
    run("extract", f"{outer}/DATA/TANK.ZIP", "-o", "whole")
    assert pixels(canvas_of(contents("whole/DATA/TANK.ZIP"), "tank-0001")) == pixels(painted())
    run("extract", f"{outer}/DATA/TANK.ZIP", "*1.tga", "--view", "canvas", "-o", "one.png")
    assert pixels("one.png") == pixels(painted())
    assert "limit of one level" in refused("info", f"{outer}/DATA/TANK.ZIP/tank-0000.tga")


def test_a_meg_is_edited_inside_a_zip():
    zipped("a.zip", {"Data/a.meg": meg_bytes([("DATA\\A.MTD", b"a")])})
    assert "too deep" in run("check", "a.zip").stdout
    run("add", "a.zip/Data/a.meg", write("DATA/B.TXT", b"b"))
    assert sorted(meg_members(write("a.meg", contents("a.zip")["Data/a.meg"])).values()) == [b"a", b"b"]


def test_a_picture_of_the_canvas_is_cropped_and_its_meta_rewritten():
    before = stored(unit())
    assert "warning" not in run("add", "TANK.ZIP", write("tank-0000.png", painted())).stderr
    files = contents("TANK.ZIP")
    assert files["tank-0000.meta"] == b'{"size":[16,12],"crop":[7,1,15,4]}'
    assert files["tank-0000.tga"][2] == 2 and files["tank-0000.tga"][16] == 32
    assert pixels(canvas_of(files, "tank-0000")) == pixels(painted()) and stored("TANK.ZIP")[2:] == before[2:]


def test_a_picture_of_the_crop_leaves_the_meta_and_another_size_is_warned_of():
    before = stored(unit())
    assert "warning" not in run("add", "TANK.ZIP", write("tank-0000.png", flat(4, 3, RED))).stderr
    assert stored("TANK.ZIP")[1:] == before[1:]
    assert "squeeze" in run("add", "TANK.ZIP", write("tank-0000.png", flat(5, 3, RED))).stderr
    assert "squeeze" not in run("add", "TANK.ZIP", write("tank-0001.png", flat(4, 3, RED))).stderr
    assert "squeeze" in run("add", "TANK.ZIP", write("tank-0001.meta", b'{"size":[9,9],"crop":[0,0,9,9]}')).stderr
    assert "squeeze" in run("add", "TANK.ZIP/tank-0001.tga", write("odd.png", flat(3, 3, RED))).stderr
    assert "places no frame" in run("remove", "TANK.ZIP", "tank-0000.tga").stderr


@pytest.mark.parametrize("kind", ["png", "tga"])
@pytest.mark.parametrize("way", ["add", "pack"])
def test_canvases_go_out_and_come_back(way, kind):
    before = contents(unit())
    run("extract", "TANK.ZIP", "--view", "canvas", "--format", kind, "-o", "out")
    assert pixels(f"out/tank-0000.{kind}") == pixels(canvas_of(before, "tank-0000"))
    write(f"out/tank-0001.{kind}", painted())
    run(*(["add", "TANK.ZIP", "out"] if way == "add" else ["pack", "out", "-o", "TANK.ZIP", "--force"]))
    after = contents("TANK.ZIP")
    assert list(after) == list(before) and after["tank-0000.meta"] == before["tank-0000.meta"]
    assert pixels(canvas_of(after, "tank-0000")) == pixels(canvas_of(before, "tank-0000"))
    assert pixels(canvas_of(after, "tank-0001")) == pixels(painted())


def test_a_frame_is_stored_as_the_games_are():
    flat(4, 3, RED).convert("RGB").save("tank-0000.tga", compression="tga_rle")
    run("add", unit(), "tank-0000.tga")
    frame = contents("TANK.ZIP")["tank-0000.tga"]
    assert (frame[2], frame[16]) == (2, 32) and pixels(io.BytesIO(frame)) == pixels(flat(4, 3, RED))


def test_a_squeezed_frame_is_mended_by_itself_and_not_shrunk_without_a_word():
    unit(**{"tank-0000.tga": encoded(painted())})
    run("extract", "TANK.ZIP", "--view", "canvas", "-o", "out")
    assert "lost its full size" in run("pack", "out", "-o", "b.zip").stderr
    assert "warning" not in run("add", "TANK.ZIP", write("tank-0000.tga", encoded(painted()))).stderr
    assert pixels(canvas_of(contents("TANK.ZIP"), "tank-0000")) == pixels(painted())


def test_keep_alpha_takes_the_alpha_of_the_canvas():
    run("add", unit(), write("tank-0000.png", flat(16, 12, RED)), "--keep-alpha")
    assert canvas_of(contents("TANK.ZIP"), "tank-0000").getbbox() == (2, 5, 6, 8)


def test_check_reports_what_is_amiss_in_a_unit():
    assert problems(unit()) == []
    unit(**{"tank-0000.meta": b'{"size":[16,12],"crop":[0,0,9,9]}', "tank-0001.meta": b"{",
            "tank-0002.dds": (SAMPLES / "Planet.dds").read_bytes()})
    assert sorted(problems("TANK.ZIP", code=None)) == ["frame-crop", "frame-dds", "frame-meta"]


def test_a_folders_zips_are_looked_into_only_in_a_remastered_mod():
    unit(f"{UNITS}/TANK.ZIP")
    write(f"{UNITS}/CUT.ZIP", Path(f"{UNITS}/TANK.ZIP").read_bytes()[:100])
    write("mod/Data/in.meg", meg_bytes([("DATA\\OLD.ZIP", unit().read_bytes())]))
    write("mod/a.png", noise(2, 2))
    shutil.copytree("mod", "edited")
    run("add", f"{UNITS}/TANK.ZIP".replace("mod", "edited"), write("tank-0000.png", painted()))
    assert names("mod") == ["a.png"] and problems("mod") == []
    run("diff", "mod", "edited")

    for folder in "mod", "edited":
        write(f"{folder}/ccmod.json", b"{}")
    assert problems("mod", code=1) == ["unreadable"]
    assert "TANK.ZIP/tank-0000.tga" in run("diff", "mod", "edited", code=1).stdout
    Path(f"{UNITS}/CUT.ZIP").unlink()
    assert len(names("mod")) == 5 and "Data/in.meg/DATA/OLD.ZIP/tank-0001.tga" in names("mod")
    run("extract", "mod", "--view", "canvas", "-o", "out")
    assert Image.open("out/Data/ART/TEXTURES/SRGB/UNITS/TANK/tank-0000.png").size == (16, 12)
    before = Path(f"{UNITS}/TANK.ZIP").read_bytes()
    run("convert", "mod", "--half")
    assert Path(f"{UNITS}/TANK.ZIP").read_bytes() == before


@pytest.mark.parametrize("offset, value, cause", [(6, b"\1\0", "encrypted"), (8, b"\x2a\0", "method 42"),
                                                  (14, b"\1\2\3\4", "checksum"), (22, b"\3\0", "3 bytes")])
def test_a_member_that_cannot_be_read_is_named_and_stops_no_other(offset, value, cause):
    patch_first_member(zipped("a.zip", {"bad.txt": b"secret", "good.txt": b"good"}), offset, value)
    said = run("extract", "a.zip", "-o", "out", code=1).stderr
    assert "bad.txt" in said and cause in said and snapshot("out").keys() == {"good.txt", "manifest.json"}
    assert cause in run("check", "a.zip", code=None).stdout
    before = stored("a.zip")[0]
    run("add", "a.zip", write("good.txt", b"better"))
    assert stored("a.zip")[0] == before
    run("add", "a.zip", write("bad.txt", b"mended"))
    assert contents("a.zip") == {"bad.txt": b"mended", "good.txt": b"better"}


def test_a_zip_that_swells_is_refused_within_little_memory():
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("zeros", bytes(200 << 20))
        for number in range(5):
            archive.writestr(str(number), b"")
            archive.filelist[-1].file_size = 200 << 20
    assert "limit of 1.0 GiB" in refused("extract", "a.zip", "-o", "out", memory_mib=48)
    run("extract", zipped("b.zip", {"zeros": bytes(200 << 20)}), "-o", "whole", "--jobs", 1, memory_mib=48)
    assert Path("whole/zeros").stat().st_size == 200 << 20
    patch_first_member("b.zip", 22, struct.pack("<I", 5 << 20))
    assert "that the ZIP declares" in run("extract", "b.zip", "-o", "out", "--jobs", 1, code=1, memory_mib=48).stderr


def test_nesting_does_not_multiply_the_limit():
    inner = zipped("inner.zip", {"zeros": bytes(100 << 20)}).read_bytes()
    assert "more than the limit" in run("check", zipped("a.zip", {"inner.zip": inner}), code=1).stdout


def test_a_zip_that_could_not_be_opened_again_is_not_written():
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("large", b"x")
        archive.filelist[0].file_size = 2**30
    assert "limit of 1.0 GiB" in refused("add", "a.zip", write("more", b"x"))


def test_a_mods_own_manifest_is_a_file_like_any_other():
    own = b'{"name": "My mod", "package": {"format": "zip"}}'
    run("pack", write("mod/manifest.json", own).parent, "-o", "a.zip")
    run("extract", "a.zip", "-o", "out")
    run("add", "a.zip", "out")
    assert contents("a.zip") == {"manifest.json": own}


def test_a_folder_goes_with_its_last_member_and_a_clash_with_one_is_warned_of():
    zipped("a.zip", {"old/": b"", "old/a": b"a", "empty/": b"", "b": b"b"})
    assert "a folder has this name" in run("rename", "a.zip", "old/a", "b/a").stderr
    assert zipfile.ZipFile("a.zip").namelist() == ["b/a", "empty/", "b"]


def test_no_name_leads_outside_the_folder():
    evil = ["../up.txt", "/root.txt", "C:/drive.txt", "a\\..\\..\\back.txt", "CON"]
    run("extract", zipped("in/a.zip", dict.fromkeys(evil, b"x")), "-o", "in/out")
    assert [name for name in snapshot(".") if not name.startswith("in/out/")] == ["in/a.zip"]
    assert len(snapshot("in/out")) == len(evil) + 1
    assert "outside" in refused("rename", "in/a.zip", "CON", "../x")


def test_a_remastered_mod_is_told_of_the_loose_sprite():
    write("mod/ccmod.json", b"{}")
    atlas = "mod/Data/ART/TEXTURES/SRGB/MT_COMMANDBAR_COMMON.MTD"
    Path(atlas).parent.mkdir(parents=True)
    run("pack", write("in/BuildIcon_Tank.png", noise(4, 4)).parent, "-o", atlas)
    said = run("add", atlas, write("BuildIcon_Tank.png", noise(4, 4, 1))).stderr
    assert "one modder's report" in said and "BUILDICON_TANK.tga" in said


def test_real_units(corpus):
    mod = corpus / "remastered"
    units = sorted(mod.rglob("*.ZIP"))
    report = json.loads(run("check", mod, "--json", code=None).stdout)["problems"]
    assert [(each["code"], PureWindowsPath(each["file"]).name) for each in report] == [
        ("frame-crop", "TDMLRSTUR.ZIP")] * 32
    assert len(names(mod)) == 1 + sum(name.endswith(".tga") for path in units for name in contents(path))
    for path in units:
        files = contents(path)
        run("extract", path, "-o", path.stem)
        run("pack", path.stem, "-o", path.name)
        assert list(contents(path.name).items()) == list(files.items())
        run("extract", path, "--view", "canvas", "-o", "canvases", "--force")
        stems = [name[:-5] for name in files if name.endswith(".meta") and path.stem != "TDMLRSTUR"]
        assert all(pixels(f"canvases/{stem}.png") == pixels(canvas_of(files, stem)) for stem in stems)
        write(path.name, path.read_bytes())
        run("add", path.name, "canvases")
        assert stored(path.name) == stored(path)
        shutil.rmtree("canvases")
