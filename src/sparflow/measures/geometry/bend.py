"""The angle between the two parts of the lower arm (Hörandtner 2021, section 4.4.2)."""

import math

import numpy as np

from sparflow.arrays import Floats
from sparflow.attractor.polar import largest_radius
from sparflow.measures.geometry.image import Image, Outline
from sparflow.measures.geometry.path import Path
from sparflow.measures.geometry.settings import GeometrySettings
from sparflow.measures.geometry.steps import quarter_steps, whole_steps

# A straight edge is this ragged, in cells.
_RAGGED_CELLS = 2
# Side a takes at least this share of the way from the leftmost point to the tip of side b.
_MIN_A_SHARE = 1 / 3
# A side that is steeper than the search's limit can come out this far below that limit.
_SHORT_OF_THE_END_DEG = 1.5


def _turns_deg(outline: Outline, deep: bool, settings: GeometrySettings) -> Floats:
    """The angles to try: those at which a side b can lead from side a to the lowest point."""
    step_deg, most_deg, least_deg = settings.bend_step_deg, settings.max_bend_deg, 0.0
    if outline.depth <= _RAGGED_CELLS:
        most_deg = min(most_deg, 180 - settings.straight_deg)
    elif deep:
        longest = (1 - _MIN_A_SHARE) * (outline.tip - outline.left)
        least_deg = math.degrees(math.atan2(outline.depth, longest))
    last = int(most_deg / step_deg + 1e-9)
    return np.arange(min(int(least_deg / step_deg), last), last + 1, dtype=np.float64) * step_deg


def bend_deg(
    path: Path, image: Image, outline: Outline, settings: GeometrySettings
) -> tuple[float, bool]:
    """α, the anticlockwise turn that levels the right part of the lower arm of `path`.

    The second value says whether α is an end of the search, and so may only be a bound.
    """
    x, y, weight = path.v / image.grid.cell, path.w / image.grid.cell, path.weight
    # A long side b turns out of the south-east quarter, where side a then wins.
    deep = outline.depth > max(settings.deep_bend_share * outline.height, _RAGGED_CELLS)
    if deep:
        hanging = np.flatnonzero((x > 0) & (y < outline.edge - _RAGGED_CELLS - image.origin[1]))
        deep = len(hanging) > 0
    if deep:
        x, y, weight = x[hanging], y[hanging], weight[hanging]
        # A shift by whole cells: one point more or less must not move the grid under the rest.
        x, y = x - round(x.mean()), y - round(y.mean())
    turns_deg = _turns_deg(outline, deep, settings)
    reach = int(largest_radius(x, y)) + 2
    level, turns = image.level(settings.bend_share), np.radians(turns_deg)
    steps = (whole_steps if deep else quarter_steps)((x, y, weight), reach, level, turns)
    if deep:
        # Turned about its own middle, a thin side can straddle two rows at every angle.
        steps = np.maximum(steps, whole_steps((x, y + 0.5, weight), reach, level, turns))
    # A gain of one cell over the unturned arm comes from the grid alone.
    if turns_deg[0] == 0 and steps[0] >= steps.max() - 1:
        return 0.0, False
    # A short side stays within one row over several turns; its direction is the middle one.
    best = np.flatnonzero(steps == steps.max())
    alpha_deg = float(turns_deg[best[(len(best) - 1) // 2]])
    return alpha_deg, not turns_deg[0] < alpha_deg < turns_deg[-1] - _SHORT_OF_THE_END_DEG
