"""Each kernel and filter against a plain NumPy or SciPy version."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from scipy.interpolate import CubicHermiteSpline

from sparflow.measures.geometry.hough import _refit, _vote, hough_lines
from sparflow.measures.geometry.image import median_mask, without_strays
from sparflow.measures.geometry.path import Path, _draw
from sparflow.measures.geometry.prewitt import Edges, prewitt_edges
from sparflow.measures.geometry.settings import GeometrySettings
from sparflow.measures.geometry.steps import quarter_steps, whole_steps

generators = st.integers(0, 10_000).map(np.random.default_rng)


def spline_points(piece, spacing):
    """Points and weights along one piece; an end's missing neighbour is the end itself."""
    padded = np.pad(piece, ((1, 2), (0, 0)), mode="edge")
    spline = CubicHermiteSpline(
        np.arange(len(piece) + 1), padded[1:-1], (padded[2:] - padded[:-2]) / 2
    )
    steps = np.maximum(np.hypot(*np.diff(padded[1:-1], axis=0).T) / spacing, 1)
    times = np.concatenate([i + np.arange(n) / n for i, n in enumerate(steps)])
    return np.column_stack([spline(times), np.diff(times, append=len(piece))])


@given(generators, st.integers(1, 39))
def test_the_path_is_a_spline_that_crosses_no_join(rng, join):
    points, samples = rng.uniform(0, 30, (40, 2)), np.arange(40)
    samples[join:] += 7
    weights = np.zeros((31, 31))
    _draw(*points.T.copy(), samples, 3.0, weights)
    drawn = np.vstack([spline_points(piece, 3) for piece in np.split(points, [join])])
    x, y, weight = drawn[((drawn[:, :2] >= 0) & (drawn[:, :2] < 30)).all(axis=1)].T
    rows, columns = (np.interp(abs(z - np.c_[:31]), [0.25, 0.75], [1, 0]) for z in (y, x))
    np.testing.assert_allclose(weights, (rows * weight) @ columns.T, atol=1e-9)


@given(generators)
def test_hough_votes(rng):
    x, y = rng.uniform(0, 20, (2, 50))
    tilts = np.radians(np.arange(-90.0, 90, 7))
    votes = np.zeros((len(tilts), 61), np.int16)
    _vote(x, y, tilts, 30, votes)
    distances = np.outer(np.sin(tilts), x) + np.outer(np.cos(tilts), y)
    expected = [np.histogram(row, np.arange(-30.5, 31))[0] for row in distances]
    np.testing.assert_array_equal(votes, expected)


@given(generators)
def test_refit(rng):
    along = rng.uniform(0, 60, 80)
    across = 0.01 * along + rng.normal(0, 0.8, 80)
    line = [0, 0]
    for tolerance in (1.5, 0.75):
        near = np.abs(across - np.polyval(line, along)) <= tolerance
        line = np.polyfit(along[near], across[near], 1)
    assert _refit(along, across, 30.0) == pytest.approx(line[::-1])
    assert _refit(along, across, 60.0) == (0, 0)


@given(generators, st.booleans(), st.sampled_from([0.7, 2, 3.5, 99]))
def test_bend_steps(rng, quarter, level):
    """At the higher levels few cells are filled or none, and their box jumps from turn to turn."""
    (x, y), weight = rng.uniform(-20, 20, (2, 3600)), rng.uniform(size=3600)
    turns = np.radians(np.arange(0.0, 90, 9))
    expected = []
    for z in np.outer(np.exp(1j * turns), x + 1j * y):
        filled = np.histogram2d(z.imag, z.real, 60, [(-30, 30)] * 2, weights=weight)[0] > level
        box = filled[ndimage.find_objects(filled.astype(int))[0]] if filled.any() else filled
        if quarter:
            box = box[: (len(box) + 1) // 2, box.shape[1] // 2 :]
        expected.append(np.diff(box.sum(axis=1), prepend=0).max())
    steps = quarter_steps if quarter else whole_steps
    np.testing.assert_array_equal(steps((x, y, weight), 30, float(level), turns), expected)


@given(generators, st.sampled_from([1, 3, 5, 9]))
def test_median_mask(rng, side):
    density = np.maximum(rng.normal(size=(20, 20)), 0)
    expected = ndimage.median_filter(density, side, mode="constant") != 0
    np.testing.assert_array_equal(median_mask(density, side), expected)


def test_the_mask_removes_a_faint_line_and_spares_a_thin_orbit():
    circle = np.exp(2j * np.pi * np.arange(2000) / 2000)
    z, weight = np.concatenate([circle, circle / 2]), np.repeat([1, 0.01], 2000)
    kept, _ = without_strays(Path(z.real, z.imag, weight), 100, GeometrySettings())
    assert (kept.weight == 1).sum() > 0.95 * 2000
    assert (kept.weight < 1).sum() < 0.25 * 2000  # A diagonal fills five of nine cells in places.


def test_prewitt_edges_of_a_bar_on_the_border():
    filled = np.zeros((40, 40), bool)
    filled[:6, 10:30] = True
    edges = prewitt_edges(filled)
    assert set(edges.y[edges.faces_down]) == {0.5}
    assert set(edges.y[~edges.faces_down]) == {5.5}
    assert set(np.arange(10.5, 30)) <= set(edges.x) <= set(np.arange(9.5, 31))


@pytest.mark.parametrize(("gap", "end"), [(10, 90), (20, 50)])
def test_a_line_bridges_short_gaps_only(gap, end):
    x = np.concatenate([np.arange(5.0, 51), np.arange(50.0 + gap, 91)])
    edges = Edges(x, 40 - x * np.tan(np.radians(8)), x > 0)
    line = hough_lines(edges, (-90, 90), 100, 0.3, GeometrySettings())[0]
    assert line.tilt_deg == pytest.approx(8)
    assert line.x == pytest.approx((5, end), abs=0.5)
    assert hough_lines(edges, (-90, 90), 100, 0.9, GeometrySettings()) == []
