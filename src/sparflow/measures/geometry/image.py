"""The density image of a path, its median mask and its outline (Hörandtner 2021, 4.3, 4.4.3)."""

import math
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from sparflow.arrays import Bools, Floats, Ints, median_of
from sparflow.attractor.polar import polar
from sparflow.attractor.reconstruction import Grid
from sparflow.kernel import kernel
from sparflow.measures.geometry.path import Path
from sparflow.measures.geometry.settings import GeometrySettings

# Narrow enough that a sector can hold the middle of an arm without a corner.
_SECTORS = 18
# A line of nodes can lie on the middle line of the grid, where rounding would choose its cells.
_NUDGE_CELLS = 1e-10

# A thin side that lies along one row would dwarf all other row sums. So the largest sum is capped
# at this multiple of the mean.
_MAX_OVER_MEAN = 6


@dataclass(frozen=True)
class Image:
    """Row 0 is the lowest w, column 0 the lowest v. Positions count in cells from that corner."""

    density: Floats
    grid: Grid
    orbit_level: float
    """Cells above this density belong to the orbit, however thin or fast it is there."""

    @cached_property
    def origin(self) -> tuple[float, float]:
        """The position of v = w = 0."""
        return -self.grid.v_min / self.grid.cell, -self.grid.w_min / self.grid.cell

    @cached_property
    def _highest(self) -> float:
        return float(self.density.max())

    def level(self, share: float) -> float:
        """A share of the highest density, lowered where a dense corner would erase the arms."""
        return min(share * self._highest, self.orbit_level)

    def central_filling(self, radius: float) -> float:
        """How dense the inner half of a disc about the origin is, relative to its outer ring.

        The inner half counts by its median, so that a small spot does not fill it.
        """
        x, y = (np.arange(self.grid.cells) + 0.5 - position for position in self.origin)
        squared = (x**2 + y[:, None] ** 2) * (self.grid.cell / radius) ** 2
        inner, ring = self.density[squared <= 0.25], self.density[(squared > 0.25) & (squared <= 1)]
        if len(inner) == 0 or not ring.any():
            return 0.0 if len(inner) and not inner.any() else math.inf
        return float(median_of(inner) / ring.mean())


def _bin(path: Path, cells: int) -> tuple[Grid, Ints, Floats]:
    """The grid around the path, each point's cell on it, and the density."""
    grid = Grid.around(path.v, path.w, cells)
    nudge = _NUDGE_CELLS * grid.cell
    corner, density = (grid.v_min - nudge, grid.w_min - nudge), np.zeros((cells, cells))
    return grid, _add_points(path.v, path.w, path.weight, corner, 1 / grid.cell, density), density


@kernel
def _add_points(
    v: Floats, w: Floats, weight: Floats, corner: tuple[float, float], scale: float, density: Floats
) -> Ints:
    """Add each weight to the cell of its point, and return the flat indices of those cells."""
    index, flat, cells = np.empty(len(v), np.int64), density.ravel(), len(density)
    for i in range(len(v)):
        column, row = (v[i] - corner[0]) * scale, (w[i] - corner[1]) * scale
        index[i] = np.int32(row) * cells + np.int32(column)
    for i in range(len(v)):
        flat[index[i]] += weight[i]
    return index


def image_of(path: Path, cells: int, orbit_level: float) -> Image:
    grid, _, density = _bin(path, cells)
    return Image(density, grid, orbit_level)


def median_mask(density: Floats, side: int) -> Bools:
    """Where the median of the neighbourhood is not zero: most of its cells are filled."""
    reach, cells = side // 2, len(density)
    side = 2 * reach + 1
    filled = np.zeros((cells + 2 * reach,) * 2, np.uint8)
    filled[reach : reach + cells, reach : reach + cells] = density > 0
    rows = reduce(np.add, (filled[i : i + cells] for i in range(side)))
    count = reduce(np.add, (rows[:, i : i + cells] for i in range(side)))
    return np.asarray(count > side * side // 2)


def _faintest_stretch(density: Floats, grid: Grid) -> float:
    """The lowest of the highest densities in each direction from the origin."""
    filled = np.flatnonzero(density > 0)
    rows = filled // grid.cells
    columns = filled - rows * grid.cells
    _, angle = polar(columns + 0.5 + grid.v_min / grid.cell, rows + 0.5 + grid.w_min / grid.cell)
    sector = ((angle / (2 * np.pi) + 0.5) * _SECTORS).astype(np.int64)
    sector[sector == _SECTORS] = 0
    ridge = np.zeros(_SECTORS)
    np.maximum.at(ridge, sector, density.take(filled))
    return float(ridge[ridge > 0].min())


def without_strays(path: Path, cells: int, settings: GeometrySettings) -> tuple[Path, float]:
    """The path without what the median mask removes, and its `Image.orbit_level`.

    The mask alone would erase an orbit one cell wide, so it spares the cells that many beats cross.
    """
    grid, index, density = _bin(path, cells)
    orbit_level = settings.orbit_share * _faintest_stretch(density, grid)
    keep = median_mask(density, settings.median_cells) | (density >= orbit_level)
    return path.where(keep.ravel()[index]), orbit_level


@dataclass(frozen=True)
class Outline:
    """The attractor's extreme points and the level of its lower edge, in cells."""

    left: float
    right: float
    top: float
    edge: float
    bottom: float
    """The lowest point right of the centre, or the edge if that is lower."""
    tip: float
    """The column of that lowest point."""
    left_bottom: float
    """The lowest point left of the centre."""

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def depth(self) -> float:
        return self.edge - self.bottom

    @property
    def overhang(self) -> float:
        """How far the left half hangs below the arm's lowest point, as a share of the height."""
        return (self.bottom - self.left_bottom) / self.height

    def knee(self, bend_deg: float) -> float:
        """Where side a ends: at the rightmost point, or where side b meets the edge."""
        if bend_deg == 0:
            return self.right
        return self.tip - self.depth / math.tan(math.radians(bend_deg))


@kernel
def _span(sums: Floats, share: float) -> tuple[float, float]:
    """The middles of the first and the last entry that reach a share of the largest."""
    largest = total = 0.0
    for value in sums:
        largest, total = max(largest, value), total + value
    level = share * min(largest, _MAX_OVER_MEAN * (total / len(sums)))
    first, last = 0, len(sums) - 1
    while first < last and sums[first] < level:
        first += 1
    while first < last and sums[last] < level:
        last -= 1
    return first + 0.5, last + 0.5


def outline_of(image: Image, edge: float, settings: GeometrySettings) -> Outline:
    """The outline of an image whose centre lies inside it, with side a level at `edge`."""
    density, share = image.density.copy(), settings.extent_share
    column, row = (int(position) for position in image.origin)
    # A pause in the pulse piles up at the centre, and would outweigh the corners.
    reach = max(int(row - edge), 0) // 3
    density[row - reach : row + reach + 1, max(column - reach, 0) : column + reach + 1] = 0
    left, right = _span(density.sum(axis=0), share)
    # Only rows above the centre count here, since a thin level arm would dwarf them.
    top = row + _span(density[row:].sum(axis=1), share)[1]
    lowest = _span(density[:, column:].sum(axis=1), share)[0]
    tip = column + int(density[int(lowest), column:].argmax()) + 0.5
    left_bottom = _span(density[:, : column + 1].sum(axis=1), share)[0]
    return Outline(left, right, top, edge, min(lowest, edge), tip, left_bottom)
