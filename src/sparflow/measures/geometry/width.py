"""The width of the lower arm (Hörandtner 2021, section 4.4.4).

Limits are rows of the image, and belong to the band.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from sparflow.arrays import Floats, Ints
from sparflow.kernel import kernel
from sparflow.measures.geometry.image import Image, Outline
from sparflow.measures.geometry.settings import GeometrySettings

# The window stays within this share of the edge's distance from the centre. Farther out it would
# cross a corner, and take the space beside the attractor for its gap.
_CENTRAL_SHARE = 0.5
# A pause in the pulse leaves a spot at the centre. The gap is then sought this share further down.
_SPOT_SHARE = 0.3


@dataclass(frozen=True)
class ArmBand:
    """Where an arm's width was read, in cells."""

    middle: float
    lower: int
    upper: int

    @property
    def width(self) -> int:
        return self.upper + 1 - self.lower


@kernel
def gap_limits(sums: Floats, centre: int, level: float, gap_cells: int) -> tuple[int, int]:
    """Method 1: the lowest filled row, and the last one below the gap that holds the centre.

    Both are −1 if there is no such gap.
    """
    lowest = below = -1
    for row in range(len(sums)):
        if sums[row] >= level:
            if row >= centre:
                if below < 0 or row == centre or row - below < gap_cells:
                    break
                return lowest, below
            lowest, below = (row if lowest < 0 else lowest), row
    return -1, -1


@kernel
def _gaps(
    all_sums: Floats, centre: int, arm_rows: int, share: float, of_the_arm: bool, gap_cells: int
) -> Ints:
    """A row for each window that has a gap: its number, and its `gap_limits`.

    The level is a `share` of the window's largest sum, or of the largest in the arm's rows.
    """
    found, count = np.empty((len(all_sums), 3), np.int64), 0
    for window in range(len(all_sums)):
        sums, peak, largest = all_sums[window], 0.0, 0.0
        for row in range(len(sums)):
            largest = max(largest, sums[row])
            peak = largest if row < arm_rows else peak
        level = share * (peak if of_the_arm else largest)
        lower, upper = gap_limits(sums, centre, level, gap_cells)
        if 0 < level < peak and lower >= 0:
            found[count, 0], found[count, 1], found[count, 2] = window, lower, upper
            count += 1
    return found[:count]


@kernel
def _row_sums(density: Floats, starts: Ints, columns: int) -> Floats:
    """For each window (rows), the sum of each row of the image within it."""
    sums = np.zeros((len(starts), len(density)))
    for window in range(len(starts)):
        for column in range(starts[window], min(starts[window] + columns, len(density))):
            for row in range(len(density)):
                sums[window, row] += density[row, column]
    return sums


@kernel
def _foot(flank: Floats) -> int:
    """After how many rows the line that best fits a flank, from its peak at 0, reaches zero."""
    best, least = 1, np.inf
    for foot in range(1, len(flank) + 1):
        squares = 0.0
        for row in range(len(flank)):
            squares += (flank[0] * max(1 - row / foot, 0.0) - flank[row]) ** 2
        if squares < least:
            best, least = foot, squares
    return best


def triangle_feet(sums: Floats) -> tuple[int, int]:
    """Method 2: the feet A and B of the least-squares triangle whose apex is the peak."""
    peak = int(sums.argmax())
    return peak - _foot(sums[peak::-1].copy()), peak + _foot(sums[peak:])


def combined_limits(
    sums: Floats, gap: tuple[int, int], feet: tuple[int, int], settings: GeometrySettings
) -> tuple[int, int]:
    """The outer limits of the two methods, but for the thesis's four exceptions."""
    (lower, upper), (a, b) = gap, feet
    # The triangle is zero at its feet, so the band that it covers lies between them.
    first, last = a + 1, b - 1
    if upper > b + settings.upper_cutoff * (b - a) or sums[upper + 1 : last + 1].any():
        upper = last
    if lower < a - settings.lower_cutoff * (b - a) or sums[first:lower].any():
        lower = first
    return lower, upper


def _windows(
    image: Image, outline: Outline, knee: float, bent: bool, settings: GeometrySettings
) -> tuple[list[int], int]:
    """Where the search window starts (mid side a, then right of it, then left), and its breadth."""
    a, (centre, level) = knee - outline.left, image.origin
    radius = level - outline.edge
    columns = max(round(min(settings.window_share * a, radius)), 1)
    left_share = settings.bent_window_left_share if bent else 0.5
    first = max(round(centre - _CENTRAL_SHARE * radius - columns / 2), 0)
    last = max(round(min(centre + _CENTRAL_SHARE * radius - columns / 2, knee - columns)), first)
    start = max(min(round(outline.left + a / 2 - left_share * columns), last), first)
    return [*range(start, last + 1), *range(start - 1, first - 1, -1)], columns


def _gap_shares(settings: GeometrySettings) -> list[float]:
    shares = [settings.gap_share]
    while shares[-1] < settings.last_gap_share:
        shares.append(min(2 * shares[-1], settings.last_gap_share))
    return shares


def band_of(
    image: Image, outline: Outline, knee: float, bent: bool, settings: GeometrySettings
) -> ArmBand | None:
    """The band of the lower arm, or None when no gap parts it from the other arms."""
    centre = int(image.origin[1])
    radius = centre - outline.edge
    # The share counts from the edge: from the tip of a long side b it would not reach the arm.
    fit_top = round(outline.edge + settings.fit_share * (outline.top - outline.edge))
    # A raised level dips under the noise of a filled centre too, but only for a few rows.
    wide_gap = max(settings.gap_cells, round(_CENTRAL_SHARE * radius))
    starts, columns = _windows(image, outline, knee, bent, settings)
    all_sums = _row_sums(image.density, np.array(starts), columns)
    first, *raised = _gap_shares(settings)
    rows = centre, round(centre - _SPOT_SHARE * radius)
    for row, share in [(centre, first), *product(rows, raised)]:
        arm_rows, is_raised = max(min(fit_top, row), 1), share != first
        gap_cells = wide_gap if is_raised else settings.gap_cells
        for i, lower, upper in _gaps(all_sums, row, arm_rows, share, is_raised, gap_cells).tolist():
            feet = triangle_feet(all_sums[i, :arm_rows])
            limits = combined_limits(all_sums[i], (lower, upper), feet, settings)
            # A band this far inside is a strand that crosses the arm, not the arm itself.
            if limits[0] - outline.edge <= _CENTRAL_SHARE * radius:
                return ArmBand(starts[i] + columns / 2, *limits)
    return None
