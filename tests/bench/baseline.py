"""The same receiver in NumPy and SciPy, twice, as yardsticks for the benchmark.

Both are vectorised over whole blocks, with equal power and delay 0. Each returns the total rate and
its seconds per layer and symbol, the filter design left out.
"""

import time

import numpy as np
import numpy.typing as npt
from scipy import fft, linalg, signal

Vector = npt.NDArray[np.float64]


def llr_filters(h: Vector, noise: float, layers: int, length: int) -> list[Vector]:
    """Impulse responses, centred, that take the residual straight to LLRs."""
    autocorrelation, column, power = np.zeros(length), np.zeros(length), 1 / layers
    autocorrelation[:len(h)] = np.correlate(h, h, "full")[len(h) - 1:]
    column[length // 2:length // 2 + len(h)] = h
    filters = []
    for m in range(layers):
        covariance = (layers - m) * power * autocorrelation
        covariance[0] += noise
        u = linalg.solve_toeplitz(covariance, column)
        filters.append(2 * np.sqrt(power) * u[::-1] / (1 - power * column @ u))
    return filters


def standard(h: Vector, noise: float, layers: int, length: int, symbols: int) -> tuple[float, float]:
    """As one would write it: double precision, with the libraries' own convolutions."""
    block, filters, generator = 1 << 16, llr_filters(h, noise, layers, length), np.random.default_rng(1)
    pulse, blocks = h / np.sqrt(layers), max(symbols // block, 1)
    loss, start = 0.0, time.perf_counter()
    for _ in range(blocks):
        bits = generator.integers(0, 2, (layers, block), dtype=np.int8) * 2 - 1
        residual = np.convolve(bits.sum(axis=0), pulse)[:block] + generator.normal(0, np.sqrt(noise), block)
        for m in range(layers):
            llr = signal.oaconvolve(residual, filters[m], "same")
            loss += float(np.logaddexp(0, -llr * bits[m]).sum())
            residual -= np.convolve(bits[m], pulse)[:block]
    count = blocks * block
    return layers - loss / count / np.log(2), (time.perf_counter() - start) / (count * layers)


def tuned(h: Vector, noise: float, layers: int, length: int, symbols: int) -> tuple[float, float]:
    """With isilab's own method: single precision, circular blocks in cache-sized batches, and the
    residual kept in the frequency domain."""
    shape, generator = (32, 1024), np.random.default_rng(1)
    filters = [fft.rfft(np.roll(np.pad(taps, (0, shape[1] - length)), -(length // 2))).astype(np.complex64)
               for taps in llr_filters(h, noise, layers, length)]
    channel = fft.rfft(h / np.sqrt(layers), shape[1]).astype(np.complex64)
    batches = max(symbols // (shape[0] * shape[1]), 1)
    loss, start = 0.0, time.perf_counter()
    for _ in range(batches):
        packed = generator.integers(0, 256, (layers, shape[0], shape[1] // 8), dtype=np.uint8)
        bits = np.unpackbits(packed, axis=2).view(np.int8) * 2 - 1
        residual = fft.rfft(bits.sum(axis=0, dtype=np.float32)) * channel
        residual += fft.rfft(generator.standard_normal(shape, dtype=np.float32) * np.float32(np.sqrt(noise)))
        for m in range(layers):
            sent = bits[m].astype(np.float32)
            llr = fft.irfft(residual * filters[m])
            llr *= -sent
            loss += float(np.log1p(np.exp(llr, out=llr), out=llr).sum(dtype=np.float32))
            residual -= fft.rfft(sent) * channel
    count = batches * shape[0] * shape[1]
    return layers - loss / count / np.log(2), (time.perf_counter() - start) / (count * layers)
