"""Prewitt edges, with the conventions of the MATLAB function that the thesis calls."""

from dataclasses import dataclass

import numpy as np

from sparflow.arrays import Bools, Floats
from sparflow.kernel import kernel

# An edge's squared gradient exceeds this many times the image's mean.
_EDGE_CUTOFF = 4


@dataclass(frozen=True)
class Edges:
    """The cells along roughly horizontal edges."""

    x: Floats
    y: Floats
    faces_down: Bools
    """True where the attractor lies above the edge."""

    def where(self, keep: Bools) -> "Edges":
        return Edges(self.x[keep], self.y[keep], self.faces_down[keep])


def prewitt_edges(filled: Bools) -> Edges:
    """The edges of a binary image, each placed in the middle of the outermost filled cell."""
    return Edges(*_prewitt(filled))


@kernel
def _prewitt(filled: Bools) -> tuple[Floats, Floats, Bools]:
    # The attractor touches the image's border, and has an edge there too.
    rows, columns = len(filled) + 2, filled.shape[1]
    gradient = np.zeros((rows + 2, columns + 2), np.int8)
    for row in range(len(filled)):
        for shift in range(3):
            for column in range(columns):
                gradient[row + 1, column + shift] += filled[row, column]
            for column in range(columns):
                gradient[row + 3, column + shift] -= filled[row, column]
    total = strongest = 0
    for row in range(1, rows + 1):
        for column in range(columns):
            strength = int(gradient[row, column + 1]) ** 2
            total, strongest = total + strength, max(strongest, strength)
    # A ragged image can lift the cutoff above the strongest possible edge.
    cutoff = min(_EDGE_CUTOFF * total // (rows * columns), strongest - 1)
    x, y = np.empty(rows * columns), np.empty(rows * columns)
    faces_down, count = np.empty(rows * columns, np.bool_), 0
    for row in range(rows):
        for column in range(columns):
            step = int(gradient[row + 1, column + 1])
            if step**2 > cutoff:
                below, above = gradient[row, column + 1], gradient[row + 2, column + 1]
                if abs(below) < abs(step) >= abs(above):
                    # A step excites the rows on both its sides, and the lower one is kept.
                    x[count], y[count] = column + 0.5, row - 0.5 + (step > 0)
                    faces_down[count] = step > 0
                    count += 1
    return x[:count], y[:count], faces_down[:count]
