"""Multipath fading: what it costs, and its rates against a receiver that takes no short cuts."""

import functools

import numpy as np
from numpy.typing import NDArray

from tests.bench.harness import fastest, helper, report

Signal = NDArray[np.complex128]
TAPS = [1, 0.7, 0.5, 0.3]
TRAININGS = "genie", "pilots", "layers"
POWERS = np.square(TAPS) / np.sum(np.square(TAPS))
NOISE = 0.1  # in each real dimension
ERGODIC_CAPACITY = 2.9065


def simulate(taps: list[float], coherence: int, pilots: int, layers: int, training: str = "layers") -> list[float]:
    return helper("measure", "simulate", "--taps", " ".join(map(str, taps)), "--fading", "block", "--coherence", coherence,
                  "--pilots", pilots, "--layers", layers, "--training", training, "--threads", 1, "--symbols", 3_000_000)


def symbol_cost(taps: list[float], coherence: int) -> float:
    seconds, symbols, _ = simulate(taps, coherence, 8, 24)
    return seconds / symbols


def shifts(data: Signal, pilots: Signal) -> Signal:
    """Column i is the fade delayed by i symbols, behind the pilots of the fade before."""
    stream = np.concatenate([pilots, data, pilots])
    return np.stack([stream[len(pilots) - i:len(stream) - i] for i in range(len(TAPS))], axis=1)


def dense_rate(layers: Signal, pilots: Signal, received: Signal, known_taps: Signal | None, retrains: bool) -> float:
    """One fade in the time domain, with every estimate and filter solved from its full matrix."""
    count, length = layers.shape
    delays = np.array([np.eye(len(received), length, -i) for i in range(len(TAPS))])
    echoes = POWERS @ delays.sum(axis=2)
    taps = np.zeros(len(TAPS), complex) if known_taps is None else known_taps
    covariance = np.diag(POWERS * (known_taps is None))
    bits = 0.0
    for m, layer in enumerate(layers):
        known, undecoded = shifts(layers[:m].sum(axis=0), pilots), 1 - m / count
        if known_taps is None and (retrains or m == 0):
            gain = np.sum(abs(taps) ** 2) + np.trace(covariance).real
            weighted = known.conj().T / (2 * (NOISE + undecoded * gain * echoes))
            covariance = np.linalg.inv(np.diag(1 / POWERS) + weighted @ known)
            taps = covariance @ weighted @ received
        channel = np.tensordot(taps, delays, 1)
        noise = (NOISE + np.trace(covariance).real * undecoded * echoes
                 + np.sum(known @ covariance * known.conj(), axis=1).real / 2)
        filters = np.linalg.solve(undecoded * channel @ channel.conj().T + np.diag(noise), channel).conj()
        llrs = 2 * (received - known @ taps) @ filters / (1 - np.sum(filters * channel, axis=0).real / count)
        signed = np.concatenate([llrs.real * layer.real, llrs.imag * layer.imag])
        bits += np.sum(1 - np.logaddexp(0, -signed) / np.log(2))
    return bits / len(received)


def dense_rates(coherence: int, pilot_count: int, lead: int, count: int, fades: int) -> list[tuple[float, float]]:
    """The mean rate and its standard error for each training. Each fade's capacity is a control variate."""
    chance = np.random.default_rng(1)
    pilots = (1 + 1j) * np.sqrt(pilot_count) * np.eye(pilot_count)[lead]
    rates, capacities = [], []
    for _ in range(fades):
        taps = np.sqrt(POWERS / 2) * (chance.normal(size=(len(TAPS), 2)) @ [1, 1j])
        layers = chance.choice([-1, 1], (count, coherence - pilot_count, 2)) @ [1, 1j] / np.sqrt(count)
        received = shifts(layers.sum(axis=0), pilots) @ taps + np.sqrt(NOISE) * (chance.normal(size=(coherence, 2)) @ [1, 1j])
        rates.append([dense_rate(layers, pilots, received, taps if name == "genie" else None, name == "layers")
                      for name in TRAININGS])
        capacities.append(np.mean(np.log2(1 + abs(np.fft.fft(taps, 256)) ** 2 / NOISE)))
    excess = np.array(capacities) - ERGODIC_CAPACITY
    steadied = np.array(rates) - np.outer(excess, np.polyfit(excess, rates, 1)[0])
    return list(zip(steadied.mean(axis=0), steadied.std(axis=0) / np.sqrt(fades)))


def multipath() -> None:
    for coherence, most in (256, 5), (100, 5), (257, 5), (20, None):
        flat, several = fastest(*(functools.partial(symbol_cost, taps, coherence) for taps in ([1], TAPS)), rounds=3)
        report(f"Fading of 4 taps against flat fading, coherence {coherence}", f"{several / flat:.1f}x",
               f"<= {most}x" if most else "", most is None or several / flat <= most)
    for name, (rate, error) in zip(TRAININGS, dense_rates(60, 8, 3, 4, 4000)):
        ours = simulate(TAPS, 60, 8, 4, name)[2]
        report(f"  training {name}, against full matrices ({rate:.3f})", f"{ours:.3f} bit", f"+- {4 * error:.3f}",
               abs(ours - rate) <= 4 * error)
