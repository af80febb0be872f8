"""Measures hum and noise above the pulse's harmonics. It needs no SciPy, which is slow to load."""

import math
from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Floats
from sparflow.preprocess.segments import sampled_segments
from sparflow.preprocess.waveform import Waveform
from sparflow.settings import MAINS_HZ, SPECIES

FILTER_ORDER = 4
# A filter removes the pulse's sharp corners too, but these are brief and noise never pauses. So
# noise is measured in the quietest quarter of the samples, which lie within 0.319 SD if normal.
_QUIET_SHARE, _QUIET_SDS = 0.25, 0.3186
# Interference counts once it fills this share of a recording.
_NOISY_SHARE = 0.2
# The FFT joins a segment's ends, so this share of it is not used at either.
_END_SHARE = 0.1
# A harmonic has stronger ones below it. Hum has this many times the power of the octave below.
_HUM_PROMINENCE = 5
# A symmetric wave has no second harmonic, and a third with less than this share of its power.
_THIRD_HARMONIC_SHARE = 0.2
# A Hann window spreads a tone over this many bins on either side.
_LINE_BINS = 3
# A slower tone may be the pulse itself, under a wrong species or rate, unless it is the mains.
_ABOVE_ANY_PULSE_HZ = 15
# Mains hum is steadier than any harmonic, so it stands out further in segments this much longer.
_MAINS_TOLERANCE_HZ = 0.2
_MAINS_SEGMENTS = 8
_MIN_SAMPLES = 32
_MIN_KNOWN_SHARE = 0.75


@dataclass(frozen=True)
class Interference:
    """What a recording holds besides its pulse. Sizes are RMS, as shares of the pulse's height."""

    noise_share: float = math.nan
    """All that lies above the cut-off, hum included."""
    hum_hz: float = math.nan
    hum_share: float = 0.0


def low_pass_gain(frequency_hz: Floats | float, cut_off_hz: float, sampling_rate: float) -> Floats:
    """The gain of the digital Butterworth filter, run forwards and backwards."""
    warped = np.tan(np.pi * np.asarray(frequency_hz) / sampling_rate)
    ratio = warped / math.tan(math.pi * cut_off_hz / sampling_rate)
    return np.asarray(1 / (1 + ratio ** (2 * FILTER_ORDER)))


def level_segments(waveform: Waveform, times_as_long: int = 1) -> Floats:
    """Sampled segments of one length, a row each, without their trend and with gaps bridged."""
    segments = [
        _bridged(segment)
        for segment in sampled_segments(waveform, times_as_long)
        if np.count_nonzero(np.isfinite(segment)) >= _MIN_KNOWN_SHARE * len(segment)
    ]
    length = min(map(len, segments), default=0)
    if length < _MIN_SAMPLES:
        return np.empty((0, _MIN_SAMPLES))
    rows = np.array([segment[:length] for segment in segments])
    rows -= rows.mean(axis=1, keepdims=True)
    ramp = np.arange(length) - (length - 1) / 2
    return np.asarray(rows - np.outer((rows * ramp).sum(axis=1) / (ramp**2).sum(), ramp))


def _bridged(segment: Floats) -> Floats:
    if (is_known := np.isfinite(segment)).all():
        return segment
    return np.interp(np.arange(len(segment)), np.flatnonzero(is_known), segment[is_known])


