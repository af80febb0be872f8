"""The pulse-pressure band, its rotation, and the baseline (Aston et al. 2018, section 4)."""

import math
from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Floats, at_ranks, selection
from sparflow.attractor.polar import largest_radius
from sparflow.attractor.reconstruction import Attractor
from sparflow.kernel import kernel
from sparflow.measures.settings import BandSettings

# d(h) reaches at most this many sides of the grid from the origin, however large a spike is.
_MAX_REACH = 4
_QUARTILES = {"q1": 0.25, "median": 0.5, "q3": 0.75}
_MEASURES = ("min", *_QUARTILES, "max", "threshold_min", "threshold_max", "peak_density")

# The density is counted in this many bins to an SD of its smoothing.
BINS_PER_SD = 4
_REACH = 4 * BINS_PER_SD
_GAUSSIAN = np.exp(-0.5 * (np.arange(-_REACH, _REACH + 1) / BINS_PER_SD) ** 2)
_GAUSSIAN /= _GAUSSIAN.sum()
# One period of the symmetrised attractor.
_ANGLES_DEG = np.arange(-60.0, 60.0)
_SIN_60 = math.sqrt(3) / 2


@dataclass(frozen=True)
class Band:
    """The curve is empty and the features are NaN when the attractor has no direction."""

    h: Floats
    """Pulse pressures, in the signal's unit."""
    density: Floats
    """d(h): the share of the points in a strip as high as one cell of the attractor's grid."""
    features: dict[str, float]


def fit_band(attractor: Attractor, settings: BandSettings) -> Band:
    step = settings.smoothing_cells * attractor.grid.cell / BINS_PER_SD
    v, w = attractor.v / step, attractor.w / step
    limit = _MAX_REACH * attractor.grid.side / step
    near = attractor.inlier & (v * v + w * w < limit**2)
    kept = selection(near)
    angle_deg, contrast = best_rotation(v[kept], w[kept]) if near.any() else (math.nan, 0)
    if contrast < settings.min_contrast:
        return Band(np.empty(0), np.empty(0), _named(math.nan, dict.fromkeys(_MEASURES, math.nan)))

    angle_rad = math.radians(angle_deg)
    to_h = 2 * math.sqrt(2) * math.cos(angle_rad) * step
    depth = depths(v, w, angle_rad)
    found = {"min": depth.min(), "max": depth.max()}
    bins = int(min(found["max"], limit)) + _REACH
    weights = np.full(len(v), attractor.grid.cell / step / len(v))
    density = depth_densities(v, w, weights, np.array([angle_rad]), bins)[0]
    above = np.flatnonzero(density >= settings.threshold_share * density.max())
    # The outermost points above the threshold: smoothing carries the curve itself beyond them.
    found["threshold_min"], found["threshold_max"] = _span(depth, above[0] - 1, above[-1] + 1)
    ranks = [round(share * (len(v) - 1)) for share in _QUARTILES.values()]
    found.update(zip(_QUARTILES, at_ranks(depth, ranks), strict=True))
    measures = {name: float(value * to_h) for name, value in found.items()}
    measures["peak_density"] = float(density.max())
    return Band(to_h * np.arange(bins, dtype=np.float64), density, _named(angle_deg, measures))


def _named(angle_deg: float, measures: dict[str, float]) -> dict[str, float]:
    prefixed = {f"pulse_pressure_{name}": value for name, value in measures.items()}
    return {"band_rotation_deg": angle_deg, **prefixed}


def baseline_features(attractor: Attractor) -> dict[str, float]:
    return {"baseline_mean": float(attractor.u.mean()), "baseline_sd": float(attractor.u.std())}


@kernel
def _depth(v: float, w: float, cos: float, sin: float) -> float:
    """−w of that copy of the turned point, of three 120° apart, which has w ≤ −|v|/√3."""
    across, up = cos * v - sin * w, sin * v + cos * w
    return max(-up, up / 2 + _SIN_60 * abs(across))


