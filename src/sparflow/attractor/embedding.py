"""Delay coordinates and their projection (Aston et al. 2018, equations 1 and 2).

The symmetry's counting is here too, since a kernel can call only those of its own module.
"""

import math

import numpy as np

from sparflow.arrays import Floats, Ints
from sparflow.kernel import kernel
from sparflow.trace import Trace

# So many points stay in the processor's fastest cache from their delay to their count.
_BLOCK = 528
_STRIDE = 66


@kernel
def _delay_piece(piece: Floats, delay: float, t: int, out: Floats) -> None:
    """Fill `out` with x(t - delay) from the sample `t` on, by cubic interpolation."""
    whole = math.ceil(delay)
    f = whole - delay
    first = t - whole
    last = len(piece) - 1
    # Lagrange weights of the samples before, at, after and two after the position.
    a, b = -f * (f - 1) * (f - 2) / 6, (f + 1) * (f - 1) * (f - 2) / 2
    c, d = -(f + 1) * f * (f - 2) / 2, (f + 1) * f * (f - 1) / 6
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
def _cell(x: float, y: float, z: float, scale: float, cells: int) -> np.uint32:
    """The flat index of a point's cell. A border, one cell wide, takes the points off the grid."""
    middle, last = cells / 2 + 1, np.uint32(cells + 1)
    # Unsigned, a negative number is large, so that one limit serves both sides.
    column = np.uint32(np.int32((x + y - 2 * z) * (scale / math.sqrt(6)) + middle))
    row = np.uint32(np.int32((x - y) * (scale / math.sqrt(2)) + middle))
    return np.uint32(min(row, last) * np.uint32(cells + 2) + min(column, last))


@kernel
def threefold_excess(
    values: Floats, bounds: Ints, delay: float, scale: float, cells: int
) -> tuple[float, int]:
    """‖2 C1 − C2 − C3‖, and the number of points. The grid has `scale` cells to the unit.

    C1 counts the points in each cell, C2 and C3 after turns of 120°, which cycle x, y and z.
    """
    excess, points = np.zeros((cells + 2) ** 2, np.int32), 0
    y, z = np.empty(_BLOCK), np.empty(_BLOCK)
    first, second = np.empty(_BLOCK, np.uint32), np.empty(_BLOCK, np.uint32)
    third = np.empty(_BLOCK, np.uint32)
    for number in range(len(bounds) - 1):
        piece = values[bounds[number] : bounds[number + 1]]
        for t in range(math.ceil(2 * delay), len(piece), _BLOCK):
            x = piece[t : t + _BLOCK]
            points += len(x)
            _delay_piece(piece, delay, t, y[: len(x)])
            _delay_piece(piece, 2 * delay, t, z[: len(x)])
            # Finding the cells apart from counting them lets the compiler use vector instructions.
            for i in range(len(x)):
                a, b, c = x[i], y[i], z[i]
                first[i] = _cell(a, b, c, scale, cells)
                second[i] = _cell(b, c, a, scale, cells)
                third[i] = _cell(c, a, b, scale, cells)
            for i in range(len(x), _BLOCK):
                first[i] = second[i] = third[i] = 0
            # Neighbouring points share a cell, and counted in order each would wait for the last.
            for offset in range(_STRIDE):
                for step in range(_BLOCK // _STRIDE):
                    point = np.uint64(step * _STRIDE + offset)
                    one, two, three = first[point], second[point], third[point]
                    excess[one] += 2
                    excess[two] -= 1
                    excess[three] -= 1
    total = 0
    for row in range(1, cells + 1):
        inside = excess[row * (cells + 2) + 1 :]
        for column in range(cells):
            total += int(inside[column]) ** 2
    return math.sqrt(total), points
