"""Division of a recording into segments, the units of a few beats in which it is judged."""

import numpy as np

from sparflow.arrays import Bools, Floats, Ints
from sparflow.preprocess.waveform import Samples, Waveform
from sparflow.settings import SPECIES

MAX_SEGMENTS = 300


def segment_edges(start: int, stop: int, size: float) -> Ints:
    """Edges of equal segments of about `size` samples; a short remainder would be an outlier."""
    if stop <= start:
        return np.array([start])
    count = max(round((stop - start) / max(size, 2)), 1)
    return start + np.arange(count + 1) * (stop - start) // count


def segment_extremes(samples: Samples, edges: Ints) -> tuple[Floats, Floats]:
    """Each segment's minimum and maximum, gaps aside. Both are NaN where all is gap."""
    stretch, starts = samples[edges[0] : edges[-1]], edges[:-1] - edges[0]
    return np.fmin.reduceat(stretch, starts), np.fmax.reduceat(stretch, starts)


def swings_less(samples: Samples, edges: Ints, least: float) -> Bools:
    """The segments whose largest rise or largest fall is below `least`. A drift has only one."""
    # Nearly all rise and fall far enough from their first half to their second, which is quick
    # to see. Only the others are searched.
    halves = (np.repeat(edges, 2)[:-1] + np.repeat(edges, 2)[1:]) // 2
    low, high = segment_extremes(samples, halves)
    is_less: Bools = np.minimum(high[1::2] - low[::2], high[::2] - low[1::2]) < least
    for i in np.flatnonzero(is_less):
        segment = samples[edges[i] : edges[i + 1]]
        is_less[i] = min(_largest_rise(segment), _largest_rise(-segment)) < least
    return is_less


def _largest_rise(segment: Floats) -> float:
    return float((segment - np.minimum.accumulate(segment)).max())


def resolution(segment: Floats) -> float:
    """The usual step between the levels that a segment takes: the converter's, if it is coarse."""
    steps = np.sort(np.diff(np.unique(segment[np.isfinite(segment)])))
    return float(steps[len(steps) // 2]) if len(steps) else 0.0


def varying_segments(waveform: Waveform, times_as_long: int = 1) -> tuple[Ints, Floats, Floats]:
    """Start and stop (as rows), minimum and maximum of each segment that is not flat or all gap."""
    size = times_as_long * SPECIES[waveform.species].segment_s * waveform.sampling_rate
    edges = segment_edges(0, len(waveform.samples), size)
    low, high = segment_extremes(waveform.samples, edges)
    varies = np.isfinite(low) & np.isfinite(high) & (high > low)
    return np.column_stack([edges[:-1], edges[1:]])[varies], low[varies], high[varies]


def sampled_segments(waveform: Waveform, times_as_long: int = 1) -> list[Floats]:
    """Some varying segments, evenly spread, so that a day costs no more to judge than minutes."""
    ranges, _, _ = varying_segments(waveform, times_as_long)
    count = min(len(ranges), MAX_SEGMENTS // times_as_long)
    chosen = ranges[np.linspace(0, len(ranges) - 1, count).round().astype(np.int64)]
    return [waveform.samples[start:stop] for start, stop in chosen]
