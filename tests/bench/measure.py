"""Timing, and the rows of the table."""
import dataclasses
import json
import shutil
import statistics
import subprocess
from pathlib import Path
from time import perf_counter

OUT = Path("out")


@dataclasses.dataclass
class Result:
    seconds: float
    mib: float
    output_bytes: int
    printed: str

    def __str__(self):
        megabytes = self.output_bytes / 1e6
        return f"{self.seconds:.3g} s, {self.mib:.0f} MiB, {megabytes:,.{int(megabytes < 100)}f} MB out"

    def json(self):
        return json.loads(self.printed)


def once(command):
    """Runs a command that writes into an empty OUT."""
    shutil.rmtree(OUT, ignore_errors=True)
    OUT.mkdir()
    subprocess.run(["sync", "-f", "."], check=True)
    start = perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], capture_output=True, text=True)
    seconds = perf_counter() - start
    assert done.returncode == 0, done.stderr
    written = sum(path.stat().st_size for path in OUT.rglob("*") if path.is_file() and path.suffix != ".json")
    return Result(seconds, int(done.stderr.split()[-1]) / 1024, written, done.stdout)


def race(*entrants, rounds=3):
    """Entrants are (command, verify). They take turns; each one's median run is returned."""
    runs = [[] for _ in entrants]
    for number in range(rounds):
        for (command, verify), results in zip(entrants, runs):
            results.append(once(command))
            if number == 0:
                verify()
    return [sorted(results, key=lambda result: result.seconds)[rounds // 2] for results in runs]


def row(job, ours, other="", result="", target="", met=True):
    print(f"| {job} | {ours} | {other} | {result} | {target and target + (': met' if met else ': **missed**')} |",
          flush=True)


def speed_row(job, ours, peer_name, peer, times, most_larger=None):
    ratio, larger = peer.seconds / ours.seconds, 100 * ours.output_bytes / peer.output_bytes - 100
    sized = most_larger is not None
    row(job, ours, f"{peer_name}: {peer}", f"{ratio:.1f}x" + sized * f", size {larger:+.0f}%",
        f"{times}x" + sized * f", +{most_larger}%", ratio >= times and (not sized or larger <= most_larger))


def growth_row(small, large, factor=10, streams=False, detail=""):
    """Within 1.5x of linear counts as about linear, and within 16 MiB as flat."""
    time, memory = large.seconds / small.seconds, large.mib - small.mib
    row(f"… {factor} times as much{detail}", large, "", f"{time:.1f}x the time, {memory:+.0f} MiB",
        "about linear" + streams * ", flat memory", time <= 1.5 * factor and (not streams or memory <= 16))


def percentile(values, which):
    return statistics.quantiles(values, n=100)[which - 1]
