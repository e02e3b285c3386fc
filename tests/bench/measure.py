"""Timing, and the rows of the table."""
import dataclasses
import json
import resource
import shutil
import statistics
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from time import perf_counter
from typing import Any

OUT = Path("out")
HEADING = "| Job | Tessera | On one thread | Compared with | Result | Target |\n|---|---|---|---|---|---|"

Command = Sequence[object]
Verify = Callable[[], object]
Entrant = tuple[Command, Verify]


@dataclasses.dataclass
class Result:
    seconds: float
    cpu_seconds: float
    mib: float
    output_bytes: int
    printed: str

    def __str__(self) -> str:
        megabytes = self.output_bytes / 1e6
        return f"{self.seconds:.3g} s, {self.mib:.0f} MiB, {megabytes:,.{int(megabytes < 100)}f} MB out"

    def json(self) -> Any:
        return json.loads(self.printed)


def expect(condition: object) -> None:
    assert condition


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def once(command: Command) -> Result:
    """Runs a command that writes into an empty OUT."""
    shutil.rmtree(OUT, ignore_errors=True)
    OUT.mkdir()
    subprocess.run(["sync", "-f", "."], check=True)
    start, cpu_start = perf_counter(), children_cpu_seconds()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], capture_output=True, text=True)
    seconds, cpu_seconds = perf_counter() - start, children_cpu_seconds() - cpu_start
    assert done.returncode == 0, done.stderr
    written = sum(path.stat().st_size for path in OUT.rglob("*") if path.is_file() and path.suffix != ".json")
    return Result(seconds, cpu_seconds, int(done.stderr.split()[-1]) / 1024, written, done.stdout)


def race(*entrants: Entrant, rounds: int = 3, by_cpu: bool = False) -> list[Result]:
    """The entrants take turns; each one's median run is returned."""
    runs: list[list[Result]] = [[] for _ in entrants]
    for number in range(rounds):
        for (command, verify), results in zip(entrants, runs):
            results.append(once(command))
            if number == 0:
                verify()
    return [sorted(results, key=lambda result: result.cpu_seconds if by_cpu else result.seconds)[rounds // 2]
            for results in runs]


def on_one_thread(command: Command) -> Command:
    return [command[0], "--jobs", 1, *command[1:]]


def both_ways(command: Command, verify: Verify) -> list[Entrant]:
    """A command of tessera-cli on all cores, and on one thread."""
    return [(command, verify), (on_one_thread(command), verify)]


def row(job: str, ours: object, other: str = "", result: str = "", target: str = "", met: bool = True,
        one: str = "") -> None:
    verdict = target and target + (": met" if met else ": **missed**")
    print(f"| {job} | {ours} | {one} | {other} | {result} | {verdict} |", flush=True)


def against(one: Result, peer: Result) -> str:
    return f"{one.seconds:.3g} s, {peer.seconds / one.seconds:.1f}x"


def speed_row(job: str, results: Sequence[Result], peer_name: str, times: float,
              most_larger: int | None = None) -> None:
    """The results are Tessera's on all cores, Tessera's on one thread, and the peer's."""
    ours, one, peer = results
    ratio, larger = peer.seconds / ours.seconds, 100 * ours.output_bytes / peer.output_bytes - 100
    sized = most_larger is not None
    row(job, ours, f"{peer_name}: {peer}", f"{ratio:.1f}x" + sized * f", size {larger:+.0f}%",
        f"{times}x" + sized * f", +{most_larger}%", ratio >= times and (most_larger is None or larger <= most_larger),
        against(one, peer))


def growth_row(small: Result, large: Result, factor: int = 10, streams: bool = False, detail: str = "") -> None:
    """Within 1.5x of linear counts as about linear, and within 16 MiB as flat."""
    time, memory = large.seconds / small.seconds, large.mib - small.mib
    row(f"… {factor} times as much{detail}", large, "", f"{time:.1f}x the time, {memory:+.0f} MiB",
        "about linear" + streams * ", flat memory", time <= 1.5 * factor and (not streams or memory <= 16))


def percentile(values: Sequence[float], which: int) -> float:
    return statistics.quantiles(values, n=100)[which - 1]
