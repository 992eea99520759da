"""The targets for real codes."""

import contextlib
import json
import math
import select
import subprocess
import time
from typing import Any

from tests.bench.harness import ENV, helper, peak_megabytes, report
from tests.support.program import ISILAB
from tests.support.terminal import Terminal

LONG = ["--code", "ldpc", "--block", 65536, "--symbols", 0]


def run(*arguments: object) -> tuple[Any, float]:
    """The JSON, and the most memory that it took in MB."""
    megabytes = 0.0
    with subprocess.Popen([ISILAB, *map(str, arguments), "--format", "json"], env=ENV, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        while not select.select([process.stdout], [], [], 0.02)[0]:
            with contextlib.suppress(IndexError):  # it has just ended
                megabytes = peak_megabytes(process.pid)
        return json.load(process.stdout), megabytes


def gaps() -> None:
    """Steps up by 0.05 dB until at most 1 frame in 100 is lost."""
    for rate in 0.1, 0.2, 0.3, 0.5, 0.65, 0.8:
        link = ["awgn", "--layers", 1, "--filter-length", 1, *LONG, "--code-rate", rate]
        limit = run("solve", "snr", *link, "--frames", 0, "--target", rate)[0]["settings"]["snr"]
        gap, fer = 0.15, math.inf
        while fer > 0.01 and gap < 1.5:
            gap += 0.05
            fer = run("run", *link, "--snr", limit + gap, "--frames", 40)[0]["coded"]["fer"]
            if fer < 0.06:
                fer = run("run", *link, "--snr", limit + gap, "--frames", 600)[0]["coded"]["fer"]
        report(f"From the BPSK limit at FER 1e-2, block 65536, rate {rate}", f"{gap:.2f} dB (FER {fer:.3f})",
               "<= 0.9 dB", gap <= 0.9)


def throughput() -> None:
    result, megabytes = run("run", "paper-h2", "--layers", 8, "--allocation", "equal-rate", *LONG, "--frames", 300)
    coded = result["coded"]
    report("Throughput, h2, 10 dB, 8 equal-rate layers, block 65536",
           f"{coded['throughput']:.3f} bit ({100 * coded['throughput'] / result['capacity']:.1f} %)", ">= 1.10 bit",
           coded["throughput"] >= 1.1)
    report(f"  its FER, in {coded['frames']} frames", f"{coded['fer']:.4f}", "<= 0.02", coded["fer"] <= 0.02)
    report("  its memory", f"{megabytes:.0f} MB", "< 300 MB", megabytes < 300)
    megabytes = run("run", "paper-h2", "--layers", 8, *LONG, "--frames", 4)[1]
    report("  the same with equal power, so 8 different codes", f"{megabytes:.0f} MB", "< 300 MB", megabytes < 300)

    start = time.perf_counter()
    terminal = Terminal(["coded"], ENV)
    while not any(f"{digit} frames".encode() in terminal.received for digit in "123456789"):
        terminal.read(0.002)
    seconds = time.perf_counter() - start
    terminal.close()
    report("First decoded frame on screen, preset coded", f"{seconds:.2f} s", "<= 1 s", seconds <= 1)


def fading() -> None:
    link = ["run", "fading", "--layers", 8, "--coherence", 20, "--pilots", 1, *LONG, "--frames", 200, "--training"]
    layers, pilots = (run(*link, training)[0]["coded"] for training in ("layers", "pilots"))
    report("Throughput under block fading, 8 layers, block 65536", f"{layers['throughput']:.3f} bit", ">= 1.95 bit",
           layers["throughput"] >= 1.95)
    report(f"  its FER, in {layers['frames']} frames", f"{layers['fer']:.3f}", "<= 0.05", layers["fer"] <= 0.05)
    report("  trained by the pilots alone", f"{pilots['throughput']:.3f} bit (FER {pilots['fer']:.3f})", "well below",
           pilots["throughput"] < 0.9 * layers["throughput"])


def decoder() -> None:
    for block, rate, gap, frames in (65536, 0.2, 0.4, 20), (8192, 0.5, 0.6, 200):
        theirs, their_losses, layered, our_losses, flooding, _ = helper("itpp", block, rate, gap, frames)
        report(f"Decoder against IT++, block {block}, rate {rate}",
               f"{theirs / layered:.1f}x (lost {our_losses:.0f}, {their_losses:.0f})", ">= 10x", theirs / layered >= 10)
        report("  with the flooding schedule, as IT++ has", f"{theirs / flooding:.1f}x")
