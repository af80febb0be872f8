"""Draws the numbers of an axis, with one line for all their marks.

Matplotlib makes five artists for each tick, and places and measures them anew for each format.
"""

from collections.abc import Sequence

from matplotlib.axis import Axis, XAxis
from matplotlib.lines import Line2D
from matplotlib.markers import TICKDOWN, TICKLEFT
from matplotlib.ticker import FixedLocator, ScalarFormatter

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
    axis.set_tick_params(tick1On=False, label1On=False)
    ax, is_x = axis.axes, isinstance(axis, XAxis)
    beside = ax.get_xaxis_text1_transform if is_x else ax.get_yaxis_text1_transform
    places = [(tick, 0.0) if is_x else (0.0, tick) for tick in ticks]
    marks = Line2D(*zip(*places, strict=True), ls="", color="black", ms=TICK_PT, mew=AXIS_LINE_PT)
    marks.set(marker=TICKDOWN if is_x else TICKLEFT, transform=beside(0)[0])
    ax.figure.add_artist(marks)
    transform, va, ha = beside(TICK_PT + TICK_PAD_PT)
    for (x, y), number in zip(places, numbers, strict=True):
        ax.figure.text(
            x, y, number, size=SMALL_PT, color="black", va=va, ha=ha, transform=transform
        )
    numbers_pt = SMALL_PT if is_x else widest_tick_mm(axis) / MM_PER_PT
    away_pt = TICK_PT + TICK_PAD_PT + numbers_pt + axis.labelpad
    middle = sum(axis.get_view_interval()) / 2
    x, y = (middle, 0) if is_x else (0, middle)
    axis.set_label_coords(x, y, beside(away_pt)[0])
