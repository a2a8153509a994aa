"""Instances for the filter's benchmarks, and how they are timed."""

import itertools
import time

import numpy as np

import seqbin_py as sb

# The number of variables, for a number of values. Each takes about half of a window's values.
SHAPES = {
    "thin (2.5 each)": lambda size: size * 2 // 5,
    "long (10 each)": lambda size: size // 10,
    "wide (10 variables)": lambda size: 10,
}


def window_for(length, size):
    return 2 * size // length - 1


def random_domains(length, size, spacing=1):
    """A rising sequence runs through them."""
    rng, window = np.random.default_rng(0), window_for(length, size)
    mask = rng.random((length, window)) < 0.5
    mask[:, window // 2] = True
    x = sb.Domains.from_mask(mask)
    drift = np.arange(length) * (window // 8 if length == 10 else 1) // (1 if length == 10 else 8)
    return sb.Domains((x.values + np.repeat(drift, np.diff(x.offsets))) * spacing, x.offsets)


def tightened(constraint):
    """With n at its least three values."""
    least = constraint.filter().n[0]
    return constraint.with_domains(range(least, least + 3))


def best_times(*functions, seconds=0.6):
    """The best time of each. They take turns, so that a noisy moment hurts them alike."""
    best, end = [np.inf] * len(functions), time.perf_counter() + seconds
    for turn in itertools.count():
        if turn >= 5 and time.perf_counter() > end:
            return best
        for k, function in enumerate(functions):
            started = time.perf_counter()
            function()
            best[k] = min(best[k], time.perf_counter() - started)
