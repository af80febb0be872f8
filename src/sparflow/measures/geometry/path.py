"""The orbit as a continuous path, so that its image does not depend on the sampling rate."""

import math
from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Bools, Complexes, Floats, Ints
from sparflow.attractor.embedding import rotate
from sparflow.attractor.reconstruction import Attractor
from sparflow.kernel import kernel

# Nodes of the path's lattice along the side of a cell.
_NODES_IN_A_CELL = 3
# Two nodes share a point in this middle part of the way between them. More would broaden the arms.
_SHARED_SPAN = 0.5


@dataclass(frozen=True)
class Path:
    """Points along the orbit, each weighted by the time that the orbit spends there."""

    v: Floats
    w: Floats
    weight: Floats

    def turned(self, angle_deg: float) -> "Path":
        """The path turned anticlockwise about the origin."""
        return Path(*rotate(self.v, self.w, math.radians(angle_deg)), self.weight)

    def where(self, keep: Bools) -> "Path":
        kept = np.flatnonzero(keep)
        return Path(self.v[kept], self.w[kept], self.weight[kept])

    def threefold_moment(self) -> complex:
        """The mean of (v + iw)³ over the mean cubed radius: 0 for a circle."""
        cubes, sizes = _cubes(self.v, self.w, self.weight)
        return complex(cubes.sum() / sizes.sum())


@kernel
def _cubes(v: Floats, w: Floats, weight: Floats) -> tuple[Complexes, Floats]:
    """Each point's weighted (v + iw)³, and the absolute value of that."""
    cubes, sizes = np.empty(len(v), np.complex128), np.empty(len(v))
    for i in range(len(v)):
        z, squared = complex(v[i], w[i]), v[i] * v[i] + w[i] * w[i]
        cubes[i], sizes[i] = weight[i] * z * z * z, weight[i] * squared * math.sqrt(squared)
    return cubes, sizes


@kernel
def _ramp(position: float) -> float:
    """The second node's share of a point at `position` between two nodes at 0 and 1."""
    return min(max((position - 0.5) * (1 / _SHARED_SPAN) + 0.5, 0.0), 1.0)


@kernel
def _draw(x: Floats, y: Floats, samples: Ints, spacing: float, weights: Floats) -> None:
    """Share each point of the path among the nodes around it, in `weights[row, column]`.

    The path is a Catmull-Rom spline: chords would cut the corners of a coarsely sampled orbit.
    """
    last, size = len(x) - 1, len(weights)
    for i in range(len(x)):
        before = i - 1 if i > 0 and samples[i] - samples[i - 1] == 1 else i
        to = i + 1 if i < last and samples[i + 1] - samples[i] == 1 else i
        after = to + 1 if i < to < last and samples[to + 1] - samples[to] == 1 else to
        dx, dy = x[to] - x[i], y[to] - y[i]
        x0, y0 = (x[to] - x[before]) / 2, (y[to] - y[before]) / 2
        x1, y1 = (x[after] - x[i]) / 2, (y[after] - y[i]) / 2
        # The last step takes what is left, so that one more step begins with no weight.
        steps = max(math.sqrt(dx * dx + dy * dy) / spacing, 1.0)
        stride = 1 / steps
        for step in range(math.ceil(steps)):
            t = step * stride
            px = x[i] + t * (x0 + t * (3 * dx - 2 * x0 - x1 + t * (x0 + x1 - 2 * dx)))
            py = y[i] + t * (y0 + t * (3 * dy - 2 * y0 - y1 + t * (y0 + y1 - 2 * dy)))
            if 0 <= px < size - 1 and 0 <= py < size - 1:
                row, column, share = np.uint32(py), np.uint32(px), min(stride, 1 - t)
                right, upper = _ramp(px - np.floor(px)), share * _ramp(py - np.floor(py))
                weights[row, column] += (share - upper) * (1 - right)
                weights[row, column + 1] += (share - upper) * right
                weights[row + 1, column] += upper * (1 - right)
                weights[row + 1, column + 1] += upper * right


def draw_path(attractor: Attractor) -> Path:
    """The path through consecutive inliers, at least a point a cell. It crosses no join.

    Its points are nodes of a lattice about the origin. A slight change of the signal changes their
    weights slightly, and moves none of them into another cell of any view.
    """
    grid, keep = attractor.grid, attractor.inlier
    pitch, size = grid.cell / _NODES_IN_A_CELL, grid.cells * _NODES_IN_A_CELL + 3
    # No node lies on an axis, where rounding would choose its cell.
    left, bottom = (math.floor(low / pitch - 0.5) + 0.5 for low in (grid.v_min, grid.w_min))
    x, y = attractor.v[keep] / pitch - left, attractor.w[keep] / pitch - bottom
    weights = np.zeros((size, size))
    _draw(x, y, attractor.samples[keep], float(_NODES_IN_A_CELL), weights)
    nodes = np.flatnonzero(weights > 0)
    rows = nodes // size
    weight, columns = weights.take(nodes), nodes - rows * size
    return Path(pitch * (left + columns), pitch * (bottom + rows), weight / weight.sum())


def loops_prevail(attractor: Attractor) -> bool:
    """Whether the orbit encloses more area anticlockwise than clockwise.

    A pulse circles the central gap clockwise. Arms that cross form loops, which run the other way.
    """
    return _swept_area(attractor.v, attractor.w, attractor.samples, attractor.inlier) >= 0


@kernel
def _swept_area(v: Floats, w: Floats, samples: Ints, inlier: Bools) -> float:
    """Twice the area that the radius sweeps anticlockwise between consecutive inliers."""
    area = 0.0
    for i in range(len(v) - 1):
        if samples[i + 1] - samples[i] == 1 and inlier[i] and inlier[i + 1]:
            area += v[i] * w[i + 1] - w[i] * v[i + 1]
    return area
