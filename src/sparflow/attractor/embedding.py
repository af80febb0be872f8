"""Delay coordinates and their projection (Aston et al. 2018, equations 1 and 2).

The symmetry's counting is here too, since a kernel can call only those of its own module.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Bools, Floats, Ints, Singles
from sparflow.kernel import kernel
from sparflow.trace import Trace

# So many points stay in the processor's fastest cache from their delay to their count. It is a
# multiple of eight, and of the stride.
_BLOCK = 528
_STRIDE = 66
# Single precision misplaces a point by less than 32 rounding errors of the largest value, counted
# in cells. This many leave room to spare.
_SINGLE_ERROR = 40 * 2.0**-24

_Grid = tuple[float, int]
"""The cells to the unit, and along a side."""
_Cells = NDArray[np.uint32]
"""For a block of points, the first cell of each, then the second, then the third."""


@kernel
def _weights(delay: float) -> tuple[float, float, float, float]:
    """Lagrange weights of the samples before, at, after and two after the delayed position."""
    f = math.ceil(delay) - delay
    a, b = -f * (f - 1) * (f - 2) / 6, (f + 1) * (f - 1) * (f - 2) / 2
    return a, b, -(f + 1) * f * (f - 2) / 2, (f + 1) * f * (f - 1) / 6


@kernel
def _delay_piece(piece: Floats, delay: float, t: int, out: Floats) -> None:
    """Fill `out` with x(t - delay) from the sample `t` on, by cubic interpolation."""
    whole = math.ceil(delay)
    f = whole - delay
    first = t - whole
    last = len(piece) - 1
    a, b, c, d = _weights(delay)
    begin, end = (1 if first == 0 else 0), min(len(out), last - 1 - first)
    if end > begin:
        inner, source = out[begin:end], piece[first + begin - 1 :]
        for i in range(len(inner)):
            inner[i] = a * source[i] + b * source[i + 1] + c * source[i + 2] + d * source[i + 3]
    # A piece's ends lack a neighbour, and are interpolated linearly.
    for start, stop in ((0, begin), (max(end, begin), len(out))):
        for i in range(start, stop):
            out[i] = (1 - f) * piece[first + i] + f * piece[min(first + i + 1, last)]


@kernel
def _delay_pieces(values: Floats, bounds: Ints, delay: float, skip: int, out: Floats) -> int:
    count = 0
    for i in range(len(bounds) - 1):
        length = bounds[i + 1] - bounds[i] - skip
        if length > 0:
            _delay_piece(
                values[bounds[i] : bounds[i + 1]], delay, skip, out[count : count + length]
            )
            count += length
    return count


def delayed(trace: Trace, delay: float, skip: int) -> Floats:
    """x(t - delay) at every sample but the first `skip` of each piece; both count in samples."""
    out = np.empty(len(trace.values))
    return out[: _delay_pieces(trace.values, trace.bounds, float(delay), skip, out)]


def delay_in_samples(trace: Trace, delay_s: float) -> float:
    """The delay in samples, rounded just enough that a whole number stays whole."""
    return round(float(delay_s * trace.sampling_rate), 9)


def delay_coordinates(trace: Trace, delay_s: float) -> tuple[Floats, Floats, Floats]:
    """x(t), x(t - delay) and x(t - 2 delay), wherever all three lie in one piece."""
    delay = delay_in_samples(trace, delay_s)
    skip = math.ceil(2 * delay)
    x = trace.values[skip:] if len(trace.bounds) == 2 else delayed(trace, 0, skip)
    return x, delayed(trace, delay, skip), delayed(trace, 2 * delay, skip)


def point_samples(trace: Trace, delay_s: float) -> Ints:
    """For each point of `delay_coordinates`, the index of its x in `trace.values`."""
    skip = math.ceil(2 * delay_in_samples(trace, delay_s))
    starts, stops = trace.bounds[:-1] + skip, trace.bounds[1:]
    return np.concatenate([np.empty(0, np.int64), *map(np.arange, starts, stops)])


@kernel
def project(x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats, Floats]:
    """u along the line x = y = z, and v and w in the plane across it."""
    u, v, w = np.empty(len(x)), np.empty(len(x)), np.empty(len(x))
    for i in range(len(x)):
        u[i] = (x[i] + y[i] + z[i]) / 3
        v[i], w[i] = (x[i] + y[i] - 2 * z[i]) / math.sqrt(6), (x[i] - y[i]) / math.sqrt(2)
    return u, v, w


@kernel
def rotate(v: Floats, w: Floats, angle_rad: float) -> tuple[Floats, Floats]:
    """The points turned anticlockwise about the origin."""
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    turned_v, turned_w = np.empty(len(v)), np.empty(len(v))
    for i in range(len(v)):
        turned_v[i], turned_w[i] = cos * v[i] - sin * w[i], sin * v[i] + cos * w[i]
    return turned_v, turned_w


@kernel
def _cell(row: Any, column: Any, cells: int) -> np.uint32:
    """The flat index. A border, one cell wide, takes the points off the grid."""
    # Unsigned, a negative number is large, so that one limit serves both sides.
    i, j, last = np.uint32(np.int32(row)), np.uint32(np.int32(column)), np.uint32(cells + 1)
    return np.uint32(min(i, last) * np.uint32(cells + 2) + min(j, last))


@kernel
def _exact_cells(piece: Floats, t: int, count: int, delay: float, grid: _Grid, out: _Cells) -> None:
    """The cells of `count` points from the sample `t` on."""
    (scale, cells), xs, ys, zs = grid, piece[t:], np.empty(count), np.empty(count)
    _delay_piece(piece, delay, t, ys)
    _delay_piece(piece, 2 * delay, t, zs)
    for i in range(count):
        x, y, z = xs[i], ys[i], zs[i]
        for turn in range(3):
            row = (x - y) * (scale / math.sqrt(2)) + (cells / 2 + 1)
            column = (x + y - 2 * z) * (scale / math.sqrt(6)) + (cells / 2 + 1)
            out[turn * _BLOCK + i] = _cell(row, column, cells)
            x, y, z = y, z, x


@kernel
def _single_weights(delay: float, unit: float) -> tuple[np.float32, ...]:
    a, b, c, d = _weights(delay)
    return np.float32(unit * a), np.float32(unit * b), np.float32(unit * c), np.float32(unit * d)


@kernel
def _rough_cells(
    padded: Singles, t: int, delay: float, grid: _Grid, error: float, out: _Cells, unsure: Bools
) -> None:
    """`_exact_cells` in single precision. Points within `error` cells of an edge are `unsure`."""
    xs, ys, zs = padded[t + 1 :], padded[t - math.ceil(delay) :], padded[t - math.ceil(2 * delay) :]
    unit, cells = grid[0] / math.sqrt(2), grid[1]
    (a, b, c, d), (e, f, g, h) = _single_weights(delay, unit), _single_weights(2 * delay, unit)
    # Each point is moved up and right by `error`, so that only its lower edges need a look.
    middle, ratio = np.float32(cells / 2 + 1 + error), np.float32(1 / math.sqrt(3))
    for i in range(len(unsure)):
        x = np.float32(unit) * xs[i]
        y = a * ys[i] + b * ys[i + 1] + c * ys[i + 2] + d * ys[i + 3]
        z = e * zs[i] + f * zs[i + 1] + g * zs[i + 2] + h * zs[i + 3]
        xy, yz, zx, is_near = x - y, y - z, z - x, False
        for turn in range(3):
            row, column = xy + middle, (yz - zx) * ratio + middle
            out[turn * _BLOCK + i] = _cell(row, column, cells)
            is_near |= row - np.floor(row) < np.float32(2 * error)
            is_near |= column - np.floor(column) < np.float32(2 * error)
            xy, yz, zx = yz, zx, xy
        unsure[i] = is_near


@kernel
def _correct_cells(
    piece: Floats, t: int, count: int, delay: float, grid: _Grid, out: _Cells, unsure: Bools
) -> None:
    """Find the `unsure` points' cells again. In runs, since a flat stretch lies on an edge."""
    # Read as one integer, eight flags are tested at once.
    eights, start, flags = unsure.view(np.uint64), 0, np.uint64(0)
    for eight in range(len(eights)):
        flags |= eights[eight]
    for eight in range(len(eights) + 1 if flags else 0):
        if eight == len(eights) or not eights[eight]:
            if start < 8 * eight:
                length = min(8 * eight, count) - start
                _exact_cells(piece, t + start, length, delay, grid, out[start:])
            start = 8 * eight + 8


