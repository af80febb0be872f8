"""Each beat's loop around the attractor, laid over the others by the time since its upstroke.

An upstroke draws the three arms one delay apart, however long its beat lasts. The loops are
therefore never stretched, and an arm is known by its time in any rhythm.
"""

import numpy as np

from sparflow.arrays import Complexes, Floats, percentile_of
from sparflow.attractor.reconstruction import Attractor
from sparflow.cycle.beats import Beats
from sparflow.cycle.series import values_at
from sparflow.measures.orbit.median import MIN_COVER, beats_at
from sparflow.trace import Trace

# So many steps in a cycle find a sharp corner to 0.5% of the height.
_STEPS = 288
# In cycles: a loop starts half a delay before its upstroke, to hold three whole arms.
_LEAD = 1 / 6
# In cycles: where around an upstroke its slope is read, and over how long a time.
_AROUND = np.linspace(-_LEAD, _LEAD, 25)
_SLOPE_SPAN = 1 / 24
_CENTRING_ROUNDS = 2
# The steepest falls and rises are compared at this percentile from either end.
_STEEPEST_PERCENT = 5
_MAX_FALL_OVER_RISE = 1.2


def beat_loops(trace: Trace, attractor: Attractor, beats: Beats, cycle_s: float) -> Complexes:
    """v + iw at each step of a cycle (rows) for each beat (columns); row 0 is the upstroke's.

    No loop spans a join. There are none when the beats found do not represent the window, or
    when the signal is upside down.
    """
    cycle, samples = cycle_s * trace.sampling_rate, attractor.samples
    starts = _upstrokes(trace.values, beats, cycle) - _LEAD * cycle
    before, span = np.floor(starts), int(cycle) + 2
    first = np.searchsorted(samples, before)
    # Only points that follow each other without a join end exactly there.
    whole = np.append(samples, -1).take(first + span, mode="clip") == before + span
    cover = np.count_nonzero(whole) * cycle / len(samples)
    if cover < MIN_COVER or _is_upside_down(trace.values, cycle):
        return np.empty((_STEPS, 0), complex)
    places = (first + starts - before)[whole, None] + cycle * np.arange(_STEPS) / _STEPS
    return beats_at(attractor, places, round(_LEAD * _STEPS))


def _is_upside_down(values: Floats, cycle: float) -> bool:
    """Whether the signal falls clearly faster than it rises, as no pulse does."""
    changes = np.diff(values[:: max(round(_SLOPE_SPAN * cycle), 1)])
    fall, rise = (percentile_of(changes, p) for p in (_STEEPEST_PERCENT, 100 - _STEEPEST_PERCENT))
    return -fall > _MAX_FALL_OVER_RISE * rise


def _upstrokes(values: Floats, beats: Beats, cycle: float) -> Floats:
    """The middle of each steep rise: first between foot and peak, then around that place.

    A foot can lie far back in a rising diastole, or on any of several equally low samples.
    """
    marks = _centroids(values, np.linspace(beats.feet, beats.peaks, len(_AROUND)).T, 1.0, cycle)
    taper = np.cos(np.pi / 2 * _AROUND / _LEAD)
    for _ in range(_CENTRING_ROUNDS):
        marks = _centroids(values, marks[:, None] + cycle * _AROUND, taper, cycle)
    return marks


def _centroids(values: Floats, places: Floats, taper: Floats | float, cycle: float) -> Floats:
    """The mean of each row of `places`, weighted by the square of the rising slope there."""
    reach = _SLOPE_SPAN * cycle / 2
    later, earlier = (values_at(values, places + step) for step in (reach, -reach))
    weights = taper * np.maximum(later - earlier, 0) ** 2
    weights[~weights.any(axis=1)] = 1
    return np.asarray((places * weights).sum(axis=1) / weights.sum(axis=1))
