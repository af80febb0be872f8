"""Measures of the single beats, against which the attractor's measures are compared."""

import math

import numpy as np

from sparflow.arrays import MAD_TO_SD, Floats, median_of
from sparflow.cycle.beats import Beats
from sparflow.cycle.intervals import sound_intervals
from sparflow.cycle.settings import CycleSettings
from sparflow.features.rr import HRV
from sparflow.measures.geometry.settings import GeometrySettings
from sparflow.rr.poincare import poincare

_MIN_BEATS = 2

# Fewer beats are stray lines rather than an orbit, and have no spread to speak of.
_MIN_BEATS_OF_A_SIZE = 4


def beat_features(beats: Beats, delay_s: float) -> dict[str, float]:
    if len(beats.peaks) < _MIN_BEATS:
        return {"pulse_pressure_beats": math.nan, "crest_ratio": math.nan}
    return {
        "pulse_pressure_beats": float(median_of(beats.amplitudes)),
        "crest_ratio": float(median_of(beats.crest_s)) / delay_s,
    }


def pulse_variability(beats: Beats, settings: CycleSettings) -> dict[str, float]:
    """The variability of the intervals between beats (Aston et al. 2014 and 2018)."""
    first_beat = np.flatnonzero(np.diff(beats.piece) == 0)
    alike = beats.likeness >= settings.min_beat_likeness
    kept = sound_intervals(beats.intervals_s, settings) & alike[first_beat] & alike[first_beat + 1]
    if not kept.any() or kept.mean() < settings.min_pulse_share:
        return {feature.name: math.nan for feature in HRV.features}
    return poincare(1000 * beats.intervals_s[kept], np.diff(first_beat[kept]) == 1)


def has_two_sizes(amplitudes: Floats, settings: GeometrySettings) -> bool:
    """Whether the amplitudes fall into two distinct groups (Hörandtner 2021, figure 5.4)."""
    sizes = np.sort(amplitudes[np.isfinite(amplitudes)])
    count = len(sizes)
    least = max(_MIN_BEATS_OF_A_SIZE, math.ceil(settings.two_sizes_share * count))
    if count < 2 * least:
        return False
    # Otsu's split: the one with the largest variance between the groups.
    splits = np.arange(least, count - least + 1)
    between = np.cumsum(sizes - sizes.mean())[splits - 1] ** 2 / (splits * (count - splits))
    split = splits[between.argmax()]
    small, large = sizes[:split], sizes[split:]
    low, high = median_of(small), median_of(large)
    mads = median_of(np.abs(small - low)), median_of(np.abs(large - high))
    spread = MAD_TO_SD * math.hypot(*mads) / math.sqrt(2)
    return bool(
        high >= settings.two_sizes_ratio * low
        and high - low > settings.two_sizes_separation * spread
    )
