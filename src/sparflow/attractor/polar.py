"""Points in polar coordinates."""

import math

import numpy as np

from sparflow.arrays import Floats
from sparflow.kernel import kernel

# An angle up to 45° is taken from the nearest multiple of 22.5°. For the rest, this much of the
# arctangent's Taylor series, highest power first, is exact to rounding.
_SERIES = tuple((-1) ** n / (2 * n + 1) for n in reversed(range(11)))
_STEP_RAD = math.pi / 8
_TAN_STEP = math.tan(_STEP_RAD)
_TAN_HALFWAY = math.tan(_STEP_RAD / 2), math.tan(3 * _STEP_RAD / 2)


@kernel
def polar(v: Floats, w: Floats) -> tuple[Floats, Floats]:
    """Each point's radius, and its angle from −π to π. The origin has the angle 0.

    Unlike `np.arctan2`, this uses vector instructions on every processor.
    """
    radius, angle = np.empty(len(v)), np.empty(len(v))
    for i in range(len(v)):
        is_steep = abs(w[i]) > abs(v[i])
        short, long = (abs(v[i]), abs(w[i])) if is_steep else (abs(w[i]), abs(v[i]))
        nearest_rad = tangent = 0.0
        if short > _TAN_HALFWAY[0] * long:
            nearest_rad, tangent = _STEP_RAD, _TAN_STEP
        if short > _TAN_HALFWAY[1] * long:
            nearest_rad, tangent = 2 * _STEP_RAD, 1.0
        rest = (short - tangent * long) / (long + tangent * short if long > 0 else 1.0)
        series = 0.0
        for power in range(len(_SERIES)):
            series = series * (rest * rest) + _SERIES[power]
        found = nearest_rad + rest * series
        found = math.pi / 2 - found if is_steep else found
        angle[i] = math.copysign(math.pi - found if v[i] < 0 else found, w[i])
        radius[i] = math.sqrt(v[i] * v[i] + w[i] * w[i])
    return radius, angle


@kernel
def largest_radius(v: Floats, w: Floats) -> float:
    largest = 0.0
    for i in range(len(v)):
        if v[i] * v[i] + w[i] * w[i] > largest:
            largest = v[i] * v[i] + w[i] * w[i]
    return math.sqrt(largest)
