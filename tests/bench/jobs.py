"""Runs the benchmark's jobs: jobs.py FOLDER [JOB...]. Started by tests/bench/run, which installs the peers."""
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from atlas import atlas, density, edits, saves
from game import game
from growth import growth
from inputs import CORPUS
from measure import HEADING, OUT
from mega import export, mega
from models import models
from ntc import ntc, training
from packages import mtx, zbd, zbd_zip
from pictures import block_compression, loose_pictures
from window import bar, comparison, gallery, viewer, window
from zips import zips

JOBS: dict[str, Callable[[], None]] = {
    "atlas": atlas, "density": density, "edits": edits, "saves": saves, "zbd": zbd, "zip": zbd_zip, "mtx": mtx,
    "mega": mega, "export": export, "blocks": lambda: block_compression(CORPUS),
    "pictures": lambda: loose_pictures(CORPUS), "game": game, "gallery": gallery, "window": window, "ntc": ntc,
    "training": training, "viewer": viewer, "bar": bar, "growth": growth, "models": models,
    "comparison": comparison, "zips": zips}


def main(folder: str, *chosen: str) -> None:
    if unknown := set(chosen) - JOBS.keys():
        sys.exit(f"There is no job {min(unknown)}. The jobs are: {' '.join(JOBS)}")
    work = Path(folder) / ("corpus" if CORPUS else "generated")
    work.mkdir(parents=True, exist_ok=True)
    os.chdir(work)
    print(HEADING)
    for name in chosen or JOBS:
        JOBS[name]()
    shutil.rmtree(OUT, ignore_errors=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
