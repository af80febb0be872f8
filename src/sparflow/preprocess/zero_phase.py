"""Butterworth and notch filters, run forwards and backwards over each piece between gaps."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.signal import butter, iirnotch, sosfilt, tf2sos

from sparflow.arrays import Floats
from sparflow.preprocess.gaps import short_gaps
from sparflow.preprocess.interference import FILTER_ORDER
from sparflow.preprocess.prediction import Predictor
from sparflow.preprocess.settings import FaultSettings
from sparflow.preprocess.waveform import Waveform
from sparflow.trace import runs_of

# Wide enough for the mains' drift, narrow beside the distance to the pulse's main harmonics.
_NOTCH_WIDTH_HZ = 2.0
# A filter has settled when its memory of a sample has faded to this share.
_SETTLED_SHARE = 1e-9
# Long recordings are filtered in blocks, so that they are in memory only once.
_BLOCK_SAMPLES = 1 << 20


def smooth(waveform: Waveform, low_pass_hz: float, notch_hz: float, gaps: FaultSettings) -> None:
    """Apply a low-pass, a notch or both, in place. NaN stands for no such filter."""
    rate, stages = waveform.sampling_rate, []
    if not math.isnan(low_pass_hz):
        stages.append(butter(FILTER_ORDER, low_pass_hz, fs=rate, output="sos"))
    if notch_hz > rate / 2 - _NOTCH_WIDTH_HZ / 4:
        # At half the sampling rate only a notch's lower flank is left, which is a low-pass.
        stages.append(butter(2, rate / 2 - _NOTCH_WIDTH_HZ, fs=rate, output="sos"))
    elif not math.isnan(notch_hz):
        stages.append(tf2sos(*iirnotch(notch_hz, notch_hz / _NOTCH_WIDTH_HZ, fs=rate)))
    predictor = Predictor.fit(waveform)
    _filter_pieces(waveform, np.concatenate(stages), predictor, predictor.extended, gaps)


def remove_drift(waveform: Waveform, high_pass_hz: float, gaps: FaultSettings) -> None:
    """Apply a high-pass in place. The mean stays, so that a pressure is still a plausible one."""
    samples, rate = waveform.samples[:], waveform.sampling_rate
    if not np.isfinite(samples).any():
        return
    level = samples.mean(where=np.isfinite(samples))
    sections = butter(FILTER_ORDER, high_pass_hz, "highpass", fs=rate, output="sos")
    mirrored = partial(np.pad, mode="reflect")
    _filter_pieces(waveform, sections, Predictor.fit(waveform), mirrored, gaps, keeps_level=False)
    samples += level


def _filter_pieces(
    waveform: Waveform,
    sections: Floats,
    predictor: Predictor,
    extend: Callable[[Floats, int], Floats],
    gaps: FaultSettings,
    *,
    keeps_level: bool = True,
) -> None:
    """A gap that repair will bridge is filled while the filter runs, and is a gap again after."""
    samples = waveform.samples[:]
    filled = short_gaps(samples, waveform.sampling_rate, gaps).tolist()
    for start, stop in filled:
        predictor.fill(samples, start, stop)
    slowest_pole = max(np.abs(np.roots(section[3:])).max() for section in sections)
    reach = math.ceil(math.log(_SETTLED_SHARE) / math.log(slowest_pole))
    for start, stop in runs_of(np.isfinite(samples)).tolist():
        piece = samples[start:stop]
        level = piece.mean()
        piece -= level
        _filter_blocks(piece, sections, extend, min(reach, max(len(samples), _BLOCK_SAMPLES)))
        piece += level if keeps_level else 0
    for start, stop in filled:
        samples[start:stop] = np.nan


def _filter_blocks(
    piece: Floats, sections: Floats, extend: Callable[[Floats, int], Floats], reach: int
) -> None:
    size = max(_BLOCK_SAMPLES, reach)
    before = np.empty(0)
    for start in range(0, len(piece), size):
        block = piece[start : start + size]
        padded = extend(np.concatenate([before, piece[start : start + size + reach]]), reach)
        filtered = sosfilt(sections, sosfilt(sections, padded)[::-1])[::-1]
        first, before = reach + len(before), block[-reach:].copy()
        block[:] = filtered[first : first + len(block)]
