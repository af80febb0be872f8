import numpy as np
import pytest

from sparflow.arrays import median_of, percentile_of


@pytest.mark.parametrize("count", [1, 2, 7, 100])
def test_medians_and_percentiles_are_those_of_numpy(count):
    rows = np.random.default_rng(count).normal(size=(3, count))
    np.testing.assert_array_equal(median_of(rows), np.median(rows, axis=1))
    for percent in (0, 5, 50, 95, 100):
        assert percentile_of(rows[0], percent) == pytest.approx(np.percentile(rows[0], percent))
