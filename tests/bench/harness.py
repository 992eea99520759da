"""What the benchmarks share."""

import os
import pathlib
import subprocess
import tempfile
from collections.abc import Callable

from tests.support.program import ISILAB

HOME = tempfile.TemporaryDirectory(prefix="isilab-bench-")
ENV = {"HOME": HOME.name, "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}
LIMIT_SECONDS = 1200  # for one run of a program; the longest takes a few minutes
missed: list[str] = []


def report(what: str, figure: str, target: str = "", met: bool = True) -> None:
    print(f"{what:<58} {figure:>22}  {target:<12}{'' if met else 'MISSED'}".rstrip(), flush=True)
    if not met:
        missed.append(what)


def helper(name: str, *arguments: object) -> list[float]:
    """Runs one of the programs built from this folder, and returns the numbers that it prints."""
    program = pathlib.Path(ISILAB).parent / "tests/bench" / name
    output = subprocess.check_output([program, *map(str, arguments)], env=ENV, timeout=LIMIT_SECONDS)
    return [float(word) for word in output.split()]


def released_program(commit: str) -> pathlib.Path | None:
    """The release that make has built from the version history. If there is none, that is reported."""
    program = pathlib.Path(ISILAB).parent / "release" / commit / "build/isilab"
    if not program.exists():
        report(f"Against {commit}", "not measured", "needs the git history", False)
    return program if program.exists() else None


def fastest(*trials: Callable[[], float], rounds: int = 7) -> list[float]:
    """The least of each. They take turns, so a busy spell on the machine hits them all alike."""
    times = [[trial() for trial in trials] for _ in range(rounds)]
    return [min(column) for column in zip(*times)]


def peak_megabytes(pid: int) -> float:
    status = pathlib.Path(f"/proc/{pid}/status").read_text(encoding="ascii")
    return int(status.split("VmHWM:")[1].split()[0]) / 1024
