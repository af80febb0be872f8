"""Which crests of the slope are beats."""

from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Bools, Floats, Ints
from sparflow.cycle.series import values_at
from sparflow.cycle.slope import Slope, pulse_slope
from sparflow.kernel import kernel
from sparflow.trace import Trace

# In cycles: the flank over which the slope is taken, and a stretch that surely holds a beat.
FLANK = 0.1
_STRETCH = 2.0
# Strengths are slopes over that of the local upstroke.
_MIN_STRENGTH = 0.08
# A crest is full, not weak, if it clearly exceeds the window's usual dicrotic wave. The strength
# that it needs is interpolated between no dicrotic wave and a large one.
_DICROTIC_STRENGTHS, _FULL_STRENGTHS = (0.0, 0.3), (0.3, 0.8)
# In cycles: the latest that a dicrotic wave follows its beat.
_DICROTIC_DELAY = 0.6
# In cycles, for a full and for a weak crest: the distance to the nearest beat, and the least gap
# between the beats on either side. A dicrotic wave is weak and lies in a gap of one cycle.
_FULL_DISTANCE, _FULL_GAP = 0.35, 1.15
_WEAK_DISTANCE, _WEAK_GAP = 0.55, 1.5
# The part of a beat that is compared, in cycles from its upstroke: it ends before an early beat.
_SHAPE = np.linspace(-0.25, 0.4, 14)
# A crest below this strength must also resemble the other beats: a long pause has room for the
# dicrotic wave.
_SURE_STRENGTH, _MIN_LIKENESS = 0.5, 0.55
_TINY = 1e-12


@dataclass(frozen=True)
class Upstrokes:
    """In time order. Positions count samples of the slope, to a fraction of one."""

    positions: Floats
    strengths: Floats
    piece: Ints

    def select(self, chosen: Bools) -> "Upstrokes":
        return Upstrokes(self.positions[chosen], self.strengths[chosen], self.piece[chosen])


def crests(slope: Trace) -> Upstrokes:
    """Every stretch of rising signal, placed at the centroid of its cubed slope.

    Unlike the steepest point, the centroid is well defined on a straight upstroke.
    """
    rising = np.maximum(slope.values, 0)
    begins = rising > _MIN_STRENGTH
    begins[1:] &= ~begins[:-1]
    starts = np.flatnonzero(begins)
    weights = rising * rising * rising
    moments = np.add.reduceat(weights * np.arange(len(rising)), starts)
    positions = moments / np.add.reduceat(weights, starts)
    piece = np.searchsorted(slope.bounds, positions, "right") - 1
    return Upstrokes(positions, np.maximum.reduceat(rising, starts), piece)


def find_upstrokes(coarse: Trace, cycle_s: float) -> tuple[Slope, Upstrokes, Floats] | None:
    """The slope at the scale of the cycle, one upstroke a beat, and how typical each beat is.

    None when there is no beat.
    """
    slope = pulse_slope(coarse, FLANK * cycle_s, _STRETCH * cycle_s)
    if slope is None:
        return None
    found = crests(slope.trace)
    cycle = cycle_s * coarse.sampling_rate
    in_cycles = found.positions / cycle
    order = np.argsort(-found.strengths, kind="stable")
    full = found.strengths >= _full_strength(in_cycles, found.strengths)
    chosen = np.zeros(len(order), np.bool_)
    _choose(in_cycles, full, found.piece, order, chosen)
    # Near an end the slope is cut short, and a weak crest may belong to a beat beyond it.
    margins = np.where(full, _FULL_DISTANCE, _WEAK_DISTANCE + FLANK)
    start, stop = coarse.bounds[found.piece], coarse.bounds[found.piece + 1]
    room = np.minimum(found.positions - start, stop - 1 - found.positions)
    chosen &= room >= margins * cycle
    if not chosen.any():
        return None
    found = found.select(chosen)
    likeness = _likeness(slope.trace.values, found, cycle)
    beat = (found.strengths >= _SURE_STRENGTH) | (likeness >= _MIN_LIKENESS)
    return slope, found.select(beat), likeness[beat]


def _likeness(slope: Floats, beats: Upstrokes, cycle: float) -> Floats:
    """Each beat's correlation with the mean beat. Weak beats count for less in that mean."""
    shapes = values_at(slope, beats.positions[:, None] + cycle * _SHAPE)
    shapes -= shapes.mean(axis=1, keepdims=True)
    shapes /= np.maximum(np.linalg.norm(shapes, axis=1, keepdims=True), _TINY)
    typical = np.minimum(beats.strengths, 1) @ shapes
    likeness: Floats = shapes @ typical / max(float(np.linalg.norm(typical)), _TINY)
    return likeness


def _full_strength(times: Floats, strengths: Floats) -> float:
    following = np.where(np.diff(times) < _DICROTIC_DELAY, strengths[1:], 0)
    dicrotic = np.sort(following[strengths[:-1] >= _FULL_STRENGTHS[-1]])
    usual = dicrotic[len(dicrotic) // 2] if len(dicrotic) else 0
    return float(np.interp(usual, _DICROTIC_STRENGTHS, _FULL_STRENGTHS))


@kernel
def _choose(times: Floats, full: Bools, piece: Ints, order: Ints, chosen: Bools) -> None:
    """Take the crests, strongest first, wherever the beats taken so far leave room for one."""
    for i in order:
        before = after = np.inf
        for j in range(i - 1, -1, -1):
            if piece[j] != piece[i] or times[i] - times[j] > _WEAK_GAP:
                break
            if chosen[j]:
                before = times[i] - times[j]
                break
        for j in range(i + 1, len(times)):
            if piece[j] != piece[i] or times[j] - times[i] > _WEAK_GAP:
                break
            if chosen[j]:
                after = times[j] - times[i]
                break
        if full[i]:
            distance, gap = _FULL_DISTANCE, _FULL_GAP
        else:
            distance, gap = _WEAK_DISTANCE, _WEAK_GAP
        chosen[i] = before >= distance and after >= distance and before + after >= gap
