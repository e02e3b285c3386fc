"""The benchmark's jobs for MTD atlases: building, extracting, packing tightly, and editing inside a MEG."""
import json
import random
import shutil
import sys
from pathlib import Path
from statistics import median

from exported import holds_pictures
from inputs import CORE, CORPUS, HERE, archive, cached, extract, pack, repeated
from measure import OUT, Result, both_ways, expect, growth_row, once, race, row, speed_row
from PIL import Image
from support import CLI, meg_bytes, pixels, read_atlas, read_meg, read_mtd, write


def atlas() -> None:
    folder = repeated("sprites", 1115)
    sprites = [pixels(path) for path in sorted(folder.iterdir())]

    def peer_holds_sprites() -> None:
        found = {}
        for listing in OUT.rglob("*.json"):
            sheet = Image.open(listing.with_suffix(".tga"))
            for name, record in json.loads(listing.read_text())["frames"].items():
                x, y, width, height = (record["frame"][key] for key in "xywh")
                found[name] = sheet.crop((x, y, x + width, y + height))
        # It blends each sprite onto its sheet, which keeps alpha but not every colour under it.
        expect([found[name].getchannel("A").tobytes() for name in sorted(found)] == [data[3::4] for _, data in sprites])

    results = race(*both_ways(pack(folder, "a.mtd"),
                              lambda: expect(list(read_atlas(OUT / "a.mtd").values()) == sprites)),
                   (["node", HERE / "peers.js", "atlas", folder, OUT / "files"], peer_holds_sprites))
    speed_row("Build a TGA atlas from 1,115 PNGs", results, "free-tex-packer-core", 15)
    for count in 11150, 36000:
        large, = race((pack(repeated("sprites", count), "a.mtd"),
                       lambda: expect(len(read_mtd(OUT / "a.mtd")) == count)))
        growth_row(results[0], large, round(count / 1115))

    path, verify = archive("sprites", 1115, "mtd"), holds_pictures(folder)
    results = race(*both_ways(extract(path), verify),
                   ([sys.executable, HERE / "pillow_extract.py", path, OUT / "files"], verify))
    speed_row("Extract 1,115 sprites to PNG", results, "Pillow", 8, 15)
    large, = race((extract(archive("sprites", 11150, "mtd")), holds_pictures(repeated("sprites", 11150), step=11)))
    growth_row(results[0], large)


def density() -> None:
    paths = sorted(CORPUS.glob("mtd/*/*.mtd")) if CORPUS else [archive("sprites", 1115, "mtd")]
    for path in [path for path in paths if path.stem != "no_header"]:
        sizes = [record[3:5] for record in read_mtd(path)]
        width = 4096 if sum(w * h for w, h in sizes) > 4 << 20 else 2048
        write("sizes.json", json.dumps(sizes).encode())
        runs = [once([CORE, "density", "sizes.json", width]).json() for _ in range(3)]
        ours, peer = runs[0], once(["node", HERE / "peers.js", "density", "sizes.json", width]).json()
        area, covered = sum((w + 2) * (h + 2) for w, h in sizes), Image.new("1", (width, ours["height"]))
        for (x, y), (w, h) in zip(ours["positions"], sizes):
            covered.paste(1, (x - 1, y - 1, x + w + 1, y + h + 1))
        expect(width * ours["height"] - covered.histogram()[0] == area)
        share, peer_share = [100 * area / width / result["height"] for result in (ours, peer)]
        seconds, one_pass = median(each["seconds"] for each in runs), median(peer["passes"])
        row(f"Density, {path.stem} ({len(sizes):,} sprites, width {width})", f"{share:.2f}%, {seconds:.2g} s",
            f"maxrects-packer: {peer_share:.2f}%, {one_pass:.2g} s a pass", f"{share - peer_share:+.2f} points",
            "≥ peer, ≥ 97%, faster", share >= max(peer_share, 97) and seconds < one_pass)


@cached
def meg_with_atlas(path: Path, mib: int) -> None:
    directory = archive("sprites", 1115, "mtd")
    members = [("A.MTD", directory.read_bytes()), ("A.TGA", directory.with_suffix(".tga").read_bytes())]
    filler = random.Random(1).randbytes(1 << 20)
    members += [(f"{number:03}.BIN", filler) for number in range(mib - (len(members[1][1]) >> 20))]
    write(path, meg_bytes(members))


def saves() -> None:
    source, rounds = meg_with_atlas("atlas200.meg", 200), 20
    result = once([CORE, "saves", source, OUT / "a.meg", rounds])
    before, after = ({name: data for name, _, data in read_meg(path)} for path in (source, OUT / "a.meg"))
    sprites = read_atlas(write(OUT / "a.mtd", after.pop("A.MTD")), write(OUT / "a.tga", after.pop("A.TGA")))
    expect(all(sprites[f"ROUND_{n}.TGA"] == ((32, 32), bytes([n, 2, 3, 255]) * 32**2) for n in range(rounds)))
    expect(len(sprites) == 1115 + rounds and after == {name: before[name] for name in before if name[:2] != "A."})
    figures = result.json()
    budget, counted = (figures[key] / 2**20 for key in ("budget", "counted"))
    row(f"Edit and save an atlas in a 200 MiB MEG, {rounds} times in one process",
        f"{figures['seconds'] / rounds:.2g} s a round, {figures['steps']} undo steps kept", "",
        f"{result.mib:.0f} MiB, of which the budget counts {counted:.0f}", f"{budget:.0f} MiB", result.mib <= budget)


def edits() -> None:
    def timed(count: int, command: str, *words: str) -> Result:
        def on_fresh_copy() -> Result:
            for suffix in ".mtd", ".tga":
                shutil.copy(archive("sprites", count, "mtd").with_suffix(suffix), "edited" + suffix)
            names = [record[0] for record in read_mtd("edited.mtd")]
            result = once([CLI, "-q", command, "edited.mtd", *(words or names[::2])])
            left = [record[0] for record in read_mtd("edited.mtd")]
            expect(left == ([name.replace("TILE", "NEW") for name in names] if words else names[1::2]))
            return result

        return sorted((on_fresh_copy() for _ in range(3)), key=lambda result: result.seconds)[1]

    for job, words in [("Rename 1,115 sprites by a pattern", ["rename", "TILE_*", "NEW_*"]),
                       ("Remove half of 1,115 sprites, each by its name", ["remove"])]:
        small = timed(1115, *words)
        row(job, f"{small.seconds:.3g} s")
        growth_row(small, timed(11150, *words))