@kernel
def depths(v: Floats, w: Floats, angle_rad: float) -> Floats:
    """How far below the origin each point lies in the lower third of the symmetrised attractor."""
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    found = np.empty(len(v))
    for i in range(len(v)):
        found[i] = _depth(v[i], w[i], cos, sin)
    return found


@kernel
def _span(values: Floats, low: int, high: int) -> tuple[float, float]:
    """The least value from `low` on, and the greatest below `high`."""
    least, greatest = math.inf, -math.inf
    for value in values:
        if low <= value < least:
            least = value
        if greatest < value < high:
            greatest = value
    return least, greatest


@kernel
def depth_densities(v: Floats, w: Floats, weights: Floats, angles_rad: Floats, bins: int) -> Floats:
    """The smoothed weight at depths 0 to `bins` − 1, a row for each angle. v and w are in bins."""
    densities = np.empty((len(angles_rad), bins))
    below, lower, upper = np.empty(len(v), np.uint32), np.empty(len(v)), np.empty(len(v))
    for row in range(len(angles_rad)):
        cos, sin = math.cos(angles_rad[row]), math.sin(angles_rad[row])
        # Each point is shared between the two bins around its depth. Finding the bins apart from
        # counting them lets the compiler use vector instructions.
        for i in range(len(v)):
            depth, weight = _depth(v[i], w[i], cos, sin), weights[i]
            depth, weight = (depth, weight) if depth < bins - 1 else (0.0, 0.0)
            whole = np.floor(depth)
            below[i] = np.int32(whole + _REACH)
            lower[i], upper[i] = weight * (whole + 1 - depth), weight * (depth - whole)
        counts = np.zeros(bins + 2 * _REACH)
        for i in range(len(v)):
            at = below[i]
            counts[at] += lower[i]
            counts[at + 1] += upper[i]
        for column in range(bins):
            total = _GAUSSIAN[_REACH] * counts[column + _REACH]
            for shift in range(_REACH):
                pair = counts[column + shift] + counts[column + (2 * _REACH - shift)]
                total += _GAUSSIAN[shift] * pair
            densities[row, column] = total
    return densities


@kernel
def _pool(v: Floats, w: Floats, reach: int, sums: Floats) -> None:
    """Turn each point into the lower third, and sum 1, v and w in squares one SD wide."""
    for i in range(len(v)):
        across, up = v[i], w[i]
        sin = -_SIN_60 if across > 0 else _SIN_60
        if sin * across - up / 2 < up:
            across, up = -across / 2 - sin * up, sin * across - up / 2
        row, column = int(-up / BINS_PER_SD), int(across / BINS_PER_SD + reach)
        sums[row, column, 0] += 1
        sums[row, column, 1] += across
        sums[row, column, 2] += up


def best_rotation(v: Floats, w: Floats) -> tuple[float, float]:
    """The angle in degrees with the highest peak, and that peak over the lowest of any angle.

    v and w are in bins. Close points are replaced by their centroid, which keeps a straight edge
    where it is and makes it cheap to try every angle.
    """
    reach = int(largest_radius(v, w) / BINS_PER_SD) + 1
    sums = np.zeros((reach + 1, 2 * reach + 1, 3))
    _pool(v, w, reach, sums)
    counts, sum_v, sum_w = sums.reshape(-1, 3).take(np.flatnonzero(sums[:, :, 0] > 0), 0).T.copy()
    bins = (reach + 1) * BINS_PER_SD
    densities = depth_densities(
        sum_v / counts, sum_w / counts, counts, np.radians(_ANGLES_DEG), bins
    )
    peaks = densities.max(axis=1)
    best = int(np.argmax(peaks))
    # The band's variance goes with 1/peak², and is a parabola in the angle.
    left, middle, right = peaks.take([best - 1, best, best + 1], mode="wrap") ** -2
    bend = left - 2 * middle + right
    angle_deg = _ANGLES_DEG[best] + ((left - right) / bend / 2 if bend > 0 else 0)
    return float((angle_deg + 60) % 120 - 60), float(peaks[best] / peaks.min())
