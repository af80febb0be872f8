"""A figure as one sheet that is measured in millimetres, for what no grid of panels can hold."""

from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes

from sparflow.render.figures.labels import add_label
from sparflow.render.figures.model import FigurePlan, Panel
from sparflow.render.figures.style import DOUBLE_COLUMN_MM, MM_PER_INCH, SMALL_PT

MARGIN_MM = 2.0
# The stamp of simulated data keeps its share of the height, and must stay within the foot.
_FOOT_MM, _FOOT_SHARE, _LEAST_HEIGHT_MM = 3.0, 0.017, 40.0


def sheet_plan(
    name: str,
    title: str,
    caption: str,
    draw: Callable[[Axes], float],
    width_mm: float = DOUBLE_COLUMN_MM,
) -> FigurePlan:
    """`draw` counts millimetres from the top left corner, and returns how far down it drew."""

    def content(ax: Axes) -> None:
        ax.set(xticks=[], yticks=[], frame_on=False, position=(0, 0, 1, 1))
        height_mm = max((1 + _FOOT_SHARE) * draw(ax) + _FOOT_MM, _LEAST_HEIGHT_MM)
        ax.set(xlim=(0, width_mm), ylim=(height_mm, 0), aspect="auto")
        if figure := ax.get_figure(root=True):
            figure.set_size_inches(width_mm / MM_PER_INCH, height_mm / MM_PER_INCH)

    return FigurePlan(name, title, caption, [Panel("", content)], columns=1)


def write(ax: Axes, x_mm: float, y_mm: float, text: str, **style: Any) -> None:
    add_label(ax, x_mm, y_mm, text, **{"size": SMALL_PT, "va": "top"} | style)
