import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sparflow
from sparflow.attractor.embedding import delay_coordinates, project
from sparflow.attractor.symmetry import standardised
from sparflow.features.symmetry import SYMMETRY
from sparflow.measures.settings import SymmetrySettings
from sparflow.measures.symmetry import (
    search_symmetry,
    spread_features,
    symmetry_at,
    symmetry_features,
)
from sparflow.trace import Trace
from tests.measures.plain_symmetry import plain_symmetry
from tests.waves import RATE, sawtooth, sine

SETTINGS = SymmetrySettings()


def plain_at(standard, delay_s, *grid):
    return plain_symmetry(*project(*delay_coordinates(standard, delay_s))[1:], *grid)


def features_of(samples, cycle_s):
    standard = standardised(Trace.from_samples(samples, RATE))
    first = search_symmetry(standard, cycle_s / 3, cycle_s, SETTINGS)
    return symmetry_features(standard, first, cycle_s, SETTINGS)


def varied_pulse(seed, duration_s=60):
    """A pulse with a dicrotic wave, whose rate and height follow the breath."""
    rng = np.random.default_rng(seed)
    time_s = np.arange(duration_s * RATE) / RATE
    breath = np.sin(2 * np.pi * time_s / rng.uniform(3, 6))
    phase = np.cumsum(1 + 0.03 * breath) / RATE / rng.uniform(0.6, 1.1) % 1
    beat = np.interp(phase, [0, 0.18, 0.42, 0.52, 1], [0, 1, 0.4, 0.5, 0])
    return beat * (1 + 0.1 * breath) + rng.normal(0, 0.01, len(beat))


@given(st.integers(0, 999), st.floats(0.01, 0.5), st.floats(0.5, 5), st.integers(10, 101))
def test_the_kernel_matches_histograms_of_turned_points(seed, delay_s, half_width, cells):
    samples = varied_pulse(seed, 8)
    samples[700] = np.nan
    standard = standardised(Trace.from_samples(samples, RATE))
    settings = SymmetrySettings(half_width_sd=half_width, cells=cells)
    expected = plain_at(standard, delay_s, half_width, cells)
    assert symmetry_at(standard, delay_s, settings) == pytest.approx(expected)


@pytest.mark.parametrize("baseline", [0, 1000])
@pytest.mark.parametrize("delay", [0.7, 1, 7, 7.5])
def test_points_beside_an_edge_keep_their_cell(baseline, delay):
    """At a whole delay, every point is too near an edge for single precision to tell its side."""
    rng, cell = np.random.default_rng(0), 2 * SETTINGS.half_width_sd / SETTINGS.cells
    samples = baseline + np.sqrt(2) * cell * rng.integers(0, 9, 1500) + rng.normal(0, 1e-7, 1500)
    samples[600] = np.nan
    trace = Trace.from_samples(samples, RATE)
    assert symmetry_at(trace, delay / RATE, SETTINGS) == pytest.approx(
        plain_at(trace, delay / RATE)
    )


def scan_against_tau_opt(samples, rate):
    """How far tau_opt_s lies from a dense scan's minimum, in cycles, and how much higher S is."""
    found = sparflow.measure(samples, rate)
    cycle_s = 60 / found["heart_rate_bpm"]
    standard = standardised(Trace.from_samples(samples, rate))
    assert found["symmetry"] == pytest.approx(plain_at(standard, found["tau_opt_s"]), rel=1e-3)
    delays_s = cycle_s * np.linspace(1 / 4, 5 / 12, 401)
    scan = np.array([symmetry_at(standard, delay_s, SETTINGS) for delay_s in delays_s])
    distance = abs(found["tau_opt_s"] - delays_s[scan.argmin()]) / cycle_s
    return distance, found["symmetry"] / scan.min() - 1


@pytest.mark.parametrize("seed", range(4))
def test_tau_opt_minimises_the_symmetry_measure(seed):
    distance, excess = scan_against_tau_opt(varied_pulse(seed), RATE)
    assert distance < 0.005
    assert excess < 0.03


@pytest.mark.parametrize("channel", ["ABP", "PLETH"])
def test_tau_opt_minimises_the_symmetry_measure_of_real_signals(data, channel):
    signals = [
        sparflow.read_signal(header, channel)
        for header in sorted((data / "icu_abp_ppg").glob("*.hea"))[:6]
    ]
    results = [scan_against_tau_opt(s.values[:25000], s.sampling_rate) for s in signals]
    distance, excess = np.max(results, axis=0)
    assert distance < 0.01
    assert excess < 0.05


