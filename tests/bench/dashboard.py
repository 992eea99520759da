"""The processor time from a key to every exact curve of the dashboard, against the latest release."""

import pathlib
import statistics
import time

from tests.bench.harness import ENV, released_program, report
from tests.support.program import ISILAB
from tests.support.terminal import Terminal

RELEASE = "f717652"
SLOW_MS, GAIN, GOAL_MS = 100, 5, 16
QUIET_SECONDS = 0.15  # longer than the pause between two paints

# What each key does. A new SNR leaves the curve against the SNR as it was, and a new tap leaves nothing.
KEYS = {"snr": "nudge snr +1", "layers": "nudge layers {sign}1", "a tap": "tap 0 nudge +1"}
VARIANTS = ["paper-h2 --layers 50 --allocation equal-rate", "paper-h2 --allocation optimal"]


def presets_with_exact_curves() -> list[str]:
    paths = sorted(pathlib.Path(__file__).parents[2].glob("presets/*.preset"))
    settings = {path.stem: {line.split(" =")[0] for line in path.read_text(encoding="utf-8").splitlines()} for path in paths}
    return [name for name, keys in settings.items() if not keys & {"code", "fading"}]


def settled_seconds(terminal: Terminal) -> float:
    """The processor time of all the lab's threads, once they have stopped working."""
    clock = ~terminal.process.pid << 3 | 2  # what clock_getcpuclockid gives on Linux
    before, now = -1.0, time.clock_gettime(clock)
    while now != before:
        terminal.read(QUIET_SECONDS)
        before, now = now, time.clock_gettime(clock)
    return now


def key_times(program: object, link: str) -> dict[str, float]:
    """In milliseconds, painting included. Empty if the program does not have the preset."""
    terminal = Terminal([*link.split(), "--symbols", 0, "--threads", 1], ENV, size=(160, 48), program=program)
    times: dict[str, list[float]] = {key: [] for key in KEYS}
    try:
        terminal.await_match("quit|isilab: ")
        if "quit" not in terminal.screen():
            return {}
        start = settled_seconds(terminal)
        for key, command in KEYS.items():
            for sign in "+-+":
                terminal.send(f":{command.format(sign=sign)}\r".encode())
                end = settled_seconds(terminal)
                times[key].append(1e3 * (end - start))
                start = end
    finally:
        terminal.close()
    return {key: statistics.median(values) for key, values in times.items()}


def dashboard() -> None:
    released = released_program(RELEASE)
    for link in presets_with_exact_curves() + VARIANTS if released else []:
        old = key_times(released, link)
        for key, new in key_times(ISILAB, link).items():
            what = f"Key to curves, {link.replace('--', '').replace('allocation ', '')}: {key}"
            if old.get(key, 0) > SLOW_MS:
                report(what, f"{new:.1f} ms, {old[key] / new:.1f}x", f">= {GAIN}x", old[key] / new >= GAIN)
            else:
                report(what, f"{new:.1f} ms" + (f", {old[key] / new:.1f}x" if old else ""), f"goal {GOAL_MS} ms")
