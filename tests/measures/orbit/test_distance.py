import numpy as np
import pytest

from sparflow.measures.orbit.distance import median_distance

CORNERS = np.exp(2j * np.pi * np.arange(12) / 12)


def plain_median(points):
    sides, offsets = np.roll(CORNERS, 1) - CORNERS, points[:, None] - CORNERS
    return np.median(np.abs(offsets - (offsets / sides).real.clip(0, 1) * sides).min(axis=1))


@pytest.mark.parametrize("count", [1, 2, 199, 3000])
def test_the_median_distance_from_the_nearest_side(count):
    v, w = np.random.default_rng(count).normal(size=(2, count))
    found = median_distance(v, w, CORNERS.real.copy(), CORNERS.imag.copy())
    assert found == pytest.approx(plain_median(v + 1j * w))


def test_a_trial_that_meets_only_near_points_does_not_mislead():
    v = np.linspace(-0.7, 0.7, 500)
    w = np.where(np.arange(500) % 3 == 0, np.sqrt(1 - v * v), 3)
    found = median_distance(v, w, CORNERS.real.copy(), CORNERS.imag.copy())
    assert found == pytest.approx(plain_median(v + 1j * w))


@pytest.mark.parametrize("far", [1e3, 1e5, 1e12])
def test_a_far_point_coarsens_the_order_but_not_the_result(far):
    v, w = np.random.default_rng(0).normal(size=(2, 1000))
    v[0] = far
    found = median_distance(v, w, CORNERS.real.copy(), CORNERS.imag.copy())
    assert found == pytest.approx(plain_median(v + 1j * w))
