"""Evenly spaced values, read between their samples."""

import numpy as np

from sparflow.arrays import Floats
from sparflow.kernel import kernel


def values_at(values: Floats, places: Floats) -> Floats:
    """On straight lines between the samples, which `places` count, and level beyond the ends."""
    return _interpolate(values, places.ravel()).reshape(places.shape)


@kernel
def _interpolate(values: Floats, places: Floats) -> Floats:
    found, last = np.empty(len(places)), len(values) - 1
    for i in range(len(places)):
        place = min(max(places[i], 0), last)
        before = int(place)
        change = values[min(before + 1, last)] - values[before]
        found[i] = values[before] + change * (place - before)
    return found