def threefold_excess(trace: Trace, delay: float, scale: float, cells: int) -> tuple[float, int]:
    """‖2 C1 − C2 − C3‖, and the number of points. The grid has `scale` cells to the unit.

    C1 counts the points in each cell, C2 and C3 after turns of 120°, which cycle x, y and z.
    Single precision only saves time: every point ends in the cell that double precision gives it.
    The values must be finite in single precision, as those of a standardised trace are.
    """
    padded, largest = trace.in_single_precision
    # The shift to the grid's middle is rounded too: once, at up to the grid's side.
    error = _SINGLE_ERROR * (largest * scale / math.sqrt(2) + 1 + cells / 32)
    return _excess(trace.values, trace.bounds, padded, delay, (scale, cells), error)


@kernel
def _excess(
    values: Floats, bounds: Ints, padded: Singles, delay: float, grid: _Grid, error: float
) -> tuple[float, int]:
    cells, skip, points = grid[1], math.ceil(2 * delay), 0
    excess = np.zeros((cells + 2) ** 2, np.int32)
    found, unsure = np.empty(3 * _BLOCK, np.uint32), np.empty(_BLOCK, np.bool_)
    for number in range(len(bounds) - 1):
        piece = values[bounds[number] : bounds[number + 1]]
        for t in range(skip, len(piece), _BLOCK):
            count = min(len(piece) - t, _BLOCK)
            points += count
            if count < _BLOCK:
                found[:], unsure[:] = 0, False
            _rough_cells(padded, bounds[number] + t, delay, grid, error, found, unsure[:count])
            # The cubic of a piece's first point, and of its last two, can reach beyond the piece.
            unsure[0] |= t == skip
            unsure[max(len(piece) - 2 - t, 0) : count] = True
            _correct_cells(piece, t, count, delay, grid, found, unsure)
            # Neighbouring points share a cell, and counted in order each would wait for the last.
            for offset in range(_STRIDE):
                for step in range(_BLOCK // _STRIDE):
                    i = step * _STRIDE + offset
                    one, two, three = found[i], found[i + _BLOCK], found[i + 2 * _BLOCK]
                    excess[one] += 2
                    excess[two] -= 1
                    excess[three] -= 1
    total = 0
    for row in range(1, cells + 1):
        inside = excess[row * (cells + 2) + 1 :]
        for column in range(cells):
            total += int(inside[column]) ** 2
    return math.sqrt(total), points
