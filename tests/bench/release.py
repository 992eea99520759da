"""Whole runs against the releases, which make builds from the version history."""

import functools
import os
import pathlib
import random
import subprocess
import time

from tests.bench.harness import ENV, HOME, LIMIT_SECONDS, fastest, report
from tests.support.program import ISILAB

FIRST_RELEASE = "45f36af"
SAME = 0.9  # runs of one program differ by up to a tenth

# What is run on one thread, and how many times as fast as the first release it must be.
CASES: dict[str, tuple[str, float]] = {
    "starting": ("run awgn --layers 1 --symbols 0", SAME),
    "1 layer": ("run --layers 1 --symbols 1e8", SAME),
    "10 layers": ("run --symbols 2e7", SAME),
    "exact rates with shaping": ("sweep waterfilling --over snr=0:1:20 --symbols 0", SAME),
    "real codes": ("run coded --frames 20 --margin 1.2 --symbols 0", SAME),
    "8 layers at block 65536": ("run coded --block 65536 --frames 20 --margin 0.65 --symbols 0", 3),
    "an alist code of 8000 bits": ("run awgn --layers 1 --snr 1.6 --frames 1500 --symbols 0 --code regular.alist", 3),
    "correlated fading": ("run fading --fading correlated --symbols 2e6", SAME),
    "block fading, coherence 100": ("run fading --symbols 3e6", 2),
    "block fading, coherence 20": ("run fading --coherence 20 --pilots 1 --symbols 3e6", 2),
}


def seconds(program: object, command: str) -> float:
    start = time.perf_counter()
    subprocess.run([str(program), *command.split(), "--threads", "1"], env=ENV, cwd=HOME.name,
                   capture_output=True, check=True, timeout=LIMIT_SECONDS)
    return time.perf_counter() - start


def regular_alist(columns: int) -> str:
    """Gallager's construction of a (3,6) code."""
    chance = random.Random(1)
    orders = [chance.sample(range(1, columns + 1), columns) for _ in range(3)]
    rows = [order[i:i + 6] for order in orders for i in range(0, columns, 6)]
    lists: list[list[int]] = [[] for _ in range(columns)]
    for number, row in enumerate(rows, 1):
        for column in row:
            lists[column - 1].append(number)
    lines = [[columns, len(rows)], [3, 6], [3] * columns, [len(row) for row in rows], *lists, *rows]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def release() -> None:
    pathlib.Path(HOME.name, "regular.alist").write_text(regular_alist(8000), encoding="ascii")
    for commit in os.environ.get("RELEASES", FIRST_RELEASE).split():
        released = pathlib.Path(ISILAB).parent / "release" / commit / "build/isilab"
        if not released.exists():
            report(f"Against {commit}", "not measured", "needs the git history", False)
            continue
        for what, (command, gain) in CASES.items():
            least = gain if commit == FIRST_RELEASE else SAME
            old, new = fastest(*(functools.partial(seconds, program, command) for program in (released, ISILAB)), rounds=5)
            report(f"Against {commit}, {what}", f"{old / new:.2f}x", f">= {least}x", old / new >= least)
