"""Jobs that could easily become quadratic, each at its size and at ten times that."""
import random
import string
from collections.abc import Callable
from pathlib import Path

from inputs import cached
from measure import OUT, Command, Result, growth_row, race, row
from support import CLI, dx10, flat, meg_bytes, mtd_bytes, noise, write

DOT = flat(4, 4, (9, 9, 9, 255))


def accepting_failure(command: Command) -> Command:
    """For a command that reports its findings with exit code 1."""
    return ["sh", "-c", '"$@"; test $? -le 1', "sh", *command]


def add_to_copy(archive: Path, *arguments: object) -> Command:
    return ["sh", "-c", 'cp "$1" "$2"; shift 2; "$@"', "sh", archive, OUT, CLI, "add", OUT / archive.name, *arguments]


def write_atlas(stem: Path, names: list[str]) -> None:
    """Sprites of one pixel, all alike, each with its ring."""
    records = [(name, 1 + n % 200 * 3, 1 + n // 200 * 3, 1, 1, 1) for n, name in enumerate(names)]
    write(f"{stem}.mtd", mtd_bytes(records))
    write(f"{stem}.tga", flat(min(len(names), 200) * 3, (len(names) // 200 + 1) * 3, (9, 9, 9, 255)))


@cached
def textures(folder: Path, count: int) -> None:
    for number in range(count):
        write(folder / f"{number}.tga", DOT)


@cached
def atlases(folder: Path, count: int) -> None:
    for number in range(count):
        write_atlas(folder / str(number), ["A.TGA"])


@cached
def megs(folder: Path, count: int) -> None:
    one = atlases("growth-atlas", 1)
    for number in range(count):
        members = [(f"DATA\\{number}{half.suffix.upper()}", half.read_bytes()) for half in one.iterdir()]
        write(folder / f"{number}.meg", meg_bytes(members + [(f"DATA\\{number}_{n}.TXT", b"x") for n in range(2000)]))


@cached
def misspelt_mod(folder: Path, missing: int) -> None:
    """Five times as many sprites as missing icons. Every other one of those is a slip away from a sprite."""
    letters = random.Random(1)
    words = ["".join(letters.choices(string.ascii_uppercase, k=12)) for _ in range(6 * missing)]
    write_atlas(folder / "Data/Art/Textures/MT_CommandBar", [f"I_BUTTON_{word}.TGA" for word in words[missing:]])
    wanted = [words[missing + number][1:] if number % 2 else words[number] for number in range(missing)]
    units = "".join(f"<Unit><Icon_Name>I_BUTTON_{word}.TGA</Icon_Name></Unit>\n" for word in wanted)
    write(folder / "Data/XML/Units.xml", f"<Units>{units}</Units>".encode())


@cached
def slices(folder: Path, count: int) -> None:
    write(folder / "a.dds", dx10(128, 128, 28, bytes(4 * 128 * 128 * count), elements=count))
    for number in range(count):
        write(folder / f"new/a.slice-{number}.png", noise(128, 128, number))


@cached
def renamed(folder: Path, count: int) -> None:
    for side in "ab":
        write_atlas(folder / side, [f"{side.upper()}{number}.TGA" for number in range(count)])


def check(*paths: Path) -> Command:
    return accepting_failure([CLI, "check", "--json", *paths])


def rows(job: str, count: int, command: Callable[[int], Command], found: Callable[[Result], int]) -> None:
    """`found` must give the count back from what the command did."""
    small, large = race((command(count), lambda: None), (command(10 * count), lambda: None))
    assert (found(small), found(large)) == (count, 10 * count), (job, found(small), found(large))
    row(job.format(count), small)
    growth_row(small, large)


def judging_row() -> None:
    """An edit that read every member would take as long as the check."""
    texture = write("growth.png", noise(256, 256))
    meg = write("growth.meg", meg_bytes([(f"DATA\\{n}.PNG", texture.read_bytes()) for n in range(500)]))
    add = add_to_copy(meg, texture, "--as", "DATA/0.PNG")
    edit, whole = race((add, lambda: None), (check(meg), lambda: None), by_cpu=True)
    row("Replace, judge and save one of 500 PNGs in a MEG", f"{edit.cpu_seconds:.3g} s CPU",
        f"check of the MEG: {whole.cpu_seconds:.3g} s CPU", f"{edit.cpu_seconds / whole.cpu_seconds:.2f}x the time")


def growth() -> None:
    def files(result: Result) -> int:
        return int(result.json()["files"])

    rows("Check {} named files", 1100, lambda n: check(*textures(f"g{n}", n).iterdir()), files)
    rows("Check {} MEGs with atlases", 10, lambda n: check(megs(f"growth-megs{n}", n)), lambda done: files(done) // 2)
    rows("Check {} atlases in a folder", 100, lambda n: check(atlases(f"growth-atlases{n}", n)), files)
    rows("Suggest for {} missing icons among five times as many sprites", 300,
         lambda n: check(misspelt_mod(f"growth-mod{n}", n)),
         lambda done: 2 * sum("suggestion" in problem for problem in done.json()["problems"]))
    rows("Add {} slices", 32,
         lambda n: add_to_copy(slices(f"growth-slices{n}", n) / "a.dds", f"growth-slices{n}/new"),
         lambda done: done.output_bytes // (4 * 128 * 128))
    rows("Compare {} identical renamed sprites", 1100,
         lambda n: accepting_failure([CLI, "diff", "--json", *renamed(f"growth-renamed{n}", n).glob("*.mtd")]),
         lambda done: len(done.json()["renamed"]))
    judging_row()
