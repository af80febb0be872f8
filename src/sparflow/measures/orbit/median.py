"""The median orbit of a window, its size, and the thickness of the attractor around it.

The beats are laid over one another by their phase, and the median is taken at each phase.
"""

import math
from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Complexes, Floats, Ints, median_of
from sparflow.attractor.reconstruction import Attractor
from sparflow.cycle.beats import Beats
from sparflow.kernel import kernel
from sparflow.measures.orbit.distance import median_distance
from sparflow.trace import Trace

# With straight sides between so many phases, a circle is true to 0.05% of its radius.
_PHASES = np.arange(96) / 96
# In cycles: an upstroke takes two delays and half its own length to pass through x, y and z,
# however long the beat. Stretching this part would blunt the corners in an irregular rhythm.
_RIGID = 0.75
# The largest share of a short beat that this part may take.
_MAX_RIGID = 0.85
# In cycles: an interval longer than this is a stretch without a pulse, not a beat.
_LONGEST = 3.0
# In samples: with the point after its end, a beat then has the four that a cubic needs.
_MIN_STEPS = 2
# Beats that cover less than this share of the points do not represent the window.
MIN_COVER = 0.25

# The fewest beats whose median can ignore one of them.
_MIN_BEATS = 3


def beat_phases(trace: Trace, attractor: Attractor, beats: Beats, cycle_s: float) -> Floats:
    """The fractional index of the point at each phase (columns) of each whole beat (rows).

    A beat runs from the middle of its upstroke to that of the next, and never across a join.
    Where too few are found, the turns of the fundamental stand in for them.
    """
    cycle = cycle_s * trace.sampling_rate
    starts, lengths = _between(_upstrokes(trace, beats, cycle_s), attractor.samples, cycle)
    if lengths.sum() < MIN_COVER * len(attractor.v):
        starts, lengths = _between(_turns(attractor, cycle), attractor.samples, cycle)
        return starts + lengths * _PHASES
    rigid = np.minimum(_RIGID * cycle, _MAX_RIGID * lengths)
    early = np.minimum(_PHASES / _RIGID, 1)
    late = np.maximum((_PHASES - _RIGID) / (1 - _RIGID), 0)
    phases: Floats = starts + rigid * early + (lengths - rigid) * late
    return phases


def _upstrokes(trace: Trace, beats: Beats, cycle_s: float) -> Floats:
    """Where in the trace the steep flank of each beat lies."""
    first, last = beats.feet, beats.peaks
    if np.count_nonzero(beats.crest_s > cycle_s / 2) > len(first) / 2:
        # The signal is upside down, and its upstrokes fall.
        adjacent = np.diff(beats.piece) == 0
        first, last = beats.peaks[:-1][adjacent], beats.feet[1:][adjacent]
    marks = np.empty(len(first))
    _centroids(trace.values, first, last, marks)
    return marks


@kernel
def _centroids(values: Floats, first: Floats, last: Floats, marks: Floats) -> None:
    """The centroid in time of each change from `first` to `last`, from the area beside the curve.

    A foot wanders along a flat diastole, and a peak jumps between two systolic waves; the centroid
    hardly moves with either.
    """
    for beat in range(len(marks)):
        start, end = int(first[beat] + 0.5), int(last[beat] + 0.5)
        change = values[end] - values[start]
        marks[beat] = start + 0.5
        if change != 0:
            for i in range(start + 1, end):
                marks[beat] += min(max((values[end] - values[i]) / change, 0.0), 1.0)


def _between(marks: Floats, samples: Ints, cycle: float) -> tuple[Floats, Floats]:
    """First point and length, as columns, of the intervals that have points throughout.

    `marks` and `samples` index the trace.
    """
    before = np.floor(marks)
    point = np.minimum(np.searchsorted(samples, before), len(samples) - 2)
    inside = (samples[point] == before) & (samples[point + 1] == before + 1)
    whole = inside[:-1] & inside[1:] & (np.diff(point) == np.diff(before))
    whole &= (np.diff(before) >= _MIN_STEPS) & (np.diff(marks) <= _LONGEST * cycle)
    positions = point + marks - before
    return positions[:-1][whole, None], np.diff(marks)[whole, None]


