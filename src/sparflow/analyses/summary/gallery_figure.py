"""The mean attractors side by side, as a figure for a journal."""

import math
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable

from sparflow.analyses.attractors.means import CELL, COLOUR_NOTE
from sparflow.analyses.results import Results
from sparflow.analyses.summary.gallery import Gallery, scale_note
from sparflow.analyses.summary.sheet import MARGIN_MM, sheet_plan, write
from sparflow.render.figures.colours import density_colours
from sparflow.render.figures.density import draw_cells, draw_colour_bar
from sparflow.render.figures.model import FigurePlan
from sparflow.render.figures.style import (
    DOUBLE_COLUMN_MM,
    FONT_PT,
    LINE_MM,
    SINGLE_COLUMN_MM,
    height_mm,
    wrapped,
)
from sparflow.render.wording import listed_names

_MAX_COLUMNS = 5
_GAP_MM = 1.5
_KEY_MM = 17.0
_BAR_MM = 2.5, 28.0
_LARGEST_MM = 50.0
# The pictures of all rows together must leave room on a page for their names.
_PICTURES_MM = 165.0


def gallery_figure(results: Results, gallery: Gallery) -> FigurePlan:
    longest = max(len(strip.tiles) for strip in gallery.strips)
    columns = math.ceil(longest / math.ceil(longest / _MAX_COLUMNS))
    rows = sum(math.ceil(len(strip.tiles) / columns) for strip in gallery.strips)
    width_mm = DOUBLE_COLUMN_MM if columns > 2 else SINGLE_COLUMN_MM
    room_mm = (width_mm - 2 * MARGIN_MM - _KEY_MM) / columns - _GAP_MM
    side_mm = min(room_mm, _LARGEST_MM, _PICTURES_MM / rows)
    absent = f" No subject qualifies in {listed_names(gallery.absent)}." if gallery.absent else ""
    caption = (
        f"{scale_note(results)} A subject's size is the root mean square radius of its attractor"
        f"{', averaged over its epochs' * (len(results.epochs) > 1)}; the white bar is one size "
        "long. v runs to the right and w upwards, from zero at the centre. Colour gives the share "
        f"of points in a cell of {CELL:g} × {CELL:g} sizes, on a square-root scale. "
        f"{COLOUR_NOTE}{absent}"
    )
    draw = partial(_draw, gallery=gallery, columns=columns, side_mm=side_mm)
    return sheet_plan("summary_attractors", gallery.title, caption, draw, width_mm)


def _draw(ax: Axes, gallery: Gallery, columns: int, side_mm: float) -> float:
    colours, step_mm = density_colours(gallery.highest), side_mm + _GAP_MM
    y, tops = MARGIN_MM, []
    for strip in gallery.strips:
        title = wrapped(strip.title, columns * step_mm, weight="bold")
        write(ax, MARGIN_MM, y, title, size=FONT_PT, weight="bold")
        y += height_mm(title) + _GAP_MM / 2
        for start in range(0, len(strip.tiles), columns):
            tiles = strip.tiles[start : start + columns]
            names = [wrapped(name, side_mm) for name, _ in tiles]
            y += max(map(height_mm, names)) + _GAP_MM / 2
            tops.append(y)
            for column, (name, (_, cells)) in enumerate(zip(names, tiles, strict=True)):
                x = MARGIN_MM + column * step_mm
                write(ax, x, y - _GAP_MM / 2, name, size=FONT_PT, va="bottom")
                draw_cells(ax, cells, (x, x + side_mm, y + side_mm, y), colours)
                bar = x + _GAP_MM + np.array([0, side_mm / gallery.side])
                ax.plot(bar, [y + side_mm - _GAP_MM] * 2, color="white", solid_capstyle="butt")
            y += step_mm
        y += _GAP_MM / 2
    _draw_key(ax, colours, MARGIN_MM + columns * step_mm + _GAP_MM, tops[0])
    return max(y - _GAP_MM, tops[0] + _BAR_MM[1])


def _draw_key(ax: Axes, colours: ScalarMappable, x: float, y: float) -> None:
    (width, height), highest = _BAR_MM, colours.get_clim()[1]
    bar = ax.inset_axes((x, y, width, height), transform=ax.transData)
    ticks = [0, *(float(f"{share * highest:.1g}") for share in (0.1, 0.35, 0.75))]
    key = draw_colour_bar(bar, colours, ticks=ticks, format="%g")
    key.set_label("Points in the cell (%)", labelpad=LINE_MM)
