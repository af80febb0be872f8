"""The orbit as a continuous path, so that its image does not depend on the sampling rate."""

import math
from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Bools, Complexes, Floats, Ints, selection
from sparflow.attractor.embedding import rotate
from sparflow.attractor.reconstruction import Attractor
from sparflow.kernel import kernel

# Nodes of the path's lattice along the side of a cell.
_NODES_IN_A_CELL = 3
# Two nodes share a point in this middle part of the way between them. More would broaden the arms.
_SHARED_SPAN = 0.5
# Points are collected, and then shared so many at a time with vector instructions.
_BLOCK = 512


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
def _lengths(x: Floats, y: Floats, samples: Ints, spacing: float) -> Floats:
    """The way from each point to the next, in steps of `spacing`. One at least, and at a join."""
    lengths = np.ones(len(x))
    for i in range(len(x) - 1):
        dx, dy = x[i + 1] - x[i], y[i + 1] - y[i]
        length = max(math.sqrt(dx * dx + dy * dy) / spacing, 1.0)
        lengths[i] = length if samples[i + 1] - samples[i] == 1 else 1.0
    return lengths


@kernel
def _draw(x: Floats, y: Floats, samples: Ints, spacing: float, weights: Floats) -> None:
    """Share each point of the path among the nodes around it, in `weights[row, column]`.

    The path is a Catmull-Rom spline: chords would cut the corners of a coarsely sampled orbit.
    """
    last, points, count = len(x) - 1, np.empty((3, _BLOCK)), 0
    lengths = _lengths(x, y, samples, spacing)
    for i in range(len(x)):
        before = i - 1 if i > 0 and samples[i] - samples[i - 1] == 1 else i
        to = i + 1 if i < last and samples[i + 1] - samples[i] == 1 else i
        after = to + 1 if i < to < last and samples[to + 1] - samples[to] == 1 else to
        dx, dy = x[to] - x[i], y[to] - y[i]
        x0, y0 = (x[to] - x[before]) / 2, (y[to] - y[before]) / 2
        x1, y1 = (x[after] - x[i]) / 2, (y[after] - y[i]) / 2
        # The last step takes what is left, so that one more step begins with no weight.
        stride = 1 / lengths[i]
        for step in range(math.ceil(lengths[i])):
            t = step * stride
            px = x[i] + t * (x0 + t * (3 * dx - 2 * x0 - x1 + t * (x0 + x1 - 2 * dx)))
            py = y[i] + t * (y0 + t * (3 * dy - 2 * y0 - y1 + t * (y0 + y1 - 2 * dy)))
            at, count = np.uint32(count), count + 1
            points[0, at], points[1, at], points[2, at] = px, py, min(stride, 1 - t)
            if count == _BLOCK:
                _share(points, count, weights)
                count = 0
    _share(points, count, weights)


@kernel
def _share(points: Floats, count: int, weights: Floats) -> None:
    """Add the first `count` points (rows: x, y and weight) to the four nodes around each."""
    size, flat = len(weights), weights.ravel()
    nodes, parts = np.empty(_BLOCK, np.uint32), np.empty(4 * _BLOCK)
    for i in range(count):
        x, y, share = points[0, i], points[1, i], points[2, i]
        if not (x >= 0) & (x < size - 1) & (y >= 0) & (y < size - 1):
            x = y = share = 0.0
        right, upper = _ramp(x - np.floor(x)), share * _ramp(y - np.floor(y))
        nodes[i] = np.int32(y) * np.int32(size) + np.int32(x)
        parts[i], parts[i + _BLOCK] = (share - upper) * (1 - right), (share - upper) * right
        parts[i + 2 * _BLOCK], parts[i + 3 * _BLOCK] = upper * (1 - right), upper * right
    above = flat[size:]
    for i in range(count):
        node = nodes[i]
        flat[node] += parts[i]
        flat[node + 1] += parts[i + _BLOCK]
        above[node] += parts[i + 2 * _BLOCK]
        above[node + 1] += parts[i + 3 * _BLOCK]


def draw_path(attractor: Attractor) -> Path:
    """The path through consecutive inliers, at least a point a cell. It crosses no join.

    Its points are nodes of a lattice about the origin. A slight change of the signal changes their
    weights slightly, and moves none of them into another cell of any view.
    """
    grid, keep = attractor.grid, selection(attractor.inlier)
    pitch, size = grid.cell / _NODES_IN_A_CELL, grid.cells * _NODES_IN_A_CELL + 3
    # No node lies on an axis, where rounding would choose its cell.
    left, bottom = (math.floor(low / pitch - 0.5) + 0.5 for low in (grid.v_min, grid.w_min))
    x, y = attractor.v[keep] / pitch - left, attractor.w[keep] / pitch - bottom
    weights = np.zeros((size, size))
    _draw(x, y, attractor.samples[keep], float(_NODES_IN_A_CELL), weights)
    nodes = np.arange(size)
    v, w, weight = _weighted_nodes(weights, pitch * (left + nodes), pitch * (bottom + nodes))
    return Path(v, w, weight / weight.sum())


@kernel
def _weighted_nodes(weights: Floats, v: Floats, w: Floats) -> tuple[Floats, Floats, Floats]:
    """v, w and weight of the nodes that have any. `v` is given by column, and `w` by row."""
    room, count = 1, 0
    for row in range(len(w)):
        for column in range(len(v)):
            room += weights[row, column] > 0
    found_v, found_w, found = np.empty(room), np.empty(room), np.empty(room)
    for row in range(len(w)):
        for column in range(len(v)):
            # An empty node is overwritten by the next, which is quicker than a branch.
            at, weight = np.uint64(count), weights[row, column]
            found_v[at], found_w[at], found[at] = v[column], w[row], weight
            count += weight > 0
    return found_v[:count], found_w[:count], found[:count]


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
