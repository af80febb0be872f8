"""The most symmetric delay, and the spread there (Aston et al. 2014, Charlton et al. 2015)."""

import math
from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Floats, percentile_of
from sparflow.attractor.embedding import delay_coordinates, project
from sparflow.attractor.polar import polar
from sparflow.attractor.symmetry import symmetry_measure
from sparflow.features.symmetry import SYMMETRY
from sparflow.measures.settings import SymmetrySettings
from sparflow.trace import Trace

# The search scans this many steps to each side, then halves the step around the best delay.
_SCAN_STEPS = 10
_HALVINGS = 3
# A best delay within this many steps of an end counts as lying on it.
_END_STEPS = 0.4

# Points that lie on r count as within it, whatever rounding does to their radius.
_ROUNDING = 1 + 1e-9
# An ideal orbit may run along r, where interpolating the delay lifts some of its points by this.
_OVERSHOOT = 1.01
_THIRD_TURN = 2 * math.pi / 3


@dataclass(frozen=True)
class SymmetrySearch:
    """Every delay that was tried, in rising order, with its symmetry measure S."""

    delays_s: Floats
    values: Floats

    @property
    def best_delay_s(self) -> float:
        """NaN when S is lowest at an end of the search, since its minimum then lies beyond."""
        first, last, best = self.delays_s[0], self.delays_s[-1], self.delays_s[self.values.argmin()]
        # S is jagged, so on its way down to an end it often dips just short of it.
        margin_s = _END_STEPS * (last - first) / (2 * _SCAN_STEPS)
        is_inside = first + margin_s < best < last - margin_s
        return float(best) if is_inside and np.isfinite(self.values).all() else math.nan


def symmetry_at(standard: Trace, delay_s: float, settings: SymmetrySettings) -> float:
    return symmetry_measure(standard, delay_s, settings.half_width_sd, settings.cells)


def search_symmetry(
    standard: Trace, around_s: float, cycle_s: float, settings: SymmetrySettings
) -> SymmetrySearch:
    """Minimise S near the delay `around_s`, to about a thousandth of the cycle."""
    step_s = settings.search_share * cycle_s / _SCAN_STEPS
    scan = [around_s + step_s * step for step in range(-_SCAN_STEPS, _SCAN_STEPS + 1)]
    tried = {delay: symmetry_at(standard, delay, settings) for delay in scan}
    for _ in range(_HALVINGS):
        best = min(tried, key=tried.__getitem__)
        step_s /= 2
        for delay in (best - step_s, best + step_s):
            if scan[0] < delay < scan[-1]:
                tried[delay] = symmetry_at(standard, delay, settings)
    delays = sorted(tried)
    return SymmetrySearch(np.array(delays), np.array([tried[delay] for delay in delays]))


def symmetry_features(
    standard: Trace, first: SymmetrySearch, cycle_s: float, settings: SymmetrySettings
) -> dict[str, float]:
    """The features that follow from `first`, the search near a third of the cycle."""
    best_s = first.best_delay_s
    if math.isnan(best_s):
        return {feature.name: math.nan for feature in SYMMETRY.features}
    second = search_symmetry(standard, 2 * cycle_s / 3, cycle_s, settings)
    at_best, at_twice = float(first.values.min()), symmetry_at(standard, 2 * best_s, settings)
    return {
        "tau_opt_s": best_s,
        "symmetry": at_best,
        "symmetry_2tau": at_twice,
        "symmetry_ratio": at_best / at_twice if at_twice > 0 else math.nan,
        "tau_ratio": best_s / second.best_delay_s,
        **spread_features(standard, best_s, settings),
    }


def spread_features(
    standard: Trace, delay_s: float, settings: SymmetrySettings
) -> dict[str, float]:
    """Spread, mean angle and angular spread, the quality index (Charlton et al. 2015, table 1)."""
    _, v, w = project(*delay_coordinates(standard, delay_s))
    radius, angle = polar(v, w)
    spread = percentile_of(radius, settings.spread_percentile)
    ends_on_the_circle = radius.max() <= spread * _OVERSHOOT
    within = radius <= spread * (_OVERSHOOT if ends_on_the_circle else _ROUNDING)
    angle = angle[within]
    thirds = (angle - math.pi / 2) / _THIRD_TURN
    return {
        "spread": spread,
        "mean_angle_rad": float(angle.mean()),
        "angular_spread_rad": float(np.abs(thirds - np.rint(thirds)).mean() * _THIRD_TURN),
    }
