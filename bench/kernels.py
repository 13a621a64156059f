"""Times NumPy and SciPy on the cases that sections/kernels.mjs names. Reads JSON and prints the seconds for each case."""

import json
import sys
import time

import numpy as np
from scipy.linalg import lapack

random = np.random.default_rng(1).standard_normal


def gemm(m, n, k):
    a, b, c = random((m, k)), random((k, n)), np.empty((m, n))
    return lambda: np.dot(a, b, out=c)


def lu(n):
    a, b = np.asfortranarray(random((n, n))), random(n)
    return lambda: lapack.dgesv(a, b)


def batch_lu(count, n):
    a, b = random((count, n, n)), random((count, n, 1))
    return lambda: np.linalg.solve(a, b)


def tridiagonal(n):
    factors, b = lapack.dgttrf(-np.ones(n - 1), np.full(n, 2.5), -np.ones(n - 1))[:5], random(n)
    return lambda: lapack.dgttrs(*factors, b)


def banded_lu(n, width):
    bands, b = np.asfortranarray(random((3 * width + 1, n))), random(n)
    bands[2 * width] += 4 * width
    return lambda: lapack.dgbsv(width, width, bands, b)


def eigensystem(n):
    i = np.arange(1.0, n + 1)
    a = np.minimum.outer(i, i) * np.sqrt(i)
    return lambda: np.linalg.inv(np.linalg.eig(a)[1])


def least_squares(m, n):
    a = random((m, n))
    return lambda: np.linalg.qr(a, mode="r")


def fft(n):
    x = random(n)
    return lambda: np.fft.irfft(np.fft.rfft(x))


def best_time(run):
    """The same rule as in kernels.mjs."""
    best, repeats, rounds, start = float("inf"), 1, 0, time.perf_counter()
    while rounds < 3 or time.perf_counter() - start < 0.25:
        usage, before = time.process_time(), time.perf_counter()
        for _ in range(repeats):
            run()
        elapsed = time.perf_counter() - before
        if elapsed > 0.02 and repeats == 1:
            elapsed = min(elapsed, time.process_time() - usage)
        best, rounds = min(best, elapsed / repeats), rounds + 1
        if elapsed < 2e-4:
            repeats *= 2
    return best


runs = (globals()[name](*size) for name, size in json.load(sys.stdin))
print(json.dumps([best_time(run) for run in runs]))
