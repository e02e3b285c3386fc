"""How long `uses` takes on a real mod, beside a plain search of the same XML."""
import os
import re
import shutil
import statistics
import subprocess
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter

from inputs import CORPUS
from measure import Command, on_one_thread, row
from support import CLI, write


def make_mod(folder: Path, corpus: Path, copies: int) -> Path:
    """The mod of the corpus, with each file that may name pictures listed `copies` times under other names."""
    shutil.rmtree(folder, ignore_errors=True)
    source = corpus / "game/ufocp/Data/XML"
    for path in source.rglob("*.xml"):
        for copy in range(copies):
            write(folder / "Data/XML" / (f"copy{copy}" if copy else "") / path.relative_to(source), path.read_bytes())
    objects = re.sub(r"<!--.*?-->", "", (source / "GameObjectFiles.xml").read_text("latin-1"), flags=re.S)
    lists = {"GameObjectFiles": re.findall(r"<File>\s*(.*?)\s*</File>", objects),
             "CommandBarComponentFiles": ["CommandBarComponents.xml"],
             "FactionFiles": ["Factions.xml", "Expansion_Factions.xml"]}
    for name, files in lists.items() if copies > 1 else ():
        listed = "".join(f"<File>{f'copy{copy}/' if copy else ''}{file}</File>"
                         for copy in range(copies) for file in files)
        write(folder / f"Data/XML/{name}.xml", f"<Files>{listed}</Files>".encode("latin-1"))
    for texture in (corpus / "game/ufocp/loose-textures.txt").read_text().splitlines():
        write(folder / texture, b"")
    shutil.copyfile(corpus / "mtd/atlas/MT_CommandBar.mtd", folder / "Data/Art/Textures/MT_CommandBar.mtd")
    return folder


def median_times(commands: Sequence[Command], rounds: int = 21) -> list[list[float]]:
    """For each command, (wall, CPU) seconds. They take turns. Output goes to a file: grep stops early for /dev/null."""
    times: list[list[tuple[float, float]]] = [[] for _ in commands]
    for _ in range(rounds):
        for command, results in zip(commands, times):
            with open("printed.txt", "wb") as printed:
                start = perf_counter()
                process = subprocess.Popen(list(map(str, command)), stdout=printed, stderr=subprocess.DEVNULL)
                _, status, usage = os.wait4(process.pid, 0)
                results.append((perf_counter() - start, usage.ru_utime + usage.ru_stime))
            process.returncode = os.waitstatus_to_exitcode(status)
            assert process.returncode == 0, command
    return [[statistics.median(column) for column in zip(*results)] for results in times]


def game() -> None:
    if not CORPUS:
        return row("List a real mod's uses", "skipped: there is no corpus")
    small, large = make_mod(Path("mod-1"), CORPUS, 1), make_mod(Path("mod-10"), CORPUS, 10)
    uses = [CLI, "uses", small, "--json"]
    ours, one, grep, tenfold = median_times(
        [uses, on_one_thread(uses), ["grep", "-ri", "icon_name", small / "Data/XML"], [CLI, "uses", large, "--json"]])

    def shown(times: list[float]) -> str:
        return f"{1000 * times[0]:.0f} ms, {1000 * times[1]:.0f} ms CPU"

    row("List a real mod's uses", shown(ours), f"grep -ri: {shown(grep)}", f"{ours[0] / grep[0]:.1f}x the time",
        "at most 3x", ours[0] <= 3 * grep[0], f"{shown(one)}, {one[0] / grep[0]:.1f}x the time")
    row("… 10 times as much XML", shown(tenfold), "", f"{tenfold[0] / ours[0]:.1f}x the time", "about linear",
        tenfold[0] <= 15 * ours[0])
