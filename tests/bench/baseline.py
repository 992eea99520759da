"""The same receiver in NumPy and SciPy, as the yardstick for the benchmark.

It is written to be fast: single precision, whole batches of blocks at once, real FFTs, and the
residual kept in the frequency domain.
"""

import time

import numpy as np
import numpy.typing as npt
from scipy import fft, linalg

BLOCK = 1024
BLOCKS_PER_BATCH = 32


def simulate(taps: list[float], snr_db: float, layers: int, filter_length: int,
             symbols: int) -> tuple[float, float]:
    """Equal power, delay 0. Returns the total rate, and the seconds per layer and symbol."""
    h = np.array(taps) / np.linalg.norm(taps)
    noise, power, half = 10 ** (-snr_db / 10), 1 / layers, filter_length // 2
    autocorrelation, column = np.zeros(filter_length), np.zeros(filter_length)
    autocorrelation[:len(h)] = np.correlate(h, h, "full")[len(h) - 1:]
    column[half:half + len(h)] = h
    filters: list[npt.NDArray[np.complex64]] = []
    for m in range(layers):
        covariance = (layers - m) * power * autocorrelation
        covariance[0] += noise
        u = linalg.solve_toeplitz(covariance, column)
        impulse = np.zeros(BLOCK)
        impulse[half - np.arange(filter_length)] = 2 * np.sqrt(power) * u / (1 - power * column @ u)
        filters.append(fft.rfft(impulse).astype(np.complex64))
    channel = (np.sqrt(power) * fft.rfft(h, BLOCK)).astype(np.complex64)

    generator = np.random.default_rng(1)
    shape = (BLOCKS_PER_BATCH, BLOCK)
    batches = max(symbols // (BLOCKS_PER_BATCH * BLOCK), 1)
    loss, start = 0.0, time.perf_counter()
    for _ in range(batches):
        packed = generator.integers(0, 256, (layers, BLOCKS_PER_BATCH, BLOCK // 8), dtype=np.uint8)
        bits = np.unpackbits(packed, axis=2).view(np.int8) * 2 - 1
        residual = fft.rfft(bits.sum(axis=0, dtype=np.float32)) * channel
        residual += fft.rfft(generator.standard_normal(shape, dtype=np.float32) * np.float32(np.sqrt(noise)))
        for m in range(layers):
            sent = bits[m].astype(np.float32)
            llr = fft.irfft(residual * filters[m])
            llr *= -sent
            loss += float(np.log1p(np.exp(llr, out=llr), out=llr).sum(dtype=np.float32))
            residual -= fft.rfft(sent) * channel
    count = batches * BLOCKS_PER_BATCH * BLOCK
    return layers - loss / count / np.log(2), (time.perf_counter() - start) / (count * layers)
