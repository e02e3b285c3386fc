"""The benchmark's jobs. Started by tests/bench/run, which installs the peers."""
import functools
import json
import os
import random
import shutil
import struct
import subprocess
import sys
import zlib
from pathlib import Path
from statistics import median

from measure import OUT, growth_row, once, percentile, race, row, speed_row
from PIL import Image, ImageOps
from support import BUILD, CLI, meg_tables, mtd_bytes, noise, pixels, read_atlas, read_mtd, run, write

HERE = Path(__file__).resolve().parent
CORE = BUILD / "bin/bench-core"
CORPUS = Path(os.environ["TESSERA_CORPUS"]).resolve() if os.environ.get("TESSERA_CORPUS") else None


def cached(make):
    """Turns a function that writes an input into one that returns its path, and writes it only once."""
    def get(name, *arguments):
        if not Path(f"{name}.done").exists():
            make(Path(name), *arguments)
            Path(f"{name}.done").touch()
        return Path(name)

    return get


@cached
def pictures(folder, kind):
    real = CORPUS and {"sprites": "mtd/sprites/*", "tiles": "mtx/*_src/*"}.get(kind)
    if not real:
        once([CORE, "draw", kind, {"sprites": 1115, "textures": 500, "tiles": 10}[kind], folder])
    for number, path in enumerate(sorted(CORPUS.glob(real)) if real else []):
        write(folder / f"tile_{number:05}.png", Image.open(path).convert("RGBA"))


@cached
def repeated(folder, kind, count):
    sources = sorted(pictures(kind, kind).iterdir())
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for number in range(count):
        os.link(sources[number % len(sources)], folder / f"tile_{number:05}.png")


@cached
def archive(path, kind, count):
    run("pack", repeated(f"{kind}{count}", kind, count), "-o", path, "--force")


def pack(source, name, *options):
    return [CLI, "pack", source, "-o", OUT / name, *options]


def extract(path):
    return [CLI, "extract", path, "-o", OUT / "files"]


def all_pixels(folder):
    return [pixels(path) for path in sorted(folder.glob("*.png"))]


def expect(condition):
    assert condition


def counts(number):
    return lambda: expect(len(list(OUT.rglob("*.png"))) == number)


def atlas():
    folder = repeated("sprites1115", "sprites", 1115)
    sprites = all_pixels(folder)
    ours, peer = race((pack(folder, "a.mtd"), lambda: expect(list(read_atlas(OUT / "a.mtd").values()) == sprites)),
                      (["node", HERE / "peers.js", "atlas", folder, OUT / "files"], lambda: expect(
                          sum(len(json.loads(f.read_text())["frames"]) for f in OUT.rglob("*.json")) == 1115)))
    speed_row("Build an atlas from 1,115 PNGs", ours, "free-tex-packer-core, which writes PNG, not TGA", peer, 15)
    for count in 11150, 36000:
        large, = race((pack(repeated(f"sprites{count}", "sprites", count), "a.mtd"),
                       lambda: expect(len(read_mtd(OUT / "a.mtd")) == count)))
        growth_row(ours, large, round(count / 1115))

    path = archive("a1115.mtd", "sprites", 1115)
    ours, peer = race(*[(command, lambda: expect(all_pixels(OUT / "files") == sprites)) for command in (
        extract(path), [sys.executable, HERE / "pillow_extract.py", path, OUT / "files"])])
    speed_row("Extract 1,115 sprites to PNG", ours, "Pillow", peer, 8, 15)
    growth_row(ours, *race((extract(archive("a11150.mtd", "sprites", 11150)), counts(11150))))


def density():
    paths = sorted(CORPUS.glob("mtd/*/*.mtd")) if CORPUS else [archive("a1115.mtd", "sprites", 1115)]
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


def extraction(job, kind, count, suffix, peer_name, times, most_larger=None):
    path, seen = archive(f"a{count}.{suffix}", kind, count), []
    ours, peer = race(*[(command, lambda: seen.append([zlib.crc32(p[1]) for p in all_pixels(OUT / "files")]))
                        for command in (extract(path), [CORE, "extract", path, OUT / "files"])])
    expect(len(seen[0]) == count and seen[0] == seen[1])
    speed_row(job, ours, peer_name, peer, times, most_larger)
    growth_row(ours, *race((extract(archive(f"a{10 * count}.{suffix}", kind, 10 * count)), counts(10 * count))),
               streams=True)


def zbd():
    extraction("500 ZBD images of 256x256 to PNG", "textures", 500, "zbd", "libpng", 5, 15)


