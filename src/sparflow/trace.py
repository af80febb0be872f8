"""The samples of one epoch or window, as the measuring code gets them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from sparflow.arrays import Bools, Floats, Ints, Singles, as_series
from sparflow.errors import InputError


def runs_of(mask: Bools) -> Ints:
    """Start and stop index of each run of true values, one row a run."""
    padded = np.zeros(len(mask) + 2, np.bool_)
    padded[1:-1] = mask
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)


def known_rate(sampling_rate: object) -> float:
    """The argument of a public function, which is checked."""
    if not (isinstance(sampling_rate, Real) and 0 < float(sampling_rate) < np.inf):
        raise InputError(f"sampling_rate is {sampling_rate!r}. Give it in Hz, above zero.")
    return float(sampling_rate)


@dataclass(frozen=True)
class Trace:
    """Continuous pieces of a waveform, end to end. No lag, delay or interval spans a join.

    Piece `i` is `values[bounds[i]:bounds[i + 1]]`. All values are finite.
    """

    values: Floats
    sampling_rate: float
    bounds: Ints

    @classmethod
    def from_pieces(cls, pieces: Sequence[Floats], sampling_rate: float) -> "Trace":
        bounds = np.array([0, *accumulate(map(len, pieces))], np.int64)
        return cls(np.concatenate([np.empty(0), *pieces]), float(sampling_rate), bounds)

    @classmethod
    def from_samples(cls, samples: Floats, sampling_rate: float) -> "Trace":
        """Split `samples` at their gaps (NaN)."""
        runs = runs_of(np.isfinite(samples))
        return cls.from_pieces([samples[start:stop] for start, stop in runs], sampling_rate)

    @classmethod
    def from_user(cls, values: ArrayLike, sampling_rate: float) -> "Trace":
        """A trace from the arguments of a public function, which are checked."""
        rate = known_rate(sampling_rate)
        return cls.from_samples(as_series(values, "values"), rate)

    @property
    def duration_s(self) -> float:
        return len(self.values) / self.sampling_rate

    @cached_property
    def in_single_precision(self) -> tuple[Singles, float]:
        """The values, padded for a cubic with one zero before and two after; and the largest."""
        padded = np.zeros(len(self.values) + 3, np.float32)
        padded[1:-2] = self.values
        return padded, float(np.abs(padded).max())

    def pieces(self) -> Iterator[Floats]:
        return (self.values[start:stop] for start, stop in pairwise(self.bounds.tolist()))