@pytest.mark.parametrize("assumed_s", [0.8, 0.9137, 1.0])
@pytest.mark.parametrize("crest", [0.2, 1 / 3])
def test_a_periodic_wave_is_most_symmetric_at_a_third_of_its_cycle(crest, assumed_s):
    samples = sawtooth(crest, cycle_s=0.9137) + np.random.default_rng(0).normal(0, 0.3, 25600)
    assert features_of(samples, assumed_s)["tau_opt_s"] == pytest.approx(0.9137 / 3, abs=0.002)


@pytest.mark.parametrize("assumed_s", [0.68, 1.3])
def test_a_minimum_beyond_the_search_leaves_the_family_empty(assumed_s):
    """A third of the true cycle, 0.305 s, is more than a quarter off a third of the assumed."""
    found = features_of(sawtooth(cycle_s=0.9137), assumed_s)
    assert list(found) == [feature.name for feature in SYMMETRY.features]
    assert np.isnan(list(found.values())).all()


def test_a_second_minimum_beyond_its_search_leaves_only_the_delay_ratio_empty():
    """The second search reaches 0.75 × 0.79 s, short of two thirds of the true cycle."""
    found = features_of(sawtooth(cycle_s=0.9137), 0.79)
    assert [name for name, value in found.items() if math.isnan(value)] == ["tau_ratio"]


def test_the_second_minimum_lies_at_two_thirds():
    samples = varied_pulse(1)
    found = features_of(samples, 60 / sparflow.measure(samples, RATE)["heart_rate_bpm"])
    at_twice = plain_at(standardised(Trace.from_samples(samples, RATE)), 2 * found["tau_opt_s"])
    assert found["tau_ratio"] == pytest.approx(0.5, abs=0.02)
    assert found["symmetry_2tau"] == pytest.approx(at_twice)
    assert found["symmetry_ratio"] == pytest.approx(found["symmetry"] / at_twice)


def test_a_piece_too_short_for_twice_the_delay_gives_no_ratio():
    found = features_of(sine(duration_s=0.85), 0.9)
    assert math.isnan(found["symmetry_ratio"])
    assert math.isnan(found["tau_ratio"])


def spread_of(samples, cycle_s=0.9, rate=RATE):
    standard = standardised(Trace.from_samples(samples, rate))
    return spread_features(standard, cycle_s / 3, SymmetrySettings())


@pytest.mark.parametrize(
    ("samples", "spread", "angular_spread_rad"),
    [(sine(), 1.732, math.pi / 6), (sawtooth(), 2.358, 0.421), (sawtooth(0.2), 2.041, 0.240)],
    ids=["sine", "triangle", "sawtooth"],
)
@pytest.mark.parametrize(("gain", "offset"), [(1, 0), (1e-3, -7)])
def test_ideal_waves(samples, spread, angular_spread_rad, gain, offset):
    found = spread_of(gain * samples + offset)
    assert found["spread"] == pytest.approx(spread, rel=0.01)
    assert found["angular_spread_rad"] == pytest.approx(angular_spread_rad, rel=0.01)


@pytest.mark.parametrize(("cycle_s", "rate"), [(0.8137, 125), (0.1543, 100), (1.0371, 1000)])
def test_a_circle_keeps_all_its_angles_at_any_sampling(cycle_s, rate):
    found = spread_of(sine(cycle_s=cycle_s, rate=rate), cycle_s, rate)
    assert found["angular_spread_rad"] == pytest.approx(math.pi / 6, rel=0.01)
    assert found["mean_angle_rad"] == pytest.approx(0, abs=0.03)


def test_the_mean_angle_is_arithmetic():
    pulses = sawtooth(0.2, cycle_s=0.75) + np.random.default_rng(0).normal(size=25600)
    x, y, z = pulses[128:], pulses[64:-64], pulses[:-128]
    v, w = (x + y - 2 * z) / math.sqrt(6), (x - y) / math.sqrt(2)
    within = np.hypot(v, w) <= np.percentile(np.hypot(v, w), 95)
    expected = np.arctan2(w, v)[within].mean()
    assert spread_of(pulses, 0.75)["mean_angle_rad"] == pytest.approx(expected, abs=2e-3)
