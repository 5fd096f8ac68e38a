"""The statistics of a comparison, and how they are printed."""

import statistics
from collections.abc import Iterable

# Shorter times are noise, and would dominate a mean of ratios.
SHORTEST_TIME = 0.001


def par2(times: Iterable[float | None], limit: float) -> float:
    """The summed time, with twice the limit for each unsolved file (None)."""
    return sum(2 * limit if time is None else time for time in times)


def geometric_mean(values: Iterable[float]) -> float:
    return statistics.geometric_mean(values)


def ratio(ours: float | None, theirs: float | None) -> str:
    if ours is None or not theirs:
        return "-"
    return f"{ours / theirs:.2f}" if ours >= theirs / 10 else f"{ours / theirs:.2g}"


def seconds(time: float | None) -> str:
    if time is None:
        return "unsolved"
    return f"{time:.{4 if time < 0.1 else 2 if time < 100 else 0}f} s"


def megabytes(kilobytes: float) -> str:
    return f"{kilobytes / 1024:.1f} MB"
