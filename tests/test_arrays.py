import numpy as np
import pytest

from sparflow.arrays import at_ranks, median_of, percentile_of, selection


@pytest.mark.parametrize("count", [1, 2, 7, 100])
def test_medians_and_percentiles_are_those_of_numpy(count):
    rows = np.random.default_rng(count).normal(size=(3, count))
    np.testing.assert_array_equal(median_of(rows), np.median(rows, axis=1))
    for percent in (0, 5, 50, 95, 100):
        assert percentile_of(rows[0], percent) == pytest.approx(np.percentile(rows[0], percent))


@pytest.mark.parametrize("count", [1, 2, 3, 7, 1000])
def test_ranks_are_those_of_a_sort(count):
    rng = np.random.default_rng(count)
    values = rng.normal(size=count).round(2)
    for ranks in np.sort(rng.integers(count, size=(20, 3))):
        assert at_ranks(values, ranks) == np.sort(values)[ranks].tolist()


@pytest.mark.parametrize("keep", [[True, True], [False, True], [False, False]])
def test_a_selection_picks_what_its_mask_does(keep):
    values = np.array([3.0, 5.0])
    np.testing.assert_array_equal(values[selection(np.array(keep))], values[keep])
