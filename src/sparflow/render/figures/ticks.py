"""Draws the numbers or names of an axis, with one line for all their marks.

Matplotlib makes five artists for each tick, and places and measures them anew for each format.
"""

from collections.abc import Sequence
from typing import Any

from matplotlib.axis import Axis, XAxis
from matplotlib.lines import Line2D
from matplotlib.markers import TICKDOWN, TICKLEFT
from matplotlib.ticker import FixedFormatter, FixedLocator, ScalarFormatter
from matplotlib.transforms import Transform

from sparflow.render.figures.labels import add_label
from sparflow.render.figures.style import (
    AXIS_LINE_PT,
    MM_PER_PT,
    SMALL_PT,
    TICK_PAD_PT,
    TICK_PT,
    width_mm,
)

# As in Matplotlib, a tick may miss the end of its axis by this share of the axis's length.
_ROUNDING = 1e-10


def widest_tick_mm(axis: Axis) -> float:
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return max((width_mm(label, SMALL_PT) for label in labels), default=0)


def ticks_in_view(axis: Axis) -> list[float]:
    low, high = sorted(axis.get_view_interval())
    slack = _ROUNDING * (high - low)
    return [tick for tick in axis.get_majorticklocs() if low - slack <= tick <= high + slack]


def draw_numbers(axis: Axis, ticks: Sequence[float]) -> None:
    """Call it once the axis has its final limits. Ticks with names are left as they are."""
    formatter = axis.get_major_formatter()
    if not isinstance(formatter, ScalarFormatter):
        return
    axis.set_major_locator(FixedLocator(ticks))
    numbers = formatter.format_ticks(list(ticks))
    # Numbers with a common factor, such as 1e−12, are rare and left to Matplotlib.
    if not ticks or formatter.get_offset():
        return
    _replace_ticks(axis, ticks, numbers)
    numbers_pt = SMALL_PT if isinstance(axis, XAxis) else widest_tick_mm(axis) / MM_PER_PT
    label, middle = axis.label, sum(axis.get_view_interval()) / 2
    add_label(
        axis.axes.figure,
        *_place(axis, middle),
        label.get_text(),
        color=label.get_color(),
        ha="center",
        va=label.get_verticalalignment(),
        rotation=label.get_rotation(),
        rotation_mode="anchor",
        transform=_beside(axis, TICK_PT + TICK_PAD_PT + numbers_pt + axis.labelpad)[0],
    )


def draw_names(axis: XAxis, names: Sequence[str], rotation: float) -> None:
    """Name the positions 0, 1, ..., which must be in view."""
    ticks = range(len(names))
    # Only Matplotlib knows how far below the names a label belongs.
    if axis.get_label_text():
        axis.set_ticks(ticks, names, rotation=rotation)
        return
    axis.set_major_locator(FixedLocator(ticks))
    axis.set_major_formatter(FixedFormatter(names))
    _replace_ticks(axis, ticks, names, rotation)


def _replace_ticks(
    axis: Axis, ticks: Sequence[float], texts: Sequence[str], rotation: float = 0
) -> None:
    """Hide the axis, which still tells its ticks and its label, and draw the ticks in its place."""
    axis.set_visible(False)
    figure, places = axis.axes.figure, [_place(axis, tick) for tick in ticks]
    length_pt = axis.get_tick_params().get("length", TICK_PT)
    marks = Line2D(
        *zip(*places, strict=True),
        linestyle="",
        color="black",
        markersize=length_pt,
        markeredgewidth=AXIS_LINE_PT,
    )
    marks.set(
        marker=TICKDOWN if isinstance(axis, XAxis) else TICKLEFT, transform=_beside(axis, 0)[0]
    )
    figure.add_artist(marks)
    transform, va, ha = _beside(axis, length_pt + TICK_PAD_PT)
    style: dict[str, Any] = {
        "size": SMALL_PT,
        "color": "black",
        "va": va,
        "ha": ha,
        "rotation": rotation,
    }
    for place, text in zip(places, texts, strict=True):
        add_label(figure, *place, text, transform=transform, **style)


def _place(axis: Axis, value: float) -> tuple[float, float]:
    return (value, 0) if isinstance(axis, XAxis) else (0, value)


def _beside(axis: Axis, away_pt: float) -> tuple[Transform, str, str]:
    """The transform for a `_place` so far outside the axes, and the alignments of a text there."""
    if isinstance(axis, XAxis):
        return axis.axes.get_xaxis_text1_transform(away_pt)
    return axis.axes.get_yaxis_text1_transform(away_pt)
