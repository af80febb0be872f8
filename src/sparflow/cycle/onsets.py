"""When each beat begins, by intersecting tangents.

A broad or double peak makes a poor clock, and so does a foot on a flat diastole. The point where
the tangent to the steepest rise meets the level of the foot moves with neither.
"""

import math

import numpy as np

from sparflow.arrays import Floats, Ints
from sparflow.cycle.slope import block_size, coarsened
from sparflow.kernel import kernel
from sparflow.trace import Trace

# The least number of points in a cycle on which the tangents are drawn.
_POINTS = 100
# The SD of the smoothing in cycles, and its minimum in samples, which hides the sampling steps.
_SMOOTHING, _MIN_SMOOTHING = 0.035, 0.8
# In cycles: how far from an upstroke's middle its steepest point may lie, and how long before that
# its foot.
_STEEPEST_WITHIN, _FOOT_WITHIN = 0.1, 0.5
# Back from the steepest point, the foot is where the slope has fallen to this share.
_FOOT_SLOPE = 0.05


def onsets(trace: Trace, sign: float, middles: Floats, piece: Ints, cycle_s: float) -> Floats:
    """For the upstrokes around `middles`. `sign` is −1 for a signal whose upstrokes fall."""
    block = block_size(trace, cycle_s / _POINTS)
    means = coarsened(trace, block) if block > 1 else trace
    repeats = math.ceil(_POINTS / (cycle_s * means.sampling_rate))
    cycle = cycle_s * means.sampling_rate * repeats
    sd = max(_SMOOTHING * cycle, _MIN_SMOOTHING * repeats)
    level = sign * np.concatenate([_smoothed(np.repeat(p, repeats), sd) for p in means.pieces()])
    first, stop = repeats * means.bounds[piece], repeats * means.bounds[piece + 1]
    # Point `i` of `level` lies at `origin + i * step` in the trace.
    step = block / repeats
    origin = trace.bounds[piece] - first * step + (step - 1) / 2
    around = np.rint((middles - origin) / step).astype(np.int64)
    found = origin + step * _intersections(level, around, first + 1, stop - 2, cycle)
    # In noise, a tangent can point anywhere. The beats stay in their order.
    return np.clip(found, np.append(-np.inf, middles[:-1] + step), middles)


def _smoothed(piece: Floats, sd: float) -> Floats:
    if not len(piece):
        return piece
    reach = math.ceil(4 * sd)
    padded = np.concatenate([np.full(reach, piece[0]), piece, np.full(reach, piece[-1])])
    weights = np.exp(-((np.arange(-reach, reach + 1) / sd) ** 2) / 2)
    return np.convolve(padded, weights / weights.sum(), "valid")


@kernel
def _slope_at(level: Floats, i: int) -> float:
    before, after = max(i - 1, 0), min(i + 1, len(level) - 1)
    return float(level[after] - level[before]) / (after - before)


@kernel
def _intersections(level: Floats, around: Ints, first: Ints, last: Ints, cycle: float) -> Floats:
    """Each beat's tangent is drawn on the points from its `first` to its `last`."""
    positions, reach = np.empty(len(around)), math.ceil(_STEEPEST_WITHIN * cycle)
    for beat in range(len(around)):
        steepest, rise = 0, -math.inf
        for near in range(around[beat] - reach, around[beat] + reach + 1):
            i = min(max(near, first[beat]), last[beat])
            if _slope_at(level, i) > rise:
                steepest, rise = i, _slope_at(level, i)
        foot, earliest = steepest, max(steepest + 1 - math.ceil(_FOOT_WITHIN * cycle), first[beat])
        while foot > earliest and _slope_at(level, foot) > _FOOT_SLOPE * rise:
            foot -= 1
        positions[beat] = steepest - ((level[steepest] - level[foot]) / rise if rise > 0 else 0)
    return positions
