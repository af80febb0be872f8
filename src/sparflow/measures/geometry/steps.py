"""How abruptly an image ends downwards, after each of many turns (Hörandtner 2021, 4.4.2)."""

import math

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Bools, Floats, Ints
from sparflow.kernel import kernel

# The side of the square tiles by which points are counted or left out.
_TILE_CELLS = 6
# How far a side of the box usually moves from one turn to the next. It affects only the speed.
_DRIFT_CELLS = 1.0
_ROUNDING_CELLS = 1e-6
_STRANDS = 4

_Points = tuple[Floats, Floats, Floats]
"""x, y and weight."""
_Turn = tuple[float, float, int]
"""The sine and the cosine, and the row and column of the image on which (0, 0) lies."""
_Box = tuple[int, int, int, int]
"""The lowest and the highest row, and the first and the last column."""


@kernel
def whole_steps(points: _Points, reach: int, level: float, turns: Floats) -> Ints:
    """`_steepest_step` after each turn (radians) of points within `reach` cells of (0, 0)."""
    size, steps = 2 * reach, np.empty(len(turns), np.int64)
    index = np.empty(len(points[0]), np.uint32)
    for j in range(len(turns)):
        cells = np.zeros(size * size)
        _add(points, 0, len(index), (math.sin(turns[j]), math.cos(turns[j]), reach), index, cells)
        steps[j] = _steepest_step(cells, size, level, (0, size - 1, 0, size - 1))
    return steps


@kernel
def quarter_steps(points: _Points, reach: int, level: float, turns: Floats) -> Ints:
    """As `whole_steps`, but within the south-east quarter of the box around the filled cells.

    Only the points in that quarter and outside the box matter, under half of all. They are
    chosen by the last turn's box at first. More are added until the box that they give needs none.
    """
    size, steps = 2 * reach, np.empty(len(turns), np.int64)
    points, starts, middles = _by_tile(points, reach)
    index, box = np.empty(len(points[0]), np.uint32), (size, -1, size, -1)
    for j in range(len(turns)):
        turn = math.sin(turns[j]), math.cos(turns[j]), reach
        cells, counted = np.zeros(size * size), np.zeros(len(middles), np.bool_)
        slack = _DRIFT_CELLS
        while True:
            runs = _missing_tiles(middles, turn, box, slack, counted)
            if slack == 0 and len(runs) == 0:
                break
            for k in range(0, len(runs), 2):
                _add(points, starts[runs[k]], starts[runs[k + 1]], turn, index, cells)
            box, slack = _filled_box(cells, size, level), 0.0
        steps[j] = _steepest_step(cells, size, level, _quarter(box))
    return steps


