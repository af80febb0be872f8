"""The waveform's slope, freed of wander, spikes and changes of size. Beats are its crests."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sparflow.arrays import Floats, Ints
from sparflow.kernel import kernel
from sparflow.trace import Trace

# A spike stands out from both neighbours this many times as far as the mean sample does. To cut
# every peak would turn a fast oscillation into slow beats.
_SPIKE = 10
# The local size of an upstroke is the median of the steepest slopes of this many stretches.
_STRETCHES = 5
_NEIGHBOURS = np.arange(_STRETCHES) - _STRETCHES // 2
# Where the signal falls below this share of its usual size, what is left is not magnified.
_MIN_LEVEL = 0.1
# Slopes are limited to this many upstrokes, so that an artefact weighs little more than a beat.
_LIMIT = 1.5
# Slopes below this share of the signal's magnitude are rounding error.
_ROUNDING = 1e-11


@dataclass(frozen=True)
class Slope:
    trace: Trace
    """In units of the local upstroke, and turned so that the steeper flank is positive."""
    skewness: float
    """Of the slope before it was turned: negative for a pulse that is upside down."""
    rise: float
    """The usual upstroke, in the signal's unit."""


def block_size(trace: Trace, step_s: float) -> int:
    return max(1, int(step_s * trace.sampling_rate))


def coarsened(trace: Trace, block: int) -> Trace:
    """Means of `block` samples, with each lone spike brought back to its nearer neighbour."""
    pieces = []
    for piece in trace.pieces():
        means = piece[: len(piece) // block * block].reshape(-1, block) @ np.full(block, 1 / block)
        _cut_spikes(means)
        pieces.append(means)
    return Trace.from_pieces(pieces, trace.sampling_rate / block)


@kernel
def _cut_spikes(values: Floats) -> None:
    medians, total = np.empty(max(len(values) - 2, 0)), 0.0
    for i in range(len(medians)):
        low, high = min(values[i], values[i + 2]), max(values[i], values[i + 2])
        medians[i] = min(max(values[i + 1], low), high)
        total += abs(values[i + 1] - medians[i])
    for i in range(len(medians)):
        if abs(values[i + 1] - medians[i]) * len(medians) > _SPIKE * total:
            values[i + 1] = medians[i]


def running_mean(trace: Trace, width_s: float) -> Floats:
    """The centred mean within each piece. Near an end it is that of the nearest full stretch."""
    return _running_mean(trace.values, trace.bounds, round(width_s * trace.sampling_rate / 2))


@kernel
def _running_mean(values: Floats, bounds: Ints, half: int) -> Floats:
    means, sums = np.empty(len(values)), np.zeros(len(values) + 1)
    for number in range(len(bounds) - 1):
        piece, out = values[bounds[number] : bounds[number + 1]], means[bounds[number] :]
        total, width = 0.0, min(2 * half + 1, len(piece))
        for i in range(len(piece)):
            total += piece[i]
            sums[i + 1] = total
        for i in range(len(piece)):
            first = min(max(i - half, 0), len(piece) - width)
            out[i] = (sums[first + width] - sums[first]) / width
    return means


def pulse_slope(trace: Trace, flank_s: float, stretch_s: float) -> Slope | None:
    """The rise from the `flank_s` before each sample to the `flank_s` after it; None if flat.

    Wander and size are judged over `stretch_s`, which should hold at least one beat.
    """
    flank = max(1, round(flank_s * trace.sampling_rate))
    weights = np.sign(np.arange(-flank, flank + 1.0)) / flank
    rise = np.zeros_like(trace.values)
    for start, stop in pairwise(trace.bounds.tolist()):
        if stop - start > 2 * flank:
            rise[start + flank : stop - flank] = np.correlate(trace.values[start:stop], weights)
    if not rise.any():
        return None
    rise -= running_mean(Trace(rise, trace.sampling_rate, trace.bounds), stretch_s)
    stretch = max(1, round(stretch_s * trace.sampling_rate))
    slope, level = _in_upstrokes(rise, _local_levels(np.abs(rise), stretch), stretch)
    if level.min() <= _ROUNDING * np.abs(trace.values).max():
        return None
    centred = slope - slope.mean()
    squares = centred * centred
    skewness = float((squares * centred).mean() / squares.mean() ** 1.5)
    turned = -slope if skewness < 0 else slope
    return Slope(Trace(turned, trace.sampling_rate, trace.bounds), skewness, float(level.mean()))


def _local_levels(size: Floats, stretch: int) -> Floats:
    """The size of an upstroke in each stretch of so many samples."""
    starts = np.arange(0, max(1, len(size) - stretch + 1), stretch)
    steepest = np.maximum.reduceat(size, starts)
    # The neighbours of a stretch near an end are mirrored there.
    period = max(2 * len(starts) - 2, 1)
    neighbours = (np.arange(len(starts))[:, None] + _NEIGHBOURS) % period
    around = steepest[np.minimum(neighbours, period - neighbours)]
    usual = np.sort(steepest)[len(steepest) * 3 // 4]
    levels: Floats = np.maximum(np.sort(around)[:, _STRETCHES // 2], _MIN_LEVEL * usual)
    return levels


@kernel
def _in_upstrokes(rise: Floats, levels: Floats, stretch: int) -> tuple[Floats, Floats]:
    """The rise over its level, and that level: straight between the middles of the stretches."""
    slope, level = np.empty(len(rise)), np.empty(len(rise))
    for i in range(len(rise)):
        level[i] = levels[0] if 2 * i < stretch else levels[-1]
    for number in range(len(levels) - 1):
        middle, tilt = (number + 0.5) * stretch, (levels[number + 1] - levels[number]) / stretch
        for i in range(math.ceil(middle), math.ceil(middle) + stretch):
            level[i] = tilt * (i - middle) + levels[number]
    for i in range(len(rise)):
        slope[i] = min(max(rise[i] / level[i], -_LIMIT), _LIMIT)
    return slope, level
