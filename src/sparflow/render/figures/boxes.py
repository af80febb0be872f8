"""The boxes, points and significance brackets that all boxplots share."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from sparflow.render.figures.labels import add_label
from sparflow.render.figures.model import INK
from sparflow.render.figures.points import Sample, note_points
from sparflow.render.figures.style import MM_PER_INCH

BOX_CAPTION = (
    "Boxes show the median and quartiles, and whiskers reach the last value within 1.5 "
    "interquartile ranges. Each point is a subject."
)
_BOX_WIDTH = 0.56
_LINE_PT, _MEDIAN_PT = 0.6, 1.3
_FILL_ALPHA = 0.18
# The share of one step on the x axis that a set of side-by-side boxes fills.
DODGED_WIDTH = 0.85
_JITTER = 0.17
_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
# In cohorts larger than this, points and lines fade so that the boxes show through.
_FULL_INK_SUBJECTS = 30
_STRICTER_LEVELS = (0.01, 0.001)
_LEVEL_MM = 3.0
_TIP_MM = 0.8
# Neighbouring brackets end this far from their shared box, and so stay apart.
_INSET = 0.05


def jitter(count: int) -> np.ndarray:
    """Sideways offsets for points: not random, and the same for a subject in every epoch."""
    return np.asarray(_JITTER * (2 * ((0.5 + _GOLDEN_RATIO * np.arange(count)) % 1) - 1))


def dodged(count: int) -> list[tuple[float, float]]:
    """The offset and the relative width of each of `count` side-by-side boxes."""
    width = DODGED_WIDTH / count
    return [(width * (i - (count - 1) / 2), min(1.4 * width, 1)) for i in range(count)]


def ink_for(count: int) -> float:
    return min(math.sqrt(_FULL_INK_SUBJECTS / count), 1)


def draw_boxes(
    ax: Axes, positions: np.ndarray, values: np.ndarray, colour: str, share: float = 1
) -> None:
    """A box of the values at each position, with `share` of the usual width."""
    # seaborn's box width is relative to the smallest distance between positions.
    distances = np.diff(np.unique(positions))
    with warnings.catch_warnings():
        # seaborn 0.13 passes Matplotlib an argument that it has since renamed.
        warnings.filterwarnings("ignore", "vert: bool")
        sns.boxplot(
            x=positions,
            y=values,
            ax=ax,
            orient="x",
            native_scale=True,
            color=colour,
            dodge=False,
            legend=False,
            width=_BOX_WIDTH * share / min(distances, default=1),
            showfliers=False,
            linecolor=INK,
            linewidth=_LINE_PT,
            boxprops={"facecolor": to_rgba(colour, _FILL_ALPHA)},
            medianprops={"linewidth": _MEDIAN_PT, "zorder": 3},
        )


def draw_light_boxes(
    ax: Axes, positions: np.ndarray, values: np.ndarray, colour: str, share: float = 1
) -> None:
    """The picture of `draw_boxes` in three artists, for pages with hundreds of boxes.

    It leaves the axes' limits to the points.
    """
    half, places = _BOX_WIDTH * share / 2, np.unique(positions)
    gap = (math.nan, math.nan)
    boxes, whiskers, medians = [], [], []
    for x, box in zip(places, boxplot_stats([values[positions == x] for x in places]), strict=True):
        left, right, low, high = x - half, x + half, box["q1"], box["q3"]
        corners = [(left, low), (right, low), (right, high), (left, high), (left, low)]
        boxes.append(Path(corners, closed=True))
        for start, end in ((low, box["whislo"]), (high, box["whishi"])):
            whiskers += [(x, start), (x, end), gap, (x - half / 2, end), (x + half / 2, end), gap]
        medians += [(left, box["med"]), (right, box["med"]), gap]
    fill, outline = to_rgba(colour, _FILL_ALPHA), Path.make_compound_path(*boxes)
    ax.add_artist(PathPatch(outline, facecolor=fill, edgecolor=INK, linewidth=_LINE_PT, zorder=2))
    ax.add_artist(Line2D(*np.transpose(whiskers), linewidth=_LINE_PT, color=INK))
    ax.add_artist(
        Line2D(*np.transpose(medians), lw=_MEDIAN_PT, color=INK, solid_capstyle="butt", zorder=3)
    )


def draw_dots(ax: Axes, x: np.ndarray, y: np.ndarray, area_pt2: float, colour: str) -> None:
    """The subjects' points. `scatter` would measure its circle for each format."""
    size = math.sqrt(area_pt2)
    ax.plot(x.ravel(), y.ravel(), "o", color=colour, ms=size, mew=0, alpha=0.85, zorder=2.5)


def draw_samples(
    ax: Axes, samples: Sequence[Sample], colour: str, first: float = 0, share: float = 1
) -> None:
    """A box with its points for each sample, one step apart from the position `first` on."""
    positions, values = [], []
    for step, sample in enumerate(samples):
        y = sample.values.to_numpy(float)
        x, is_known = first + step + share * jitter(len(y)), ~np.isnan(y)
        if count := int(is_known.sum()):
            positions += [first + step] * count
            values += y[is_known].tolist()
            size = 7 * ink_for(count) * math.sqrt(share)
            draw_dots(ax, x[is_known], y[is_known], size, colour)
            note_points(ax, sample, x)
    if values:
        draw_boxes(ax, np.array(positions), np.array(values), colour, share)


@dataclass(frozen=True)
class Bracket:
    left: float
    right: float
    stars: str
    level: int
    colour: str = INK


def _thresholds(alpha: float) -> list[float]:
    return [alpha, *(level for level in _STRICTER_LEVELS if level < alpha)]


def star_key(alpha: float) -> str:
    return ", ".join(f"{'*' * i} p < {p:g}" for i, p in enumerate(_thresholds(alpha), 1))


def stars(p: float, alpha: float) -> str:
    return "*" * sum(p < level for level in _thresholds(alpha))


def stack_brackets(p_values: Mapping[tuple[int, int], float], alpha: float) -> list[Bracket]:
    """A bracket for each significant pair of positions, on the lowest level that is free."""
    brackets: list[Bracket] = []
    for left, right in sorted(p_values, key=lambda pair: (pair[1] - pair[0], pair)):
        if marks := stars(p_values[left, right], alpha):
            taken = {b.level for b in brackets if b.left < right and left < b.right}
            level = min(set(range(len(taken) + 1)) - taken)
            brackets.append(Bracket(left, right, marks, level))
    return brackets


def headroom_mm(brackets: Sequence[Bracket]) -> float:
    return max((_LEVEL_MM * (bracket.level + 1) for bracket in brackets), default=0)


def draw_brackets(ax: Axes, brackets: Sequence[Bracket]) -> None:
    axes_mm = ax.bbox.height / ax.figure.dpi * MM_PER_INCH
    # x counts boxes, and y millimetres above the axes.
    transform = Affine2D().scale(1, 1 / axes_mm).translate(0, 1) + ax.get_xaxis_transform()
    for bracket in brackets:
        left, right = bracket.left + _INSET, bracket.right - _INSET
        low = bracket.level * _LEVEL_MM + _TIP_MM / 2
        high = low + _TIP_MM
        x, y = [left, left, right, right], [low, high, high, low]
        style: dict[str, Any] = {"color": bracket.colour, "transform": transform}
        ax.add_artist(Line2D(x, y, linewidth=0.6, clip_on=False, **style))
        add_label(ax, (left + right) / 2, high, bracket.stars, ha="center", **style)
