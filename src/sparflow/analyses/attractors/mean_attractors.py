"""The cohort's mean attractor in each epoch, and its difference from the first epoch."""

from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from sparflow.analyses.attractors.means import (
    CELL,
    COLOUR_NOTE,
    cropped,
    end_of_scale,
    pooled,
    summed_densities,
)
from sparflow.analyses.results import Results
from sparflow.arrays import Floats
from sparflow.errors import counted
from sparflow.render.figures.colours import density_colours
from sparflow.render.figures.density import draw_cells, draw_colour_scale
from sparflow.render.figures.model import FigurePlan, Panel

_MAX_COLUMNS = 4
_CAPTION = (
    "The mean density of the n subjects who have an attractor in every epoch, each with the same "
    "weight. v and w are divided by the subject's size: the root mean square radius of its "
    "attractor, averaged over its epochs. So differences of size between subjects are removed, "
    "and those between epochs remain. Attractors are neither turned nor shifted. "
    f"A cell's side is {CELL:g} sizes. {COLOUR_NOTE}"
)
_DIFFERENCES = (
    " In a difference, red cells hold more points than in the first epoch and blue cells fewer. "
    "Its colours are stretched to the differences, however small, and no cell is tested."
)


def mean_attractor_figures(results: Results) -> Iterator[FigurePlan]:
    if "epoch_features" not in results.tables:
        return
    for signal, groups in summed_densities(results).items():
        whole = pooled(groups.values())
        panels = [Panel(signal, "No subject has an attractor in every epoch.")]
        if n := whole.n:
            panels = _panels(100 * cropped(whole.total / n), results.epochs, signal, n)
        yield FigurePlan(
            f"attractors_{results.file_stem(signal)}",
            f"Mean attractor of {signal} by epoch",
            _CAPTION + (_DIFFERENCES if len(results.epochs) > 1 else ""),
            panels,
            min(max(len(results.epochs), 2), _MAX_COLUMNS),
        )


def _panels(percent: Floats, epochs: list[str], signal: str, n: int) -> list[Panel]:
    def panel(title: str, cells: Floats, colours: ScalarMappable) -> Panel:
        draw = partial(_draw, cells=cells, colours=colours)
        subtitle = f"{signal}, {counted(n, 'subject')}"
        return Panel(title, draw, subtitle, "v / size", "w / size", is_square=True)

    differences = percent[1:] - percent[0]
    largest = end_of_scale(differences)
    levels = density_colours(end_of_scale(percent))
    changes = ScalarMappable(Normalize(-largest, largest), "RdBu_r")

    def draw_scales(ax: Axes) -> None:
        ax.set(xticks=[], yticks=[], frame_on=False)
        draw_colour_scale(ax, levels, 0.88, 0.07, "Points in the cell (%)")
        if len(differences):
            draw_colour_scale(ax, changes, 0.35, 0.07, "Difference\n(percentage points)")

    return [
        *(panel(epoch, cells, levels) for epoch, cells in zip(epochs, percent, strict=True)),
        Panel("Colour scales", draw_scales, is_square=True),
        *(
            panel(f"{epoch} − {epochs[0]}", cells, changes)
            for epoch, cells in zip(epochs[1:], differences, strict=True)
        ),
    ]


def _draw(ax: Axes, cells: Floats, colours: ScalarMappable) -> None:
    reach = CELL * len(cells) / 2
    draw_cells(ax, cells, (-reach, reach, -reach, reach), colours)
