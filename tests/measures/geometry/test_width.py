import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sparflow.measures.geometry.settings import GeometrySettings
from sparflow.measures.geometry.width import combined_limits, gap_limits, triangle_feet


def rows(*filled):
    sums = np.zeros(60)
    sums[list(filled)] = 1
    return sums


@pytest.mark.parametrize(
    ("filled", "expected"),
    [
        ((2, 3, 4, 50), (2, 4)),
        ((2, 3, 10, 11, 50), (2, 11)),
        ((2, 29, 32), (2, 29)),
        ((2, 29, 31), (-1, -1)),
        ((2, 30, 50), (-1, -1)),
        ((2, 3), (-1, -1)),
        ((50, 51), (-1, -1)),
    ],
)
def test_the_gap_holds_the_centre(filled, expected):
    assert gap_limits(rows(*filled), 30, 0.5, 3) == expected


@given(st.integers(-1, 9), st.integers(11, 30))
def test_a_triangle_is_its_own_fit(a, b):
    assert triangle_feet(np.interp(np.arange(30), [a, 10, b], [0, 5, 0])) == (a, b)


@pytest.mark.parametrize(
    ("gap", "filled", "expected"),
    [
        ((12, 45), range(12, 46), (12, 45)),  # Both limits of the gap method are at their cut-offs.
        ((12, 46), range(12, 47), (12, 29)),
        ((11, 45), range(11, 46), (21, 45)),
        ((23, 27), range(23, 28), (23, 27)),  # The triangle is wider, over empty rows.
        ((23, 27), range(22, 29), (21, 29)),
    ],
)
def test_the_rules_that_combine_the_two_methods(gap, filled, expected):
    assert combined_limits(rows(*filled), gap, (20, 30), GeometrySettings()) == expected
