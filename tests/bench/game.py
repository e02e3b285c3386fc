"""How long `uses` takes on a real mod, beside a plain search of the same XML."""
import os
import re
import shutil
import statistics
import subprocess
from pathlib import Path
from time import perf_counter

from measure import row
from support import CLI, write


def make_mod(folder, corpus, copies):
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
    for path in (corpus / "game/ufocp/loose-textures.txt").read_text().splitlines():
        write(folder / path, b"")
    shutil.copyfile(corpus / "mtd/atlas/MT_CommandBar.mtd", folder / "Data/Art/Textures/MT_CommandBar.mtd")
    return folder


def median_times(commands, rounds=21):
    """For each command, (wall, CPU) seconds. They take turns. Output goes to a file: grep stops early for /dev/null."""
    times = [[] for _ in commands]
    for _ in range(rounds):
        for command, results in zip(commands, times):
            with open("printed.txt", "wb") as printed:
                start = perf_counter()
                process = subprocess.Popen(command, stdout=printed, stderr=subprocess.DEVNULL)
                _, status, usage = os.wait4(process.pid, 0)
                results.append((perf_counter() - start, usage.ru_utime + usage.ru_stime))
            process.returncode = os.waitstatus_to_exitcode(status)
            assert process.returncode == 0, command
    return [[statistics.median(column) for column in zip(*results)] for results in times]


def game():
    if not os.environ.get("TESSERA_CORPUS"):
        return row("List a real mod's uses", "skipped: there is no corpus")
    corpus = Path(os.environ["TESSERA_CORPUS"]).resolve()
    small, large = make_mod(Path("mod-1"), corpus, 1), make_mod(Path("mod-10"), corpus, 10)
    ours, grep, tenfold = median_times([[CLI, "uses", small, "--json"],
                                        ["grep", "-ri", "icon_name", small / "Data/XML"],
                                        [CLI, "uses", large, "--json"]])

    def shown(times):
        return f"{1000 * times[0]:.0f} ms, {1000 * times[1]:.0f} ms CPU"

    row("List a real mod's uses", shown(ours), f"grep -ri: {shown(grep)}", f"{ours[0] / grep[0]:.1f}x the time",
        "at most 3x", ours[0] <= 3 * grep[0])
    row("… 10 times as much XML", shown(tenfold), "", f"{tenfold[0] / ours[0]:.1f}x the time", "about linear",
        tenfold[0] <= 15 * ours[0])
