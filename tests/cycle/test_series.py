import numpy as np
import pytest

from sparflow.cycle.series import values_at


@pytest.mark.parametrize("count", [1, 2, 30])
def test_values_lie_on_straight_lines_and_are_level_beyond_the_ends(count):
    values = np.random.default_rng(0).normal(size=count)
    places = np.arange(-2, count + 2, 0.125).reshape(-1, 4).T
    expected = np.interp(places, np.arange(count), values)
    np.testing.assert_allclose(values_at(values, places), expected)
