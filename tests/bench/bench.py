"""Measures the speed and memory targets. Name groups on the command line to run only those."""

import functools
import pathlib
import random
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np

from tests.bench import baseline, codes, dashboard, multipath, release
from tests.bench.harness import ENV, HOME, LIMIT_SECONDS, fastest, helper, missed, peak_megabytes, report
from tests.support.files import cable, touchstone
from tests.support.program import ISILAB, PATIENCE
from tests.support.terminal import Terminal

H2 = [-0.432, -1.665, 0.125, 0.287, -1.146, 1.19, 1.189, -0.037, 0.327, 0.174]


def random_taps(count: int) -> str:
    chance = random.Random(count)
    return " ".join(f"{chance.gauss(0, 1):.4f}" for _ in range(count))


def simulation_cost(layers: int, threads: int, *flags: object) -> float:
    seconds, symbols, _ = helper("measure", "simulate", "--layers", layers, "--threads", threads,
                                 "--symbols", 200_000_000 // layers, *flags)
    return seconds / (symbols * layers)


def simulation() -> None:
    def numpy_cost(receiver: Callable[..., tuple[float, float]]) -> float:
        rate, cost = receiver(np.array(H2) / np.linalg.norm(H2), 0.1, 100, 401, 270_000)
        assert abs(rate - helper("measure", "analyse", "--layers", 100)[2]) < 0.02, rate
        return cost

    numpy, tuned, one, two, few, long = fastest(
        lambda: numpy_cost(baseline.standard), lambda: numpy_cost(baseline.tuned),
        lambda: simulation_cost(100, 1), lambda: simulation_cost(100, 2),
        lambda: simulation_cost(10, 1), lambda: simulation_cost(100, 1, "--taps", random_taps(100)))
    report("Simulation, h2, 100 layers, ns per layer and symbol", f"{1e9 * one:.2f} (NumPy {1e9 * numpy:.1f})")
    report("  against the NumPy/SciPy receiver", f"{numpy / one:.1f}x", ">= 15x", numpy / one >= 15)
    report(f"  against NumPy with isilab's own method ({1e9 * tuned:.1f} ns)", f"{tuned / one:.1f}x")
    report("  two threads against one", f"{one / two:.2f}x", ">= 1.7x", one / two >= 1.7)
    for what, cost in ("10 layers against 100", few), ("100 channel taps against 10", long):
        report(f"  cost with {what}", f"{cost / one:.2f}x", "within 1.3x", 1 / 1.3 <= cost / one <= 1.3)


def analysis() -> None:
    for layers, allocation, limit in (20, "equal-rate", 30), (100, "equal-rate", 100), (100, "equal-power", 100), (20, "optimal", 100):
        seconds = min(helper("measure", "analyse", "--layers", layers, "--allocation", allocation)[0] for _ in range(7))
        report(f"Exact rates with allocation, h2, {layers} {allocation} layers", f"{1e3 * seconds:.1f} ms",
               f"<= {limit} ms", 1e3 * seconds <= limit)


def open_lab(*arguments: object, ignore_hangup: bool = False) -> Terminal:
    terminal = Terminal(arguments, ENV, ignore_hangup=ignore_hangup)
    terminal.expect("quit")
    return terminal


def time_to_repaint(terminal: Terminal, press: int) -> float:
    """The presses lower and raise the SNR in turn."""
    terminal.read(0.06)
    before = re.findall(r"snr +(\S+) dB", terminal.screen())[0]
    start = time.perf_counter()
    terminal.send(b"k" if press % 2 else b"j")
    return terminal.await_match(rf"^ >snr +(?!{re.escape(before)} )\S+ dB") - start


def keys() -> None:
    heavy = ["--layers", 1024, "--filter-length", 4097, "--allocation", "equal-rate"]
    cases: dict[str, list[object]] = {"the defaults": [], "while decoding": ["coded", "--block", 65536],
                                      "while long codes are built": ["--code", "ldpc", "--block", 1 << 20],
                                      "1024 layers, filter 4097": heavy,
                                      "the same with 2048 taps": [*heavy, "--taps", random_taps(2048)]}
    for what, flags in cases.items():
        terminal = open_lab(*flags)
        times = [1e3 * time_to_repaint(terminal, i) for i in range(40)]
        terminal.close()
        report(f"Key to repaint, {what}", f"{statistics.median(times):.1f} ms (worst {max(times):.1f})",
               "<= 30 ms", max(times) <= 30)

    terminal = Terminal([], ENV, size=(160, 48))
    terminal.expect("done")
    times = [1e3 * time_to_repaint(terminal, i) for i in range(40)]
    terminal.close()
    report("Key to repaint, the dashboard at 160x48", f"{statistics.median(times):.1f} ms (worst {max(times):.1f})",
           "<= 16 ms", statistics.median(times) <= 16)


def resources() -> None:
    terminal = open_lab()
    terminal.expect("done")
    terminal.read(0.5)
    before = terminal.cpu_seconds()
    idle_bytes = len(terminal.read(3))
    idle_cpu, settled = terminal.cpu_seconds() - before, peak_megabytes(terminal.process.pid)
    terminal.close()

    terminal = open_lab("--symbols", "1e12", "--layers", 30, "--snr", -10, ignore_hangup=True)
    rate = max(len(terminal.read(1)) for _ in range(5)) / 1000
    endless, start = peak_megabytes(terminal.process.pid), time.perf_counter()
    terminal.hang_up()
    terminal.process.wait(PATIENCE)
    ending = time.perf_counter() - start
    terminal.close()
    report("Memory with the defaults", f"{settled:.1f} MB", "< 40 MB", settled < 40)
    report("  with symbols 1e12", f"{endless:.1f} MB", "flat", endless < 1.2 * settled)
    report("Processor use once converged, over 3 s", f"{idle_cpu:.2f} s", "none", idle_cpu == 0)
    report("Output while simulating at 80x24, busiest second", f"{rate:.1f} kB/s", "< 20 kB/s", rate < 20)
    report("Output when idle, over 3 s", f"{idle_bytes} bytes", "none", idle_bytes == 0)
    report("From a hang-up to the end", f"{1e3 * ending:.0f} ms", "< 1 s", ending < 1)


def reading_time(path: pathlib.Path, *flags: str) -> float:
    start = time.perf_counter()
    subprocess.run([ISILAB, "run", "--taps", f"@{path}", *flags], capture_output=True, check=bool(flags),
                   timeout=LIMIT_SECONDS)
    return time.perf_counter() - start


def files() -> None:
    paths = [pathlib.Path(HOME.name, name) for name in ("small.csv", "large.csv")]
    for path, rows in zip(paths, (150_000, 600_000)):
        path.write_text("".join(f"{i * 1e-12:.6e},{(i * 7919 % 1000 - 500) / 997:.9f}\n" for i in range(rows)))
    small, large = fastest(*(functools.partial(reading_time, path) for path in paths), rounds=3)
    report(f"Reading a table of {paths[1].stat().st_size / 1e6:.0f} MB", f"{large:.2f} s")
    report("  against a quarter of it", f"{large / small:.1f}x", "about 4x", large / small < 5.5)

    paths = [pathlib.Path(HOME.name, name) for name in ("small.s4p", "large.s4p")]
    for path, count in zip(paths, (11_500, 115_000)):
        path.write_text(touchstone(cable, 4, count=count))
    flags = "--symbol-rate 10G --symbols 0 --layers 1 --format json".split()
    small, large = fastest(*(functools.partial(reading_time, path, *flags) for path in paths), rounds=3)
    report(f"A whole run on a Touchstone file of {paths[0].stat().st_size / 1e6:.1f} MB", f"{1e3 * small:.0f} ms",
           "<= 100 ms", small <= 0.1)
    report("  on ten times as much", f"{large / small:.1f}x", "<= 12x", large / small <= 12)


GROUPS = {group.__name__: group for group in (simulation, analysis, keys, resources, files,
                                              release.release, dashboard.dashboard, codes.gaps, codes.throughput, codes.soft,
                                              codes.waiting,
                                              codes.margins, codes.fading, multipath.multipath,
                                              codes.decoder)}

if __name__ == "__main__":
    for name in sys.argv[1:] or GROUPS:
        GROUPS[name]()
    print(f"{len(missed)} missed")
