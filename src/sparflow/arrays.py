"""The types of arrays and table rows, quick medians, and the check of a user's array."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sparflow.errors import InputError

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Row = dict[str, Any]
"""A row of a table, by column name."""

MAD_TO_SD = 1.4826
"""Turns the median absolute deviation of normal data into their standard deviation."""


def median_of(values: Floats) -> Floats:
    """Along the last axis, which holds no NaN. For short rows, sorting beats `np.median`."""
    ordered, count = np.sort(values), values.shape[-1]
    median: Floats = (ordered[..., (count - 1) // 2] + ordered[..., count // 2]) / 2
    return median


def percentile_of(values: Floats, percent: float) -> float:
    """Of a series without NaN. `np.percentile` selects several ranks at once, which is slower."""
    rank, part = divmod((len(values) - 1) * (percent / 100), 1)
    upper = np.partition(values, int(rank))[int(rank) :]
    return float(upper[0] + part * (upper[1:].min() - upper[0]) if part else upper[0])


def at_ranks(values: Floats, ranks: Sequence[int]) -> list[float]:
    """`np.sort(values)[ranks]` for three rising ranks, in half the time."""
    low, middle, high = ranks
    split = np.partition(values, middle)
    if low < middle:
        split[:middle].partition(low)
    if middle < high:
        split[middle + 1 :].partition(high - middle - 1)
    return [float(split[low]), float(split[middle]), float(split[high])]


def selection(keep: Bools) -> Bools | slice:
    """An index for the kept elements, which gives a view instead of a copy when all are kept."""
    return slice(None) if keep.all() else keep


def as_series(values: ArrayLike, argument: str) -> Floats:
    """`values` as one row of floats. Masked values become NaN."""
    try:
        series: Floats = np.ma.filled(np.ma.asarray(values, dtype=np.float64), np.nan)
    except (TypeError, ValueError):
        raise InputError(f"{argument} must hold numbers, with NaN for a missing one.") from None
    if series.ndim == 2 and 1 in series.shape:
        series = series.ravel()
    if series.ndim != 1:
        raise InputError(f"{argument} has the shape {series.shape}. Give a single series.")
    return np.ascontiguousarray(series)
