"""An attractor's density as coloured cells, and its colour scale."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from sparflow.arrays import Floats
from sparflow.render.figures.style import SMALL_PT, TICK_STEPS


def draw_cells(
    ax: Axes, cells: Floats, extent: Iterable[float], colours: ScalarMappable
) -> AxesImage:
    """Row 0 of `cells` is the lowest."""
    left, right, bottom, top = extent
    image = ax.imshow(
        cells, colours.cmap, interpolation="none", origin="lower", extent=(left, right, bottom, top)
    )
    image.set_norm(colours.norm)
    return image


def draw_colour_bar(ax: Axes, colours: ScalarMappable, **options: Any) -> Colorbar:
    # A copy, since `colours` would hold on to the bar, and so keep its figure in memory.
    return ax.figure.colorbar(ScalarMappable(colours.norm, colours.cmap), cax=ax, **options)


def draw_colour_scale(
    ax: Axes, colours: ScalarMappable, bottom: float, height: float, label: str = ""
) -> None:
    """A bar across the middle of `ax`. `bottom` and `height` are shares of the axes' height."""
    low, high = colours.get_clim()
    steps = MaxNLocator(4, steps=TICK_STEPS).tick_values(low, high)
    last = max(step for step in steps if step <= high)
    # The middle tick shows that a density's scale is not linear.
    ticks = [-last, 0, last] if low < 0 else [0, float(f"{last / 5:.1g}"), last]
    bar = draw_colour_bar(
        ax.inset_axes((0.05, bottom, 0.85, height)),
        colours,
        orientation="horizontal",
        ticks=ticks,
        format=lambda value, _: f"{value:g}".replace("-", "−"),
    )
    bar.set_label(label, size=SMALL_PT, labelpad=1)
