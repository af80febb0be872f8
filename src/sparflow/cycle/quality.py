"""Pulse quality: the share of the time that is filled by beats of one shape.

Motion and noise make each beat differ from the next. A clean pulse repeats its shape, whatever that
is, and however much the beats differ in size and length.
"""

import math

import numpy as np

from sparflow.arrays import Bools, Floats, Ints
from sparflow.cycle.intervals import visible_time_s
from sparflow.cycle.series import values_at
from sparflow.cycle.settings import MIN_CORRELATION
from sparflow.cycle.upstrokes import Upstrokes
from sparflow.kernel import kernel
from sparflow.trace import Trace

# In cycles from the middle of a beat's upstroke: a whole beat. The upstroke alone is not enough,
# since any crest of any smooth signal looks like another.
_PHASES = np.linspace(-0.15, 0.85, 30)
# A beat is compared only until the next begins, but at least over its systole.
_SYSTOLE = 0.3
# In cycles: no more of a longer interval counts as filled by its beat.
_LONGEST = 2.0
_MIN_BEATS = 3
# In cycles: a beat is early when it follows the last within this time. From this share of early
# beats on, they are also compared among themselves. That takes this many, or all would match.
_EARLY, _MANY_EARLY, _MIN_KIND = 0.9, 0.2, 8
_TINY = 1e-12


def pulse_quality(slope: Trace, upstrokes: Upstrokes, cycle_s: float) -> float:
    """From 0 to 1. The beats are compared by their slope, in which the baseline has little part."""
    cycle = cycle_s * slope.sampling_rate
    whole = np.diff(upstrokes.piece) == 0
    if np.count_nonzero(whole) < _MIN_BEATS:
        return np.nan
    starts, lengths = upstrokes.positions[:-1][whole], np.diff(upstrokes.positions)[whole] / cycle
    shapes = values_at(slope.values, starts[:, None] + cycle * _PHASES)
    own = np.maximum(lengths + _PHASES[0], _SYSTOLE)[:, None] >= _PHASES
    alike = _correlations(shapes, own) >= MIN_CORRELATION
    # An early beat rides on the one before, so early beats may have a shape of their own.
    is_early = (np.diff(upstrokes.positions, prepend=-np.inf)[:-1] < _EARLY * cycle)[whole]
    for kind in (is_early, ~is_early) if is_early.mean() >= _MANY_EARLY else ():
        if np.count_nonzero(kind) >= _MIN_KIND:
            alike[kind] |= _correlations(shapes[kind], own[kind]) >= MIN_CORRELATION
    visible = max(visible_time_s(slope, cycle_s) / cycle_s, lengths.sum())
    return float(np.minimum(lengths, _LONGEST)[alike].sum() / visible)


def _correlations(shapes: Floats, own: Bools) -> Floats:
    """The correlation of each beat (rows) with the median beat, over the phases in `own`."""
    heights = np.maximum(np.abs(shapes * own).max(axis=1, keepdims=True), _TINY)
    ordered = np.sort(np.where(own, shapes / heights, np.inf), axis=0)
    typical = ordered[own.sum(axis=0) // 2, np.arange(len(_PHASES))]
    typical[np.isinf(typical)] = 0
    return _correlate(shapes, typical, own.sum(axis=1))


@kernel
def _correlate(shapes: Floats, typical: Floats, counts: Ints) -> Floats:
    """The correlation of each row with `typical`, over the first `counts` phases."""
    correlations = np.empty(len(shapes))
    for beat, count in enumerate(counts):
        shape_sum = typical_sum = products = shape_squares = typical_squares = 0.0
        for i in range(count):
            shape_sum, typical_sum = shape_sum + shapes[beat, i], typical_sum + typical[i]
        for i in range(count):
            a, b = shapes[beat, i] - shape_sum / count, typical[i] - typical_sum / count
            products += a * b
            shape_squares, typical_squares = shape_squares + a * a, typical_squares + b * b
        sizes = max(math.sqrt(shape_squares), _TINY) * max(math.sqrt(typical_squares), _TINY)
        correlations[beat] = products / sizes
    return correlations
