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
        place = min(places[i] if places[i] > 0 else 0.0, float(last))
        before = np.uint64(place)
        change = values[before + np.uint64(place < last)] - values[before]
        found[i] = values[before] + change * (place - np.floor(place))
    return found
