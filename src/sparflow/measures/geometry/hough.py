"""Hough lines, with the conventions of the MATLAB functions that the thesis calls."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Bools, Floats
from sparflow.kernel import kernel
from sparflow.measures.geometry.prewitt import Edges
from sparflow.measures.geometry.settings import GeometrySettings

# A peak suppresses this share of the transform to each side.
_PEAK_REACH = 0.01
# Edge points this near a line voted for it; the margin covers rounding.
_ON_LINE_CELLS = 0.5 + 1e-9
# Edge points this near a line count in its first and its second refit.
_REFIT_CELLS = (1.5, 0.75)

# Small numbers are quick to clear and to search, and no line holds more than a few thousand cells.
_Votes = NDArray[np.int16]


@dataclass(frozen=True)
class EdgeLine:
    """A straight part of an edge, from left to right, in cells."""

    x: tuple[float, float]
    y: tuple[float, float]
    tilt_deg: float
    """Clockwise from the horizontal."""

    @property
    def length(self) -> float:
        return math.hypot(self.x[1] - self.x[0], self.y[1] - self.y[0])

    @property
    def middle_y(self) -> float:
        return (self.y[0] + self.y[1]) / 2


@kernel
def _vote(x: Floats, y: Floats, tilts_rad: Floats, reach: int, votes: _Votes) -> None:
    """Count in `votes[tilt, reach + distance]` the points on each line."""
    columns = np.empty(len(x), np.uint32)
    for j in range(len(tilts_rad)):
        sin, cos = math.sin(tilts_rad[j]), math.cos(tilts_rad[j])
        # The columns have a loop of their own, which the compiler can vectorise.
        for i in range(len(x)):
            columns[i] = np.int32(x[i] * sin + y[i] * cos + (reach + 0.5))
        for i in range(len(x)):
            votes[j, columns[i]] += 1


def _peaks(votes: _Votes, settings: GeometrySettings) -> list[tuple[int, int]]:
    """The strongest cells of `votes`, which is used up."""
    least = max(settings.hough_peak_share * int(votes.max()), 1)
    tilts, distances = (math.ceil(_PEAK_REACH * size) for size in votes.shape)
    peaks = []
    for _ in range(settings.hough_peaks):
        tilt, distance = divmod(int(votes.argmax()), votes.shape[1])
        if votes[tilt, distance] < least:
            break
        peaks.append((tilt, distance))
        votes[
            max(tilt - tilts, 0) : tilt + tilts + 1,
            max(distance - distances, 0) : distance + distances + 1,
        ] = 0
    return peaks


@kernel
def _refit(along: Floats, across: Floats, least_span: float) -> tuple[float, float]:
    """Offset and slope of the least-squares line through the points near `across` = 0."""
    offset = slope = 0.0
    for tolerance in _REFIT_CELLS:
        count = sum_x = sum_y = sum_xx = sum_xy = 0.0
        first, last = math.inf, -math.inf
        for i in range(len(along)):
            x, y = along[i], across[i]
            if abs(y - offset - slope * x) <= tolerance:
                first, last = min(first, x), max(last, x)
                count, sum_x, sum_y = count + 1, sum_x + x, sum_y + y
                sum_xx, sum_xy = sum_xx + x * x, sum_xy + x * y
        if last - first > least_span:
            slope = (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x)
            offset = (sum_y - slope * sum_x) / count
    return offset, slope


@kernel
def _longest_run(along: Floats, on_line: Bools, gap: float) -> tuple[float, float]:
    """The ends of the longest run of the points on the line in which no gap exceeds `gap`."""
    ordered, count = np.empty(len(along)), 0
    for i in range(len(along)):
        if on_line[i]:
            place, count = count, count + 1
            while place > 0 and ordered[place - 1] > along[i]:
                ordered[place], place = ordered[place - 1], place - 1
            ordered[place] = along[i]
    start = end = first = ordered[0]
    for i in range(1, count):
        if ordered[i] - ordered[i - 1] > gap:
            first = ordered[i]
        if ordered[i] - first > end - start:
            start, end = first, ordered[i]
    return start, end


@kernel
def _fit_line(
    x: Floats, y: Floats, faces_down: Bools, tilt_deg: float, distance: int, gap: float
) -> tuple[tuple[float, float], tuple[float, float], float]:
    """The longest unbroken part of a Hough line, refitted to one side of the attractor's outline.

    A line of the transform can run from the lower edge of a thin arm across to its upper edge.
    """
    sin, cos = math.sin(math.radians(tilt_deg)), math.cos(math.radians(tilt_deg))
    along, across = np.empty(len(x)), np.empty(len(x))
    on_line, more_down = np.empty(len(x), np.bool_), 0
    for i in range(len(x)):
        along[i], across[i] = x[i] * cos - y[i] * sin, x[i] * sin + y[i] * cos - distance
        on_line[i] = abs(across[i]) <= _ON_LINE_CELLS
        more_down += on_line[i] * (1 if faces_down[i] else -1)
    start, end = _longest_run(along, on_line, gap)
    count = 0
    for i in range(len(x)):
        if faces_down[i] == (more_down >= 0) and start <= along[i] <= end:
            along[count], across[count] = along[i], across[i]
            count += 1
    offset, slope = _refit(along[:count], across[:count], (end - start) / 2)
    at_start, at_end = distance + offset + slope * start, distance + offset + slope * end
    return (
        (at_start * sin + start * cos, at_end * sin + end * cos),
        (at_start * cos - start * sin, at_end * cos - end * sin),
        tilt_deg - math.degrees(math.atan(slope)),
    )


def hough_lines(
    edges: Edges,
    tilt_range_deg: tuple[float, float],
    cells: int,
    length_share: float,
    settings: GeometrySettings,
) -> list[EdgeLine]:
    """The longest unbroken part of each strong line, if it spans `length_share` of the grid."""
    steps = round(90 / settings.hough_step_deg)
    tilts_deg = np.arange(-steps, steps) * settings.hough_step_deg
    reach = math.ceil(math.sqrt(2) * (cells + 1))
    votes = np.zeros((len(tilts_deg), 2 * reach + 1), np.int16)
    _vote(edges.x, edges.y, np.radians(tilts_deg), reach, votes)
    votes[(tilts_deg < tilt_range_deg[0]) | (tilts_deg > tilt_range_deg[1])] = 0
    gap = settings.line_gap_share * cells
    lines = (
        EdgeLine(*_fit_line(edges.x, edges.y, edges.faces_down, tilts_deg[tilt], peak - reach, gap))
        for tilt, peak in _peaks(votes, settings)
    )
    return [line for line in lines if line.length >= length_share * cells]