@kernel
def _by_tile(points: _Points, reach: int) -> tuple[_Points, Ints, Floats]:
    """The points in the order of their tiles, and the first point and the middle of each tile."""
    (x, y, weight), across = points, 2 * reach // _TILE_CELLS + 1
    tiles, places = np.empty(len(x), np.uint32), np.zeros(across**2, np.int64)
    for i in range(len(x)):
        row, column = (y[i] + reach) / _TILE_CELLS, (x[i] + reach) / _TILE_CELLS
        tiles[i] = np.int32(row) * across + np.int32(column)
    for i in range(len(x)):
        places[tiles[i]] += 1
    starts, middles, count = np.zeros(across**2 + 1, np.int64), np.empty((across**2, 2)), 0
    for tile in range(across**2):
        if places[tile]:
            middles[count, 0] = (tile % across + 0.5) * _TILE_CELLS - reach
            middles[count, 1] = (tile // across + 0.5) * _TILE_CELLS - reach
            starts[count + 1], places[tile] = starts[count] + places[tile], starts[count]
            count += 1
    new_x, new_y, new_weight = np.empty(len(x)), np.empty(len(x)), np.empty(len(x))
    for i in range(len(x)):
        place = np.uint64(places[tiles[i]])
        places[tiles[i]] += 1
        new_x[place], new_y[place], new_weight[place] = x[i], y[i], weight[i]
    return (new_x, new_y, new_weight), starts, middles[:count]


@kernel
def _missing_tiles(middles: Floats, turn: _Turn, box: _Box, slack: float, counted: Bools) -> Ints:
    """Start and stop, in turn, of each run of tiles that matter and were not yet `counted`."""
    (sin, cos, reach), (bottom, top, left, right) = turn, box
    _, middle_row, middle_column, _ = _quarter(box)
    margin = _TILE_CELLS / 2 * (abs(sin) + abs(cos)) + slack + _ROUNDING_CELLS
    runs, count = np.empty(len(middles) + 1, np.int64), 0
    for tile in range(len(middles)):
        x, y = middles[tile, 0], middles[tile, 1]
        row, column = sin * x + cos * y + reach, cos * x - sin * y + reach
        outside = (row < bottom + margin) | (row > top + 1 - margin)
        outside |= (column < left + margin) | (column > right + 1 - margin)
        in_quarter = (row < middle_row + 1 + margin) & (column > middle_column - margin)
        is_missing = (outside | in_quarter) & (not counted[tile])
        counted[tile] |= is_missing
        runs[count] = tile
        count += is_missing ^ (count & 1)
    runs[count] = len(middles)
    return runs[: count + count % 2]


@kernel
def _add(
    points: _Points, start: int, stop: int, turn: _Turn, index: NDArray[np.uint32], cells: Floats
) -> None:
    """Add some of the points to the flat image `cells`. `index` is room to work in."""
    x, y, weight = points[0][start:stop], points[1][start:stop], points[2][start:stop]
    sin, cos, reach = turn
    # The indices have a loop of their own, which the compiler can vectorise.
    for i in range(len(x)):
        row = np.int32(sin * x[i] + cos * y[i] + reach)
        index[i] = row * np.int32(2 * reach) + np.int32(cos * x[i] - sin * y[i] + reach)
    # Neighbouring points share a cell, and added in order each would wait for the last.
    stride = len(x) // _STRANDS
    for offset in range(stride):
        for strand in range(_STRANDS):
            point = np.uint64(strand * stride + offset)
            cells[index[point]] += weight[point]
    for i in range(_STRANDS * stride, len(x)):
        cells[index[i]] += weight[i]


@kernel
def _filled(cells: Floats, start: int, stop: int, level: float) -> int:
    count = 0
    for i in range(np.uint64(start), np.uint64(stop)):
        count += cells[i] > level
    return count


@kernel
def _filled_box(cells: Floats, size: int, level: float) -> _Box:
    """Found from outside, which spares the cells within. It is inside out if no cell is filled."""
    bottom, top, left, right = 0, size - 1, size, -1
    while bottom <= top and not _filled(cells, bottom * size, (bottom + 1) * size, level):
        bottom += 1
    while bottom <= top and not _filled(cells, top * size, (top + 1) * size, level):
        top -= 1
    for first, stop, step in ((0, size, 1), (size - 1, -1, -1)):
        for column in range(first, stop, step):
            count = 0
            for row in range(bottom, top + 1):
                count += cells[np.uint64(row * size + column)] > level
            if count:
                left, right = min(left, column), max(right, column)
                break
    return bottom, top, left, right


@kernel
def _quarter(box: _Box) -> _Box:
    bottom, top, left, right = box
    return bottom, (bottom + top) // 2, (left + right + 1) // 2, right


@kernel
def _steepest_step(cells: Floats, size: int, level: float, box: _Box) -> int:
    """The largest fall in filled cells from a row of the box to the one below."""
    bottom, top, left, right = box
    steepest = below = 0
    for row in range(bottom, top + 1):
        filled = _filled(cells, row * size + left, row * size + right + 1, level)
        steepest, below = max(steepest, filled - below), filled
    return steepest
