import numpy as np

from sparflow.attractor.polar import polar


def test_radius_and_angle_are_exact_to_rounding():
    v, w = np.random.default_rng(0).normal(size=(2, 20_000)) * np.logspace(-30, 30, 20_000)
    radius, angle = polar(v, w)
    np.testing.assert_allclose(radius, np.hypot(v, w), rtol=1e-15)
    np.testing.assert_allclose(angle, np.arctan2(w, v), rtol=2e-15)


def test_the_axes_the_diagonals_and_the_origin():
    v, w = np.mgrid[-1.0:2, -1.0:2].reshape(2, -1)
    np.testing.assert_array_equal(polar(v, w)[1], np.arctan2(w, v))
