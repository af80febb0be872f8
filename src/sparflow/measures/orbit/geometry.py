"""The quantities of Hörandtner (2021, section 4.4), read from the beats instead of an image."""

import cmath
import math
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from sparflow.arrays import Complexes, median_of
from sparflow.cycle.series import values_at
from sparflow.features.geometry import ARM_NAMES
from sparflow.measures.geometry.result import Line, LineKind
from sparflow.measures.geometry.settings import GeometrySettings
from sparflow.measures.orbit.arm import SideA, left_share, side_a, side_b

# Fewer beats do not show how far they spread.
_MIN_BEATS = 8
# The median correlation of a beat's loop with the orbit, below which the orbit is not a pulse's.
_MIN_LIKENESS = 0.8
# Beyond this the upstroke does not draw the lower arm, as that of a pulse does.
_MAX_ROTATION_DEG = 60
_BAND_SHARE = 0.95
# In interquartile ranges beyond the quartiles: stray beats fade out around Tukey's fence.
_FENCE = (1, 2)
# In heights: the arms of a periodic wave differ by up to this, through interpolation alone.
_SAME_WIDTH = 1e-4
# Each turn brings one arm to the bottom: the lower, the left and the right one.
_TURNS = np.exp(1j * np.radians(list(ARM_NAMES)))


@dataclass(frozen=True)
class OrbitGeometry:
    """What was measured of a median orbit; the rest is NaN. Lengths are in the signal's unit."""

    rotation_deg: float = math.nan
    bend_angle_deg: float = math.nan
    arm_ratio: float = math.nan
    edge_evenness: float = math.nan
    height: float = math.nan
    widths: tuple[float, ...] = (math.nan,) * len(ARM_NAMES)
    """Of the lower, the left and the right arm."""
    lines: tuple[Line, ...] = ()

    def features(self) -> dict[str, float]:
        lower, left, right = self.widths
        excess = (right - (lower + left) / 2) / self.height
        is_broader = math.nan if math.isnan(excess) else int(excess > _SAME_WIDTH)
        return {
            "orbit_rotation_deg": self.rotation_deg,
            "orbit_bend_angle_deg": self.bend_angle_deg,
            "orbit_arm_ratio": self.arm_ratio,
            "orbit_height": self.height,
            "orbit_arm_width": fmean(self.widths),
            "orbit_width_to_height": fmean(self.widths) / self.height,
            "orbit_edge_evenness": self.edge_evenness,
            "orbit_right_arm_broader": is_broader,
            **{f"orbit_arm_width_{a}": x for a, x in zip(ARM_NAMES, self.widths, strict=True)},
        }


def fit_orbit_geometry(loops: Complexes, settings: GeometrySettings) -> OrbitGeometry:
    """The geometry of the median of `loops`, which `beat_loops` gives."""
    if loops.shape[1] < _MIN_BEATS:
        return OrbitGeometry()
    median = median_of(loops.real) + 1j * median_of(loops.imag)
    if not _are_alike(loops, median):
        return OrbitGeometry()
    # An arm is known by its time, also where arms cross: each follows the last by one delay.
    shifts = range(0, len(median), len(median) // len(_TURNS))
    arms = median.take(np.add.outer(shifts, np.arange(len(median))), mode="wrap")
    orbit = (_TURNS[:, None] * arms).mean(axis=0)
    a = side_a(orbit)
    rotation_deg = math.degrees(cmath.phase(a.level))
    is_round = abs(np.sum(orbit**3)) < settings.min_threefold * np.sum(np.abs(orbit) ** 3)
    if abs(rotation_deg) > _MAX_ROTATION_DEG and not is_round:
        return OrbitGeometry()

    level = orbit * a.level
    middle, top, bottom = a.middle(level), float(level.imag.max()), float(level.imag.min())
    bands = [_band(loops, a, turn, shift) for turn, shift in zip(_TURNS, shifts, strict=True)]
    lines = [_line("height", 1j * bottom, 1j * top, a.level)]
    for turn, (low, high) in zip(_TURNS, bands, strict=True):
        lines.append(
            _line("width", middle.real + 1j * low, middle.real + 1j * high, turn * a.level)
        )
    widths = tuple(high - low for low, high in bands)
    if is_round:
        return OrbitGeometry(height=top - bottom, widths=widths, lines=tuple(lines))

    b, ratio = side_b(level, middle), 0.0
    left, right = (complex(v, middle.imag) for v in (level.real.min(), level.real.max()))
    if b.bend_angle_deg < settings.straight_deg:
        left, right = (left, b.knee) if b.tip.real > 0 else (b.knee, right)
        ratio = abs(b.tip - b.knee) / abs(right - left)
        lines += _on_each_arm("bend", b.knee, b.tip, a)
    lines += _on_each_arm("edge", left, right, a)
    return OrbitGeometry(
        rotation_deg, b.bend_angle_deg, ratio, left_share(orbit), top - bottom, widths, tuple(lines)
    )


def _are_alike(loops: Complexes, median: Complexes) -> bool:
    """Whether the beats retrace the orbit, at any size. The median of noise is a triangle too."""
    products = (median.conj() @ loops).real
    sizes = np.linalg.norm(median) * np.sqrt(np.vecdot(loops.T, loops.T).real)
    return bool(np.mean(products > _MIN_LIKENESS * sizes) >= 0.5)


def _band(loops: Complexes, a: SideA, turn: complex, shift: int) -> tuple[float, float]:
    """The levels between which the beats run along side a of the arm that `turn` makes lowest."""
    across = (loops.take(a.steps + shift, axis=0, mode="wrap") * (turn * a.level)).imag
    # Sorted at each phase before the mean is taken, or strands that cross would cancel.
    offsets = a.weights @ np.sort(across)
    q1, q3 = values_at(offsets, (len(offsets) - 1) * np.array([0.25, 0.75]))
    if q1 == q3:
        return float(q1), float(q3)
    counts = np.interp(np.maximum(q1 - offsets, offsets - q3) / (q3 - q1), _FENCE, (1, 0))
    offsets, counts = offsets[counts > 0], counts[counts > 0]
    shares = (np.cumsum(counts) - counts / 2) / counts.sum()
    low, high = np.interp([(1 - _BAND_SHARE) / 2, (1 + _BAND_SHARE) / 2], shares, offsets)
    return float(low), float(high)


def _on_each_arm(kind: LineKind, start: complex, end: complex, a: SideA) -> list[Line]:
    return [_line(kind, start, end, turn * a.level) for turn in _TURNS]


def _line(kind: LineKind, start: complex, end: complex, turn: complex) -> Line:
    """A line that was found after `turn`, in the attractor's own plane."""
    start, end = complex(start / turn), complex(end / turn)
    return Line(kind, (start.real, end.real), (start.imag, end.imag))
