"""How an attractor's points are shared among distances from the origin, and among directions."""

import math
from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Floats, Ints, at_ranks
from sparflow.attractor.polar import polar
from sparflow.attractor.reconstruction import Attractor
from sparflow.kernel import kernel

# The bins are fixed, so that profiles can be averaged. A radius of 1 lies in the middle of one.
_RINGS, _RING_WIDTH = 50, 0.08
_SECTORS = 72
# In sectors: no more than rounding leaves.
_ON_AN_EDGE = 1e-9
# In orbit sizes. The sides of an ideal triangle stay 0.71 from the origin.
_CENTRE = 0.5


@dataclass(frozen=True)
class Profile:
    """The share of the points in each of equal bins. The shares sum to one, or all are NaN."""

    centres: Floats
    shares: Floats


@dataclass(frozen=True)
class Profiles:
    radial: Profile
    """Radius in orbit sizes. The last ring takes all points beyond it too."""
    angular: Profile
    """Direction in degrees, anticlockwise from the v axis, from −180 to 180."""
    central_share: float
    radial_spread: float
    angular_concentration: float

    def features(self) -> dict[str, float]:
        return {
            "central_share": self.central_share,
            "radial_spread": self.radial_spread,
            "angular_concentration": self.angular_concentration,
        }


def density_profiles(attractor: Attractor, orbit_size: float) -> Profiles:
    """Without an `orbit_size` (NaN), the radial profile and the central share are NaN."""
    radius, angle = polar(attractor.v, attractor.w)
    sector_deg = 360 / _SECTORS
    angular = Profile(
        (np.arange(_SECTORS) + 0.5) * sector_deg - 180,
        _shares(_sector_counts(attractor.v, attractor.w, radius, angle)),
    )
    concentration = abs(angular.shares @ np.exp(3j * np.radians(angular.centres)))

    low, median, high = at_ranks(radius, [len(radius) * quarters // 4 for quarters in (1, 2, 3)])
    spread = (high - low) / median if median > 0 else math.nan
    relative = radius / orbit_size if orbit_size > 0 else np.empty(0)
    radial = Profile((np.arange(_RINGS) + 0.5) * _RING_WIDTH, _shares(_ring_counts(relative)))
    central = np.count_nonzero(relative < _CENTRE) / len(radius) if len(relative) else math.nan
    return Profiles(radial, angular, float(central), float(spread), float(concentration))


@kernel
def _sector_counts(v: Floats, w: Floats, radius: Floats, angle: Floats) -> Ints:
    counts = np.zeros(_SECTORS, np.int64)
    for i in range(len(v)):
        # A point at the origin has no direction.
        if radius[i] > 0:
            position = (angle[i] + math.pi) * (_SECTORS / (2 * math.pi))
            # A flat stretch puts many points on an edge, where the angle's last digit decides.
            if abs(position - np.rint(position)) < _ON_AN_EDGE:
                position = (math.atan2(w[i], v[i]) + math.pi) * (_SECTORS / (2 * math.pi))
            counts[min(int(position), _SECTORS - 1)] += 1
    return counts


@kernel
def _ring_counts(radius: Floats) -> Ints:
    counts = np.zeros(_RINGS, np.int64)
    for i in range(len(radius)):
        counts[np.uint32(min(radius[i] / _RING_WIDTH, _RINGS - 1.0))] += 1
    return counts


def _shares(counts: Ints) -> Floats:
    total = int(counts.sum())
    return counts / total if total else np.full(len(counts), np.nan)
