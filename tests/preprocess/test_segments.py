from itertools import pairwise

import numpy as np
import pytest

from sparflow.preprocess.segments import swings_less


@pytest.mark.parametrize("least", [0, 1, 3, 6])
def test_a_swing_is_the_lesser_of_the_largest_rise_and_fall_between_any_two_samples(least):
    random = np.random.default_rng(least)
    edges = 3 + np.cumsum(random.integers(1, 30, 200))
    walk = np.cumsum(random.integers(-2, 3, edges[-1] + 5)).astype(float)
    changes = [np.triu(walk[None, a:b] - walk[a:b, None]) for a, b in pairwise(edges)]
    expected = [min(change.max(), -change.min()) < least for change in changes]
    assert swings_less(walk, edges, least).tolist() == expected
