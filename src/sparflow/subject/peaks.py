"""The pulse peaks of a whole recording, which the viewer on the quality page shows."""

from collections.abc import Iterator

import numpy as np

from sparflow.arrays import Ints
from sparflow.cycle.beats import find_beats
from sparflow.preprocess.waveform import Range, Waveform
from sparflow.subject.stretches import EpochOrWindow
from sparflow.trace import Trace


def measured_peaks(waveform: Waveform, usable: list[tuple[EpochOrWindow, float]]) -> Ints:
    """The sample of each peak, in order: an epoch's own, and elsewhere those of a window.

    `usable` has each epoch and window that was measured, with its cycle in seconds.
    """
    is_open = np.ones(len(waveform.samples), bool)
    peaks = [np.empty(0, np.int64)]
    for stretch, cycle_s, (start, stop) in _shares(usable, waveform.slowest_beat):
        if is_open[start:stop].any():
            found = _peaks(waveform, stretch.ranges, cycle_s)
            peaks.append(found[(start <= found) & (found < stop) & is_open[found]])
            is_open[start:stop] = False
    return np.sort(np.concatenate(peaks))


def _shares(
    usable: list[tuple[EpochOrWindow, float]], beat: int
) -> Iterator[tuple[EpochOrWindow, float, Range]]:
    """The epochs, then the fewest windows that cover all, each with the samples it answers for.

    A window hands over a beat before its end, since a beat that its end cuts is not found.
    """
    for stretch, cycle_s in (one for one in usable if one[0].epoch):
        yield stretch, cycle_s, (stretch.ranges[0][0], stretch.ranges[-1][1])
    windows = [one for one in usable if not one[0].epoch]
    starts = [window.ranges[0][0] for window, _ in windows]
    reached = 0
    for i, (window, cycle_s) in enumerate(windows):
        following, stop = starts[i + 1] if i + 1 < len(starts) else np.inf, window.ranges[-1][1]
        if following + beat > reached:
            reached = stop - beat if following + 2 * beat <= stop else stop
            yield window, cycle_s, (starts[i], reached)


def _peaks(waveform: Waveform, ranges: list[Range], cycle_s: float) -> Ints:
    pieces = [waveform.samples[start:stop] for start, stop in ranges]
    trace = Trace.from_pieces(pieces, waveform.sampling_rate)
    beats = find_beats(trace, cycle_s)
    shifts = np.array([start for start, _ in ranges]) - trace.bounds[:-1]
    peaks: Ints = np.rint(beats.peaks).astype(np.int64) + shifts[beats.piece]
    return peaks
