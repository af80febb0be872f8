"""Settles a panel's ticks and axis labels once. Matplotlib would find them anew for each format."""

from collections.abc import Sequence

from matplotlib.axis import Axis
from matplotlib.ticker import FixedFormatter, FixedLocator

from sparflow.render.figures.style import SMALL_PT, width_mm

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
