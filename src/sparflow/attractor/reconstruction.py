"""A window's attractor: its points, and their density on a grid (Aston et al. 2018, 2.5)."""

from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Bools, Floats, Ints, selection
from sparflow.attractor.embedding import delay_coordinates, point_samples, project
from sparflow.attractor.settings import DensitySettings
from sparflow.kernel import kernel
from sparflow.trace import Trace


@dataclass(frozen=True)
class Grid:
    """A square of `cells` by `cells`, given by its lower left corner and its side."""

    v_min: float
    w_min: float
    side: float
    cells: int

    @classmethod
    def around(cls, v: Floats, w: Floats, cells: int) -> "Grid":
        """The smallest square around the points, centred on them."""
        v_min, v_max, w_min, w_max = v.min(), v.max(), w.min(), w.max()
        # The margin keeps the outermost points inside despite rounding.
        side = float(max(v_max - v_min, w_max - w_min)) * (1 + 1e-9) or 1.0
        return cls(float(v_min + v_max - side) / 2, float(w_min + w_max - side) / 2, side, cells)

    @property
    def cell(self) -> float:
        return self.side / self.cells

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """Left, right, bottom and top."""
        return self.v_min, self.v_min + self.side, self.w_min, self.w_min + self.side


def inliers(v: Floats, w: Floats, settings: DensitySettings) -> Bools:
    """The points that remain once far outliers are trimmed. A clean orbit keeps every point."""
    squared = v * v + w * w
    rank = int((1 - settings.outlier_share) * (len(squared) - 1))
    return np.asarray(squared <= np.partition(squared, rank)[rank] * settings.outlier_factor**2)


@kernel
def _count(v: Floats, w: Floats, v_min: float, w_min: float, side: float, cells: int) -> Floats:
    counts = np.zeros((cells, cells))
    scale = cells / side
    for i in range(len(v)):
        column, row = (v[i] - v_min) * scale, (w[i] - w_min) * scale
        if 0 <= column < cells and 0 <= row < cells:
            counts[int(row), int(column)] += 1
    return counts


def density_on(grid: Grid, v: Floats, w: Floats) -> Floats:
    """Each cell's share of the points on the grid. Rows run up in w, columns right in v."""
    counts = _count(v, w, grid.v_min, grid.w_min, grid.side, grid.cells)
    return counts / max(float(counts.sum()), 1.0)


@dataclass(frozen=True)
class Attractor:
    """One point for each sample that has two delays of continuous signal before it."""

    u: Floats
    v: Floats
    w: Floats
    delay_s: float
    density: Floats
    """Each cell's share of the inliers; row 0 is the lowest w, column 0 the lowest v."""
    grid: Grid
    inlier: Bools
    """False for the outliers that the density leaves out."""
    samples: Ints
    """Each point's index in the trace. A step of more than one marks a join."""


def build_attractor(trace: Trace, delay_s: float, settings: DensitySettings) -> Attractor:
    """The attractor of `trace`, which needs a piece longer than two delays."""
    u, v, w = project(*delay_coordinates(trace, delay_s))
    inlier = inliers(v, w, settings)
    kept = selection(inlier)
    kept_v, kept_w = v[kept], w[kept]
    grid = Grid.around(kept_v, kept_w, settings.cells)
    density = density_on(grid, kept_v, kept_w)
    return Attractor(u, v, w, delay_s, density, grid, inlier, point_samples(trace, delay_s))
