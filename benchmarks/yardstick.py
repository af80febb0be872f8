"""Times in yardsticks: the median time of one plain attractor density, taken beside each case."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

POINTS = 25_600
BINS = 100
SAMPLES = 101


@dataclass(frozen=True)
class Timing:
    seconds: float
    yardstick_s: float

    @property
    def yardsticks(self) -> float:
        return self.seconds / self.yardstick_s


def median_timing(timings: list[Timing]) -> Timing:
    """The median in yardsticks, and the seconds that this makes with the median yardstick."""
    yardstick_s = statistics.median(timing.yardstick_s for timing in timings)
    yardsticks = statistics.median(timing.yardsticks for timing in timings)
    return Timing(yardsticks * yardstick_s, yardstick_s)


def call_times_s(
    work: Callable[[], object], repeats: int, clock: Callable[[], float]
) -> list[float]:
    """The time of each call, after one that loads and compiles what the work needs."""
    work()
    times_s = []
    for _ in range(repeats):
        start_s = clock()
        work()
        times_s.append(clock() - start_s)
    return times_s


def yardstick_times_s(clock: Callable[[], float] = time.perf_counter) -> list[float]:
    # Once a large block was freed, the allocator reuses its memory. Until then every call pays for
    # fresh pages, and the longer yardstick would flatter each result.
    np.ones(100 * POINTS)
    x, y = np.random.default_rng(0).normal(size=(2, POINTS))
    return call_times_s(lambda: np.histogram2d(x, y, BINS), SAMPLES, clock)


def time_calls(
    work: Callable[[], object], repeats: int, clock: Callable[[], float] = time.process_time
) -> Timing:
    """The median call, against the yardstick on the same clock before and after."""
    before_s = yardstick_times_s(clock)
    seconds = statistics.median(call_times_s(work, repeats, clock))
    return Timing(seconds, statistics.median(before_s + yardstick_times_s(clock)))
