"""Which segments are bad and why, and the clean pieces that remain (Hörandtner 2021, 4.1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import MAD_TO_SD, Bools, Floats, Ints
from sparflow.preprocess.faults import USERS_REASON, faults_within, is_bridged
from sparflow.preprocess.flat import flat_segments
from sparflow.preprocess.segments import resolution, segment_extremes, swings_less
from sparflow.preprocess.settings import RepairSettings
from sparflow.preprocess.waveform import Range, Samples, Waveform
from sparflow.trace import runs_of

CLEAN = ""
GAPS = "gaps"
FLAT = "flat"
IMPLAUSIBLE = "implausible values"
ARTEFACTS = "artefacts"
CUT_AT_PEAK = "cut at pulse peak"

# Rounding moves a segment's maximum and minimum by up to one step each; the half is a margin.
_ROUNDING_STEPS = 2.5

# A pulse peak rises above this share of the local height, and a dicrotic wave seldom does.
_PEAK_SHARE = 0.75


@dataclass(frozen=True)
class Norm:
    """The max − min that clean segments have."""

    median: float
    tolerance: float


@dataclass(frozen=True)
class Screening:
    """Segment `i` runs from `edges[i]` to `edges[i + 1]`; `faults[i]` is CLEAN or a reason."""

    edges: Ints
    faults: list[str]
    norm: Norm
    size: int
    """Samples in a segment that no fault divides."""


@np.errstate(invalid="ignore")  # An infinite sample is a gap, whatever its height.
def screen(
    waveform: Waveform, grid: Ints, settings: RepairSettings, norm: Norm | None = None
) -> Screening:
    """Judge each segment against `norm`, by default that of these segments themselves.

    A fault of the waveform divides the segments that it touches, so that their rest can stay.
    """
    samples = waveform.samples
    edges, known = _divided(waveform, grid)
    low, high = segment_extremes(samples, edges)
    is_on_grid = grid[np.searchsorted(grid, edges)] == edges
    is_whole, heights = is_on_grid[:-1] & is_on_grid[1:], high - low
    holds_a_beat = np.diff(edges) >= waveform.slowest_beat

    def pulse_below(least: float) -> Bools:
        """Only a segment that holds a whole beat must both rise and fall."""
        is_low = is_whole & (heights < least)
        return np.where(holds_a_beat, swings_less(samples, edges, least), is_low)

    faults = np.full(len(low), CLEAN, dtype=object)
    # A later reason replaces an earlier one.
    if waveform.kind == "pressure":
        outside = (low < settings.min_pressure_mmhg) | (high > settings.max_pressure_mmhg)
        faults[outside] = IMPLAUSIBLE
        faults[pulse_below(settings.min_pulse_mmhg)] = FLAT
    faults[flat_segments(waveform, edges, settings) | (is_whole & (high == low))] = FLAT
    finite = np.isfinite(samples[edges[0] : edges[-1]])
    faults[~np.logical_and.reduceat(finite, edges[:-1] - edges[0])] = GAPS
    faults[known != CLEAN] = known[known != CLEAN]

    sound = faults == CLEAN
    typical = sound & (is_whole | holds_a_beat)
    starts, stops = edges[:-1][typical], edges[1:][typical]
    norm = norm or _norm_of(heights[typical], samples, starts, stops, settings)
    # The rest of a divided segment holds fewer beats, and may well be lower than a whole one.
    excess = np.where(is_whole, np.abs(heights - norm.median), heights - norm.median)
    faults[sound & (excess > norm.tolerance)] = ARTEFACTS
    faults[sound & pulse_below(settings.flat_height_share * norm.median)] = FLAT
    # A clean piece beside a fault is removed with it if it is shorter than one beat.
    for first, last in runs_of(faults == CLEAN).tolist():
        beside = "".join(known[max(first - 1, 0) : first]) or "".join(known[last : last + 1])
        if beside and edges[last] - edges[first] < waveform.slowest_beat:
            faults[first:last] = CUT_AT_PEAK if beside.startswith(USERS_REASON) else beside
    return Screening(edges, faults.tolist(), norm, int(grid[1] - grid[0]))


def _divided(waveform: Waveform, grid: Ints) -> tuple[Ints, NDArray[np.object_]]:
    """The grid with an edge at either end of each fault, and each segment's fault or CLEAN."""
    found = faults_within(waveform, int(grid[0]), int(grid[-1]))
    removed = [fault for fault in found if not is_bridged(waveform, *fault)]
    edges = np.union1d(grid, np.array([fault[:2] for fault in removed], np.int64))
    known = np.full(len(edges) - 1, CLEAN, dtype=object)
    for start, stop, reason in removed:
        known[slice(*np.searchsorted(edges, [start, stop]))] = reason
    return edges, known


def _norm_of(
    heights: Floats, samples: Samples, starts: Ints, stops: Ints, settings: RepairSettings
) -> Norm:
    if len(heights) == 0:
        return Norm(math.nan, math.nan)
    median = float(np.median(heights))
    deviations = np.abs(heights - median)
    typical = np.argmin(deviations)
    tolerance = max(
        settings.mad_threshold * MAD_TO_SD * float(np.median(deviations)),
        settings.min_deviation_share * median,
        _ROUNDING_STEPS * resolution(samples[starts[typical] : stops[typical]]),
    )
    return Norm(median, tolerance)


def clean_pieces(waveform: Waveform, edges: Sequence[int], faults: Sequence[str]) -> list[Range]:
    """Each run of clean segments. Beside a bad segment it starts or stops at the nearest peak."""
    pieces = []
    for first, last in runs_of(np.array([fault == CLEAN for fault in faults], np.bool_)).tolist():
        start, stop = edges[first], edges[last]
        reach = min(waveform.slowest_beat, (stop - start) // 2)
        if reach == 0:
            continue
        if first > 0:
            start += _first_peak(waveform.samples[start : start + reach])
        if last < len(faults):
            stop -= _first_peak(waveform.samples[stop - reach : stop][::-1])
        pieces.append((start, stop))
    return pieces


def _first_peak(values: Floats) -> int:
    """The top of the first pulse that is seen both to rise and to fall, else the highest value."""
    low = values.min()
    for start, stop in runs_of(values > low + _PEAK_SHARE * (values.max() - low)).tolist():
        if start > 0 and stop < len(values):
            return int(start + np.argmax(values[start:stop]))
    return int(np.argmax(values))
