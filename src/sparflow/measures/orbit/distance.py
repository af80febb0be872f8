"""How far the points of an attractor lie from a closed curve."""

import math

import numpy as np

from sparflow.arrays import Floats, Ints, median_of, percentile_of
from sparflow.kernel import kernel

# The distance is costly, and its median is settled with this many points.
_MAX_POINTS = 6000
# Points are picked in steps of the golden ratio, which spread evenly and lock onto no heart rate.
_PICKED = np.arange(_MAX_POINTS) * ((math.sqrt(5) - 1) / 2) % 1
# This percentile of so many of the points nearly always exceeds the median of all.
_TRIAL_PERCENT, _TRIAL_POINTS = 65, 200


def median_distance(v: Floats, w: Floats, orbit_v: Floats, orbit_w: Floats) -> float:
    """From the nearest side. Distances above the median need not be known, which spares most."""
    chosen = (_PICKED * len(v)).astype(np.int64) if len(v) > _MAX_POINTS else np.arange(len(v))
    order, disorder = _rough_order(v[chosen])
    v, w, step = v[chosen[order]], w[chosen[order]], len(chosen) // _TRIAL_POINTS + 1
    trial = _distances(v[::step].copy(), w[::step].copy(), orbit_v, orbit_w, math.inf)
    limit = percentile_of(trial, _TRIAL_PERCENT)
    distances = _distances(v, w, orbit_v, orbit_w, limit + disorder)
    if np.count_nonzero(distances <= limit) <= len(v) // 2:
        distances = _distances(v, w, orbit_v, orbit_w, math.inf)
    return float(median_of(distances))


def _rough_order(values: Floats) -> tuple[Ints, float]:
    """A nearly rising order, and a bound on how far a value can exceed any later one.

    Sorting 16-bit numbers takes linear time.
    """
    above = values - values.min()
    unit = float(above.max()) / np.iinfo(np.uint16).max or 1.0
    return np.argsort((above / unit).astype(np.uint16), kind="stable"), 2 * unit


@kernel
def _distances(v: Floats, w: Floats, orbit_v: Floats, orbit_w: Floats, limit: float) -> Floats:
    """Of points in nearly rising order of v.

    Distances are exact up to `limit` minus the bound of `_rough_order`. Others may be too large.
    """
    squared = np.full(len(v), np.inf)
    for side in range(len(orbit_v)):
        v0, w0 = orbit_v[side - 1], orbit_w[side - 1]
        dv, dw = orbit_v[side] - v0, orbit_w[side] - w0
        length_squared = dv * dv + dw * dw
        inverse = 1 / length_squared if length_squared > 0 else 0.0
        first = np.searchsorted(v, min(v0, orbit_v[side]) - limit)
        stop = np.searchsorted(v, max(v0, orbit_v[side]) + limit, "right")
        for i in range(np.uint64(first), np.uint64(stop)):
            along = min(max(((v[i] - v0) * dv + (w[i] - w0) * dw) * inverse, 0.0), 1.0)
            off_v, off_w = v[i] - v0 - along * dv, w[i] - w0 - along * dw
            squared[i] = min(squared[i], off_v * off_v + off_w * off_w)
    distances: Floats = np.sqrt(squared)
    return distances
