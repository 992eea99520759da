"""The targets for real codes."""

import contextlib
import functools
import json
import math
import random
import select
import subprocess
import time
from typing import Any

from scipy import stats

from tests.bench.harness import ENV, LIMIT_SECONDS, fastest, helper, peak_megabytes, report
from tests.support.program import ISILAB
from tests.support.terminal import Terminal

LONG = ["--code", "ldpc", "--block", 65536, "--symbols", 0]


def run(*arguments: object) -> tuple[Any, float]:
    """The JSON, and the most memory that it took in MB."""
    megabytes, deadline = 0.0, time.monotonic() + LIMIT_SECONDS
    with subprocess.Popen([ISILAB, *map(str, arguments), "--format", "json"], env=ENV, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        assert process.stdout is not None
        while not select.select([process.stdout], [], [], 0.02)[0]:
            if time.monotonic() > deadline:
                process.kill()
                raise TimeoutError(f"no end of {arguments}")
            with contextlib.suppress(IndexError):  # it has just ended
                megabytes = peak_megabytes(process.pid)
        return json.load(process.stdout), megabytes


def gaps() -> None:
    """Steps up by 0.05 dB until at most 1 frame in 100 is lost."""
    for rate, released in (0.1, 0.5), (0.2, 0.45), (0.3, 0.35), (0.5, 0.3), (0.65, 0.25), (0.8, 0.25):
        link = ["awgn", "--layers", 1, "--filter-length", 1, *LONG, "--code-rate", rate]
        limit = run("solve", "snr", *link, "--frames", 0, "--target", rate)[0]["settings"]["snr"]
        gap, fer = 0.15, math.inf
        while fer > 0.01 and gap < 1.5:
            gap += 0.05
            fer = run("run", *link, "--snr", limit + gap, "--frames", 40)[0]["coded"]["fer"]
            if fer <= 0.05:
                fer = run("run", *link, "--snr", limit + gap, "--frames", 1500)[0]["coded"]["fer"]
        report(f"From the BPSK limit at FER 1e-2, block 65536, rate {rate}", f"{gap:.2f} dB (FER {fer:.3f})",
               f"<= {released:.2f} dB", gap <= released + 1e-9)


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

    longest = ["--allocation", "equal-rate", "--code", "ldpc", "--block", 1 << 20, "--symbols", 0]
    result, megabytes = run("run", "paper-h2", "--layers", 12, *longest, "--frames", 100)
    coded = result["coded"]
    report("Throughput with 12 layers, block 1048576",
           f"{coded['throughput']:.3f} bit ({100 * coded['throughput'] / result['capacity']:.1f} %)", ">= 1.261 bit",
           coded["throughput"] >= 1.261)
    report("  its FER in 100 frames, and its memory", f"{coded['fer']:.2f}, {megabytes:.0f} MB", "0.02, 500 MB",
           coded["fer"] <= 0.02 and megabytes < 500)
    result = run("solve", "link", "paper-h2", "--code", "ldpc", "--block", 4096, "--frames", 5000)[0]
    share = result["coded"]["throughput"] / result["capacity"]
    report(f"The best link at block 4096: {len(result['layers'])} layers",
           f"{100 * share:.1f} % (FER {result['coded']['fer']:.3f})", ">= 70 %", share >= 0.7)


def soft() -> None:
    """Each link is the preset's, on a seed that nothing was fitted on."""
    for words, frames, target in (("", 3000, 1.18), ("--block 65536", 300, 1.25), ("--block 1048576", 50, 1.28),
                                  ("--snr 20", 2000, 2.35), ("--snr 15 --taps 0.227,0.46,0.688,0.46,0.227", 2000, 1.07)):
        coded = run("run", "soft", *words.split(), "--symbols", 0, "--seed", 77, "--frames", frames)[0]["coded"]
        report(f"Soft feedback {words}"[:58], f"{coded['rate']:.3f} bit (FER {coded['fer']:.3f})", f">= {target} bit",
               coded["rate"] >= target and coded["fer"] <= 0.02)

    def seconds(*words: object) -> float:
        start = time.perf_counter()
        run("run", *words, "--symbols", 0, "--threads", 1)
        return time.perf_counter() - start

    once = "paper-h2", "--layers", 5, "--allocation", "equal-rate", "--code", "ldpc", "--block", 4096
    soft_many, soft_few, once_many, once_few = fastest(*(
        functools.partial(seconds, *link, "--frames", frames) for link in (("soft",), once) for frames in (1500, 1)), rounds=3)
    ratio = (soft_many - soft_few) / (once_many - once_few)
    report("  a frame's time against one pass with 5 layers", f"{ratio:.2f}x", "<= 1.5x", ratio <= 1.5)
    start = time.perf_counter()
    terminal = Terminal(["soft"], ENV)
    wait = terminal.await_match(r"delivered \d") - start
    terminal.close()
    report("  its first frames on screen", f"{wait:.2f} s", "<= 1 s", wait <= 1)


def waiting() -> None:
    start = time.perf_counter()
    terminal = Terminal(["coded"], ENV)
    terminal.expect("quit")
    terminal.send(b"8")
    seconds = terminal.await_match(r"(?s)Decoder\].*[1-9][\d.]*k? frames") - start
    whole = terminal.await_match(r"(?s)Decoder\].*  done  ") - start
    terminal.close()
    report("First decoded frame on screen, preset coded", f"{seconds:.2f} s", "<= 1 s", seconds <= 1)
    report("  its whole waterfall", f"{whole:.2f} s", "<= 3 s", whole <= 3)
    start = time.perf_counter()
    run("compare", "paper-h2")
    seconds = time.perf_counter() - start
    report("The whole of compare paper-h2", f"{seconds:.2f} s", "<= 1 s", seconds <= 1)


def margins() -> None:
    """A case fails if twice `fer` would lose so many frames less than once in a thousand times."""
    chance = random.Random(1)
    ratios, faults, idle = [], 0, 0
    for seed in range(1, 161):
        block, layers, fer = chance.choice((512, 700, 1024, 2048, 4096, 8192, 20000)), chance.choice((1, 2, 4, 8, 16, 32)), chance.choice((0.1, 0.01, 0.01, 0.001))
        frames = int(min(10 / fer, 8e6 / (block * layers) + 60))
        words = [chance.choice(("paper-h1", "paper-h2", "awgn", "proakis-c", "epr4", "multipath", "waterfilling")),
                 "--snr", chance.choice((0, 5, 10, 20, 30)), "--layers", layers, "--block", block, "--fer", fer, "--seed", seed,
                 "--allocation", chance.choice(("equal-rate", "equal-rate", "equal-power", "equal-distance"))]
        result = run("run", *words, "--code", "ldpc", "--symbols", 0, "--frames", frames)[0]
        coded = result["coded"]
        ratios.append((coded["frame_errors"], fer * coded["frames"]))
        is_idle = coded["rate"] == 0 and coded["random_coding"] * block >= 2 * layers
        is_fault = stats.binom.sf(coded["frame_errors"] - 1, coded["frames"], 2 * fer) < 1e-3
        faults, idle = faults + is_fault, idle + is_idle
        if is_fault or is_idle:
            print(" ", *words, f"lost {coded['frame_errors']} of {coded['frames']}")
    lost, aimed = map(sum, zip(*ratios))
    report(f"Automatic margin, {len(ratios)} links: frames lost over those aimed at", f"{lost / aimed:.2f}", "<= 1", lost <= aimed)
    report("  links that lose over twice fer, and that send nothing", f"{faults}, {idle}", "none", faults + idle == 0)


def fading() -> None:
    link = ["run", "fading", "--layers", 8, "--coherence", 20, "--pilots", 1, *LONG, "--frames", 200, "--training"]
    layers, pilots = (run(*link, training)[0]["coded"] for training in ("layers", "pilots"))
    report("Throughput under block fading, 8 layers, block 65536", f"{layers['throughput']:.3f} bit", ">= 1.95 bit",
           layers["throughput"] >= 1.95)
    report(f"  its FER, in {layers['frames']} frames", f"{layers['fer']:.3f}", "<= 0.05", layers["fer"] <= 0.05)
    report("  trained by the pilots alone", f"{pilots['throughput']:.3f} bit (FER {pilots['fer']:.3f})", "well below",
           pilots["throughput"] < 0.9 * layers["throughput"])


def decoder() -> None:
    for block, rate, gap, frames, target in (65536, 0.2, 0.4, 20, 300), (8192, 0.5, 0.6, 200, 400):
        theirs, their_losses, layered, our_losses, flooding, _, *lesser = helper("itpp", block, rate, gap, frames)
        report(f"Decoder against IT++, block {block}, rate {rate}",
               f"{theirs / layered:.0f}x (lost {our_losses:.0f}, {their_losses:.0f})", f">= {target}x", theirs / layered >= target)
        report("  with the flooding schedule, as IT++ has", f"{theirs / flooding:.0f}x")
        report("  with the lesser instruction sets", ", ".join(f"{theirs / seconds:.0f}x" for seconds in lesser[::2] if seconds))
