"""Whole runs against the releases, which make builds from the version history."""

import functools
import pathlib
import random
import subprocess
import time

from tests.bench.harness import ENV, HOME, LIMIT_SECONDS, fastest, released_program, report
from tests.support.program import ISILAB
from tests.support.terminal import Terminal

SAME = 0.95
MATRIX = "run awgn --layers 1 --symbols 0 --code"

# What is run on one thread, and how many times as fast as the first and the latest release it must be.
RELEASES = "45f36af", "f717652"
CASES: dict[str, tuple[str, float | None, float]] = {
    "starting": ("run awgn --layers 1 --symbols 0", SAME, SAME),
    "1 layer": ("run --layers 1 --symbols 1e8", SAME, SAME),
    "10 layers": ("run --symbols 2e7", SAME, SAME),
    "exact rates with shaping": ("sweep waterfilling --over snr=0:1:20 --symbols 0", SAME, SAME),
    "the rates view of backplane": ("view rates backplane --symbols 0", None, 5),
    "the rates view of etu": ("view rates etu --symbols 0", None, 5),
    "the rates view of 50 equal-rate layers": ("view rates --layers 50 --allocation equal-rate --symbols 0", None, 5),
    "real codes": ("run coded --frames 20 --margin 1.2 --symbols 0", SAME, SAME),
    "8 layers at block 65536": ("run coded --block 65536 --frames 20 --margin 0.65 --symbols 0", 3, SAME),
    "a regular matrix of 8000 bits": (f"{MATRIX} regular.alist --snr 1.6 --frames 1500", 3, 1.6),
    "a quasi-cyclic matrix of 576 bits": (f"{MATRIX} short.alist --snr 2 --frames 40000", 3, 1.8),
    "a quasi-cyclic matrix of 1944 bits": (f"{MATRIX} long.alist --snr 1.8 --frames 10000", 3, 1.8),
    "a matrix like DVB-S2's": (f"{MATRIX} broadcast.alist --snr 1.3 --frames 500", None, 1.8),
    "solve link": ("solve link paper-h2 --code ldpc --block 4096", None, 1.8),
    "correlated fading": ("run fading --fading correlated --symbols 2e6", SAME, SAME),
    "block fading, coherence 100": ("run fading --symbols 3e6", 2, SAME),
    "block fading, coherence 20": ("run fading --coherence 20 --pilots 1 --symbols 3e6", 2, SAME),
}


def seconds(program: object, command: str) -> float:
    start = time.perf_counter()
    subprocess.run([str(program), *command.split(), "--threads", "1"], env=ENV, cwd=HOME.name,
                   capture_output=True, check=True, timeout=LIMIT_SECONDS)
    return time.perf_counter() - start


def seconds_to_turbo(program: object, flags: str) -> float:
    """The rows of compare before turbo. That now fits its code, and the rows after it are new."""
    start = time.perf_counter()
    terminal = Terminal(["compare", "--code", "ldpc", "--threads", 1, *flags.split()], ENV, program=program)
    end = terminal.await_match("running turbo")
    terminal.close()
    return end - start


def write_alist(name: str, columns: int, rows: list[list[int]]) -> None:
    """The rows list their columns, counted from 1."""
    lists: list[list[int]] = [[] for _ in range(columns)]
    for number, row in enumerate(rows, 1):
        for column in row:
            lists[column - 1].append(number)
    degrees = [[len(entries) for entries in part] for part in (lists, rows)]
    lines = [[columns, len(rows)], [max(part) for part in degrees], *degrees, *lists, *rows]
    pathlib.Path(HOME.name, name).write_text("".join(" ".join(map(str, line)) + "\n" for line in lines), encoding="ascii")


def regular_rows(columns: int) -> list[list[int]]:
    """Gallager's construction of a (3,6) code."""
    chance = random.Random(1)
    orders = [chance.sample(range(1, columns + 1), columns) for _ in range(3)]
    return [order[i:i + 6] for order in orders for i in range(0, columns, 6)]


def quasi_cyclic_rows(size: int) -> list[list[int]]:
    """A 12 by 24 base with the degrees and the dual diagonal of WiMAX's code of rate 1/2, and random shifts."""
    chance = random.Random(1)
    base: list[dict[int, int]] = [{13 + column: 0 for column in (row - 1, row) if 0 <= column < 11} for row in range(12)]
    for row, shift in (0, 1), (5, 0), (11, 1):
        base[row][12] = shift
    for column, degree in enumerate([6] * 5 + [3] * 7):
        for entries in sorted(base, key=lambda entries: len(entries) + chance.random())[:degree]:
            taken = {(entries[other] - rival[other] + rival[column]) % size
                     for rival in base if column in rival for other in entries.keys() & rival.keys()}
            entries[column] = chance.choice(sorted(set(range(size)) - taken))  # no cycle of length 4
    return [sorted(column * size + (i + shift) % size + 1 for column, shift in entries.items())
            for entries in base for i in range(size)]


def broadcast_rows() -> list[list[int]]:
    """The structure and the degrees of DVB-S2's long code of rate 1/2, with random addresses."""
    chance = random.Random(1)
    checks, size = 32400, 360
    rows: list[set[int]] = [{checks + row, checks + row + 1} for row in range(checks)]
    rows[0] = {checks + 1}
    residues = chance.sample(list(range(checks // size)) * 5, 5 * checks // size)
    for group, degree in enumerate([8] * 36 + [3] * 54):
        for _ in range(degree):
            address = residues.pop() + checks // size * chance.randrange(size)
            for i in range(size):
                rows[(address + i * checks // size) % checks].add(group * size + i + 1)
    return [sorted(row) for row in rows]


def release() -> None:
    write_alist("broadcast.alist", 64800, broadcast_rows())
    write_alist("regular.alist", 8000, regular_rows(8000))
    write_alist("short.alist", 24 * 24, quasi_cyclic_rows(24))
    write_alist("long.alist", 24 * 81, quasi_cyclic_rows(81))
    for index, commit in enumerate(RELEASES):
        released = released_program(commit)
        for what, (command, *gains) in CASES.items() if released else []:
            if least := gains[index]:
                trials = [functools.partial(seconds, program, command) for program in (released, ISILAB)]
                old, new = fastest(*trials, rounds=100 if what == "starting" else 5)
                report(f"Against {commit}, {what}", f"{old / new:.2f}x", f">= {least}x", old / new >= least)
    for flags in ("", "--block 4096 --layers 5") if released else ():
        old, new = fastest(*(functools.partial(seconds_to_turbo, program, flags) for program in (released, ISILAB)), rounds=5)
        report(f"Against {commit}, compare up to turbo {flags}"[:58], f"{old / new:.2f}x", ">= 1.8x", old / new >= 1.8)
