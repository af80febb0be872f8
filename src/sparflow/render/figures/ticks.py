"""Settles a panel's ticks and axis labels once. Matplotlib would find them anew for each format."""

from collections.abc import Sequence

from matplotlib.axis import Axis
from matplotlib.ticker import FixedFormatter, FixedLocator
from matplotlib.transforms import offset_copy

from sparflow.render.figures.style import MM_PER_PT, SMALL_PT, TICK_PAD_PT, TICK_PT, width_mm

# As in Matplotlib, a tick may miss the end of its axis by this share of the axis's length.
_ROUNDING = 1e-10


def widest_tick_mm(axis: Axis) -> float:
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return max((width_mm(label, SMALL_PT) for label in labels), default=0)


def ticks_in_view(axis: Axis) -> list[float]:
    low, high = sorted(axis.get_view_interval())
    slack = _ROUNDING * (high - low)
    return [tick for tick in axis.get_majorticklocs() if low - slack <= tick <= high + slack]


def fix_numbers(axis: Axis, ticks: Sequence[float]) -> None:
    formatter = axis.get_major_formatter()
    numbers = FixedFormatter(formatter.format_ticks(list(ticks)))
    numbers.set_offset_string(formatter.get_offset())
    axis.set_major_locator(FixedLocator(ticks))
    axis.set_major_formatter(numbers)
    # A factor such as 1e−12 is rare, and Matplotlib places it by the numbers' boxes.
    if ticks and not numbers.get_offset():
        _place_label(axis)


def _place_label(axis: Axis) -> None:
    """Put the label where Matplotlib would, without its measuring each number twice more."""
    for tick in axis.get_major_ticks():
        tick.label1.set_in_layout(False)
    is_x = axis is axis.axes.xaxis
    numbers_pt = SMALL_PT if is_x else widest_tick_mm(axis) / MM_PER_PT
    away_pt = TICK_PT + TICK_PAD_PT + numbers_pt + axis.labelpad
    place, shift_pt = ((0.5, 0), (0, -away_pt)) if is_x else ((0, 0.5), (-away_pt, 0))
    figure = axis.get_figure(root=True)
    axis.set_label_coords(*place, offset_copy(axis.axes.transAxes, figure, *shift_pt, "points"))
