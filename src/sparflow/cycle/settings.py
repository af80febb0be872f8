"""Settings of the cycle length."""

from typing import Literal, Self

from pydantic import Field, model_validator

from sparflow.errors import InputError
from sparflow.settings import SPECIES, Settings, SpeciesName

BeatTime = Literal["onset", "peak"]
MIN_CORRELATION = 0.95
"""From this correlation on, two beats have one shape."""


class CycleSettings(Settings):
    """How the cycle length is found, and what counts as a pulse."""

    method: Literal["beats", "autocorrelation", "difference", "symmetry"] = "beats"
    """The mean interval of the `beats`, or a published estimator: the highest peak of the
    `autocorrelation`, the first minimum of Aston's `difference` f(T), or that of the `symmetry`
    measure. The published ones can give a multiple or a part of the beat."""
    min_rate_bpm: float | None = Field(default=None, ge=5, le=2000)
    """Lowest heart rate that is reported. By default 30 (human), 200 (rat) or 400 (mouse)."""
    max_rate_bpm: float | None = Field(default=None, ge=5, le=2000)
    """Highest heart rate that is reported. By default 220 (human), 600 (rat) or 800 (mouse)."""
    first_peak_share: float = Field(default=0.6, gt=0, le=1)
    """The first autocorrelation peak that reaches this share of the highest is the rough cycle."""
    min_autocorrelation: float = Field(default=0.4, gt=0, le=1)
    """Autocorrelation at the cycle length from which a rhythm counts as a regular pulse."""
    max_jitter: float = Field(default=0.1, ge=0, lt=1)
    """A rhythm is steady when most intervals are within this share of the one before."""
    min_slope_skewness: float = Field(default=0.45, ge=0)
    """Skewness of the slope that an irregular pulse needs: beats rise faster than they fall."""
    min_beat_likeness: float = Field(default=0.7, ge=0, lt=1)
    """Correlation with the window's typical beat below which a beat is taken for an artefact."""
    min_pulse_share: float = Field(default=0.5, gt=0, le=1)
    """Share of the window that must lie between recognised beats; with less there is no pulse."""
    beat_time: BeatTime = "onset"
    """The point of a pulse that times it for heart rate variability: its `onset`, where the tangent
    to the upstroke meets the level of the foot, or its `peak`, which is the less steady."""

    @model_validator(mode="after")
    def _rates_are_ordered(self) -> Self:
        if self.min_rate_bpm and self.max_rate_bpm and self.min_rate_bpm >= self.max_rate_bpm:
            raise ValueError("min_rate_bpm must be below max_rate_bpm")
        return self

    def rate_range_bpm(self, species: SpeciesName) -> tuple[float, float]:
        lowest = self.min_rate_bpm or SPECIES[species].min_rate_bpm
        highest = self.max_rate_bpm or SPECIES[species].max_rate_bpm
        if lowest >= highest:
            raise InputError(
                f"cycle: the heart rates of a {species} would run from {lowest:g} to "
                f"{highest:g} bpm. Set min_rate_bpm below max_rate_bpm."
            )
        return lowest, highest
