"""Whole runs against the latest release, which make builds from the version history."""

import functools
import pathlib
import subprocess
import time

from tests.bench.harness import ENV, fastest, report
from tests.support.program import ISILAB

RELEASED = pathlib.Path(ISILAB).parent / "release/build/isilab"
SAME = 0.9  # runs of one program differ by up to a tenth

# What is run on one thread, and how many times as fast it must be.
CASES: dict[str, tuple[str, float]] = {
    "starting": ("run awgn --layers 1 --symbols 0", SAME),
    "1 layer": ("run --layers 1 --symbols 1e8", SAME),
    "10 layers": ("run --symbols 2e7", SAME),
    "exact rates with shaping": ("sweep waterfilling --over snr=0:1:20 --symbols 0", SAME),
    "real codes": ("run coded --frames 20 --margin 1.2 --symbols 0", SAME),
    "correlated fading": ("run fading --fading correlated --symbols 2e6", SAME),
    "block fading, coherence 100": ("run fading --symbols 3e6", 2),
    "block fading, coherence 20": ("run fading --coherence 20 --pilots 1 --symbols 3e6", 2),
}


def seconds(program: object, command: str) -> float:
    start = time.perf_counter()
    subprocess.run([str(program), *command.split(), "--threads", "1"], env=ENV, capture_output=True, check=True)
    return time.perf_counter() - start


def release() -> None:
    if not RELEASED.exists():
        report("Against the release", "not measured", "needs the git history", False)
        return
    for what, (command, least) in CASES.items():
        old, new = fastest(*(functools.partial(seconds, program, command) for program in (RELEASED, ISILAB)), rounds=5)
        report(f"Against the release, {what}", f"{old / new:.2f}x", f">= {least}x", old / new >= least)
