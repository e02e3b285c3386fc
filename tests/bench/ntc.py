"""The benchmark's jobs for neural texture sets."""
from statistics import median

from inputs import CORE
from measure import expect, once, row
from support import BUILD


def ntc() -> None:
    result = once([CORE, "ntc"]).json()
    expect(result["equal"])
    tuned, two, peak = [median(result[key]) / 1e6 for key in ("tuned", "two", "peak")]
    row(f"Decode NTC, 4096x4096, 16 channels ({result['target']})", f"{two:.1f} Mtexel/s on two threads", "",
        f"{two / tuned:.2f}x one thread", "1.8x", two >= 1.8 * tuned, f"{tuned:.1f} Mtexel/s")
    row("… against the multiply-add peak", "", f"peak: {peak / 1e3:.0f} G/s", f"{100 * tuned * 8192 / peak:.0f}%",
        "50%", tuned * 8192 >= peak / 2, f"{tuned * 8.192:.0f} G/s")


def training() -> None:
    for job in "speed", "memory":
        print(once([BUILD / "bin/bench-ntc", job]).printed, end="", flush=True)