def mtx_payloads(path):
    data = path.read_bytes()
    offsets = struct.unpack_from(f"<{struct.unpack_from('<I', data, 16)[0]}Q", data, 67)
    return [data[at + 4:at + 4 + struct.unpack_from("<I", data, at)[0]] for at in offsets]


def mtx():
    extraction("64 MTX tiles to PNG", "tiles", 64, "mtx", "zlib and libpng", 8)
    folder = repeated("tiles64", "tiles", 64)
    tiles = [data for _, data in all_pixels(folder)]
    ours, peer = race(*[(command, lambda: expect(list(map(zlib.decompress, mtx_payloads(OUT / "a.mtx"))) == tiles))
                        for command in (pack(folder, "a.mtx"), [CORE, "pack-mtx", folder, OUT / "a.mtx"])])
    speed_row("Pack 64 MTX tiles", ours, "libpng and zlib", peer, 3)
    growth_row(ours, *race((pack(repeated("tiles640", "tiles", 640), "a.mtx"),
                            lambda: expect(len(mtx_payloads(OUT / "a.mtx")) == 640))), streams=True)


@cached
def tga(path, width, height):
    band = noise(width, 128).tobytes()
    with open(path, "wb") as file:
        file.write(struct.pack("<BBB9xHHBB", 0, 0, 2, width, height, 32, 8))
        for _ in range(height // 128):
            file.write(band)


def flushed_copy(source):
    return (["dd", f"if={source}", "of=out/a", "bs=1M", "conv=fsync"],
            lambda: expect((OUT / "a").stat().st_size == source.stat().st_size))


def copy_row(ours, copy):
    row("… against a flushed copy of the source", "", f"dd: {copy}", f"{ours.seconds / copy.seconds:.2f}x its time")


def mega():
    def holds(width):
        run("extract", OUT / "a.mega", "--region", f"0,1024,{width},128", "-o", OUT, "--force")
        blue, green, red, alpha = ImageOps.flip(noise(width, 128)).split()
        expect(pixels(OUT / "a.png") == pixels(Image.merge("RGBA", (red, green, blue, alpha))))

    source = tga("a8192.tga", 8192, 8192)
    # vips reads TGA only through ImageMagick, so it is given the same bytes in its own raw form.
    vips = f"vips rawload {source} 'out/a.tif[tile,pyramid]' 8192 8192 4 --offset 18 && sync out/a.tif"
    ours, peer, copy = race((pack(source, "a.mega"), lambda: holds(8192)),
                            (["sh", "-c", vips], lambda: expect((OUT / "a.tif").stat().st_size > 4 * 8192**2)),
                            flushed_copy(source), rounds=5)
    row(".mega from an 8192x8192 TGA", ours, f"vips: {peer}", f"{peer.seconds / ours.seconds:.2f}x",
        "faster, in 64 MiB", ours.seconds < peer.seconds and ours.mib <= 64)
    copy_row(ours, copy)
    # Sides are powers of two, so eight times is the nearest to ten. Memory follows the width, by design.
    for width, height in (16384, 16384), (16384, 32768):
        source = tga(f"a{height}.tga", width, height)
        large, copy = race((pack(source, "a.mega"), lambda: holds(width)), flushed_copy(source))
        growth_row(ours, large, width * height // 8192**2, streams=True, detail=f" ({width}x{height})")
        copy_row(large, copy)


@cached
def sparse_mega(path, side):
    with open(path, "wb") as file:
        file.write(struct.pack("<3i", 128, side // 128, side // 128))
        file.truncate(65536 * (2 + ((side // 128)**2 * 4 - 4) // 3))


@cached
def long_mtx(path):
    payloads = mtx_payloads(archive("a64.mtx", "tiles", 64))
    tiles = [struct.pack("<I", len(payloads[i % 64])) + payloads[i % 64] for i in range(3131)]
    offsets = functools.reduce(lambda starts, tile: starts + [starts[-1] + len(tile)], tiles[:-1], [67 + 8 * 3131])
    write(path, b"MTX1" + struct.pack("<4I47x3131Q", 2, 1024, 1024, 3131, *offsets) + b"".join(tiles))


@cached
def far_meg(path):
    directory = mtd_bytes([(f"{i:04}", 1 + i % 60 * 114, 1 + i // 60 * 111, 112, 109, 1) for i in range(3600)])
    with open(path, "wb") as file:
        file.write(meg_tables([("A.MTD", len(directory)), ("A.TGA", 18 + 6871 * 6716 * 4)], 2**31 + 5))
        file.seek(2**31 + 5)
        file.write(directory + struct.pack("<BBB9xHHBB", 0, 0, 2, 6871, 6716, 32, 8))
        file.write(random.Random(1).randbytes(6871 * 4 * 73) * 92)


def export():
    path = sparse_mega("a32768.mega", 32768)
    for level in 2, 1:
        side = 32768 >> level
        result = once([*extract(path), "--level", level])
        expect(struct.unpack_from(">II", (OUT / "files/a32768.png").read_bytes(), 16) == (side, side))
        row(f"Export {side}x{side} of a 32768x32768 .mega to PNG", result)


def in_window(mode, path):
    home = [f"XDG_{kind}_HOME={OUT.resolve()}" for kind in ("CONFIG", "DATA", "CACHE")]
    # The inner `time` leaves the X server's memory out.
    result = once(["xvfb-run", "-a", "-s", "-screen 0 2700x1500x24", "env", *home, "/usr/bin/time", "-f", "%M", "-o",
                   OUT / "kib", BUILD / "bin/bench-window", mode, path])
    return {**json.loads(result.printed.splitlines()[-1]), "mib": int((OUT / "kib").read_text()) / 1024}


def window():
    paths = [sparse_mega(f"a{side}.mega", side) for side in (32768, 2048)]
    large, small = map(median, zip(*[[in_window("open", path)["open"] for path in paths] for _ in range(5)]))
    row("Open a 32768x32768 .mega to a complete frame", f"{large:.0f} ms", f"2048x2048: {small:.0f} ms",
        f"{large / small:.2f}x", "within 1.5x", large <= 1.5 * small)
    crowded = archive("a36000.mtd", "sprites", 36000)
    for name, path, has_frame_target, has_memory_target in (
            ("that .mega", paths[0], True, True), ("a 36,000-entry atlas", crowded, True, False),
            ("a 3,131-tile MTX", long_mtx("a3131.mtx"), False, True),
            ("a 6871x6716 atlas beyond 2 GiB of a MEG", far_meg("far.meg") / "A.MTD", False, False)):
        flight = in_window("fly", path)
        slow, blit = percentile(flight["frames"], 99), median(flight["blits"])
        row(f"Pan and zoom {name}", f"median frame {median(flight['frames']):.1f} ms, 99th percentile {slow:.1f} ms, "
            f"longest stall {flight['stall']:.0f} ms", f"blit: {blit:.1f} ms", f"{slow / blit:.1f}x",
            "within 4x" * has_frame_target, slow <= 4 * blit)
        row("… opening, and peak memory", f"on screen in {flight['picture']:.0f} ms, complete in "
            f"{flight['open']:.0f} ms, longest stall {flight['open_stall']:.0f} ms", "", f"{flight['mib']:.0f} MiB",
            "406 MiB" * has_memory_target, flight["mib"] <= 406)
    times = {name: median(values) for name, values in in_window("operate", crowded)["times"].items()}
    row("At 36,000 entries", ", ".join(f"{name} {value:.0f} ms" for name, value in times.items()), "", "",
        "immediate (100 ms)", max(times.values()) <= 100)


def ntc():
    result = once([CORE, "ntc"]).json()
    expect(result["equal"])
    scalar, tuned, two, peak = [median(result[key]) / 1e6 for key in ("scalar", "tuned", "two", "peak")]
    row(f"NTC 4096x4096, 16 channels, one thread ({result['target']})", f"{tuned:.1f} Mtexel/s",
        f"scalar: {scalar:.2f} Mtexel/s", f"{tuned / scalar:.0f}x", "4x", tuned >= 4 * scalar)
    row("… against the multiply-add peak", f"{tuned * 8.192:.0f} G/s", f"peak: {peak / 1e3:.0f} G/s",
        f"{100 * tuned * 8192 / peak:.0f}%", "50%", tuned * 8192 >= peak / 2)
    row("… on two threads", f"{two:.1f} Mtexel/s", "", f"{two / tuned:.2f}x", "1.8x", two >= 1.8 * tuned)
    for job in "speed", "memory":
        subprocess.run([BUILD / "bin/bench-ntc", job], check=True)


if __name__ == "__main__":
    work = Path(sys.argv[1]) / ("corpus" if CORPUS else "generated")
    work.mkdir(parents=True, exist_ok=True)
    os.chdir(work)
    print("| Job | Tessera | Compared with | Result | Target |\n|---|---|---|---|---|")
    for each in atlas, density, zbd, mtx, mega, export, window, ntc:
        if each.__name__ in (sys.argv[2:] or [each.__name__]):
            each()
    shutil.rmtree(OUT, ignore_errors=True)