def _turns(attractor: Attractor, cycle: float) -> Floats:
    """Where in the trace the fundamental completes a turn, by complex demodulation.

    At a delay of a third of the cycle, the fundamental turns v − iw once a cycle. The mean over a
    cycle removes the harmonics and follows a changing rate.
    """
    marks = [np.empty(0)]
    joins = np.flatnonzero(np.diff(attractor.samples) > 1) + 1
    points = np.split(attractor.v - 1j * attractor.w, joins)
    width = round(cycle)
    for piece, samples in zip(points, np.split(attractor.samples, joins), strict=True):
        if len(piece) <= width:
            continue
        steady = samples / cycle
        sums = np.cumsum(piece * np.exp(-2j * np.pi * steady))
        lead = np.unwrap(np.angle(sums[width:] - sums[:-width])) / (2 * np.pi)
        lead = np.pad(lead, (width // 2, width - width // 2), "edge")
        phase = np.maximum.accumulate(steady + lead)
        marks.append(np.interp(np.arange(np.ceil(phase[0]), phase[-1]), phase, samples))
    return np.concatenate(marks)


@dataclass(frozen=True)
class Orbit:
    """A closed curve, at even steps of phase; its first point is not repeated at the end.

    With too few beats it has no points, and size and thickness are NaN.
    """

    v: Floats
    w: Floats
    size: float
    """The RMS radius, in the signal's unit."""
    thickness: float
    """The median distance of the attractor's points from the curve, over `size`."""

    def features(self) -> dict[str, float]:
        return {"orbit_size": self.size, "orbit_thickness": self.thickness}


def median_orbit(attractor: Attractor, phases: Floats) -> Orbit:
    """The median of v and of w at each phase, over the beats that `beat_phases` found."""
    if len(phases) >= _MIN_BEATS:
        beats = beats_at(attractor, phases)
        v, w = median_of(beats.real), median_of(beats.imag)
        size = math.sqrt(np.mean(v * v + w * w))
        if size > 0:
            return Orbit(v, w, size, median_distance(attractor.v, attractor.w, v, w) / size)
    return Orbit(np.empty(0), np.empty(0), math.nan, math.nan)


def beats_at(attractor: Attractor, phases: Floats, lead: int = 0) -> Complexes:
    """v + iw at each phase (rows) of each beat (columns). The first `lead` phases come last."""
    beats = np.empty(phases.shape[::-1], complex)
    _resample(attractor.v, attractor.w, phases, lead, beats)
    return beats


@kernel
def _resample(v: Floats, w: Floats, phases: Floats, lead: int, beats: Complexes) -> None:
    """A cubic through four points: at a rat's 15 samples a beat, chords would shrink the orbit."""
    for beat in range(len(phases)):
        start, end = phases[beat, 0], phases[beat, -1]
        for phase in range(len(beats)):
            position = phases[beat, phase]
            # The four points stay within the beat's own, since a join may lie just beyond.
            i = max(min(int(position), int(end) - 1), int(start) + 1)
            first, f = np.uint32(i - 1), position - i
            beats[phase - lead, beat] = complex(_cubic(v, first, f), _cubic(w, first, f))


@kernel
def _cubic(values: Floats, first: np.uint32, f: float) -> float:
    """Through four values from `first` on, at the share `f` of the way between the middle two."""
    outer = f * (f - 1) * ((f + 1) * values[first + 3] - (f - 2) * values[first]) / 6
    inner = (f + 1) * (f - 2) * ((f - 1) * values[first + 1] - f * values[first + 2]) / 2
    return float(outer + inner)