def power_spectra(segments: Floats) -> Floats:
    """For each segment, the variance in each frequency bin."""
    window = np.hanning(segments.shape[1])
    power = np.abs(np.fft.rfft(segments * window)) ** 2 / (len(window) * (window**2).sum())
    power[:, 1 : (len(window) + 1) // 2] *= 2
    return np.asarray(power)


@np.errstate(over="ignore", invalid="ignore")  # A damaged file may hold any number.
def find_interference(waveform: Waveform, cut_off_hz: float | None) -> Interference:
    """Without a cut-off, as at a low sampling rate, only hum is sought."""
    segments, rate = level_segments(waveform), waveform.sampling_rate
    if not len(segments):
        return Interference()
    length = segments.shape[1]
    frequencies_hz: Floats = np.arange(length // 2 + 1) * (rate / length)
    gain = low_pass_gain(frequencies_hz, cut_off_hz, rate) if cut_off_hz else 1
    middle = slice(round(_END_SHARE * length), -round(_END_SHARE * length))
    smooth = np.fft.irfft(np.fft.rfft(segments) * gain, length)[:, middle]
    height = float(np.median(np.ptp(smooth, axis=1)))
    if not height > 0:
        return Interference()
    rest = segments[:, middle] - smooth
    lasting = np.quantile(np.abs(rest), _QUIET_SHARE, axis=1) / _QUIET_SDS
    noise = np.minimum(lasting, rest.std(axis=1))
    noise_share = float(np.quantile(noise, 1 - _NOISY_SHARE)) / height if cut_off_hz else math.nan
    lowest_hz = max(slowest_removable_hz(waveform), _ABOVE_ANY_PULSE_HZ)
    any_tone = _strongest_tone(segments, rate, [(lowest_hz, rate)])
    hum_hz, hum_rms = max(any_tone, _mains_among_harmonics(waveform), key=lambda tone: tone[1])
    return Interference(noise_share, hum_hz, hum_rms / height)


def slowest_removable_hz(waveform: Waveform) -> float:
    """Below this, a notch could take the first or second harmonic from the pulse."""
    return 2 * SPECIES[waveform.species].max_rate_bpm / 60


def _mains_among_harmonics(waveform: Waveform) -> tuple[float, float]:
    """A slow sampling rate folds mains hum down: at 64 Hz, 50 Hz appears as 14 Hz."""
    rate, segments = waveform.sampling_rate, level_segments(waveform, _MAINS_SEGMENTS)
    folded_hz = [abs(mains_hz - rate * round(mains_hz / rate)) for mains_hz in MAINS_HZ]
    bands_hz = [
        (hertz - _MAINS_TOLERANCE_HZ, hertz + _MAINS_TOLERANCE_HZ)
        for hertz in folded_hz
        if hertz - _MAINS_TOLERANCE_HZ > SPECIES[waveform.species].max_rate_bpm / 60
    ]
    return _strongest_tone(segments, rate, bands_hz) if len(segments) else (math.nan, 0.0)


def _strongest_tone(
    segments: Floats, sampling_rate: float, bands_hz: list[tuple[float, float]]
) -> tuple[float, float]:
    """The frequency and RMS of the strongest spectral line in these bands that is no harmonic."""
    power = np.quantile(power_spectra(segments), 1 - _NOISY_SHARE, axis=0)
    frequencies_hz = np.fft.rfftfreq(segments.shape[1], 1 / sampling_rate)
    is_sought = np.zeros(len(power), np.bool_)
    for low_hz, high_hz in bands_hz:
        is_sought |= (frequencies_hz >= low_hz) & (frequencies_hz <= high_hz)
    is_sought[: 4 * _LINE_BINS] = False
    for peak in np.flatnonzero(is_sought)[np.argsort(-power[is_sought])]:
        line = slice(peak - _LINE_BINS, peak + _LINE_BINS + 1)
        octave_below, third = power[peak // 2 - 1 : line.start].max(), power[round(peak / 3)]
        needed = max(_HUM_PROMINENCE * octave_below, _THIRD_HARMONIC_SHARE * third)
        if power[peak] == power[line].max() and power[peak] > needed:
            centre_hz = np.average(frequencies_hz[line], weights=power[line])
            if peak == len(power) - 1:
                # Half the sampling rate cuts this line in two, and what is left lies too low.
                centre_hz = sampling_rate / 2
            return float(centre_hz), math.sqrt(power[line].sum())
    return math.nan, 0.0
