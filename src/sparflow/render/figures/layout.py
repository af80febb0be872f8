"""Lays out panels on a grid in millimetres. Matplotlib's layout would draw each figure twice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Transform

from sparflow.render.figures.labels import add_label
from sparflow.render.figures.model import GREY, Panel
from sparflow.render.figures.style import (
    DOUBLE_COLUMN_MM,
    LINE_MM,
    MM_PER_INCH,
    SINGLE_COLUMN_MM,
    SMALL_PT,
    TICK_STEPS,
    height_mm,
    width_mm,
    wrapped,
)
from sparflow.render.figures.ticks import draw_names, draw_numbers, ticks_in_view, widest_tick_mm

_Y_TICK_MM = 9.0
_LEFT_MM = _Y_TICK_MM + 7.0  # The ticks and one line of label.
_RIGHT_MM = 2.5
_GAP_MM = 1.5
_TICK_MM = 2.0
_LETTER_MM = 1.0
_ASPECT = 0.75
_AXES_HEIGHTS_MM = (34.0, 48.0)
_CROWDED_HEIGHT_MM = 22.0
_PAGE_MM = 230.0
_CATEGORY_WIDTHS_MM = (9.0, 20.0)
_UPRIGHT_LABEL_MM = 25.0
_MAX_COLUMNS = 3
_X_TICK_MM = 11.0
_MAX_Y_STEPS = 6
_SQUARE_STEPS = 5
_SPACE_MM = 2.5


def columns_for(categories: Sequence[str]) -> int:
    """How many panels with these names on their x axis fit across a double column."""
    narrowest, widest = _CATEGORY_WIDTHS_MM
    slot_mm = min(max(_longest_word_mm(categories) + _GAP_MM, narrowest), widest)
    panel_mm = _LEFT_MM + len(categories) * slot_mm + _RIGHT_MM
    return min(max(int(DOUBLE_COLUMN_MM / panel_mm), 1), _MAX_COLUMNS)


def draw_panels(panels: Sequence[Panel], columns: int, stamp: str = "") -> Figure:
    """A figure of one or two journal columns, with `stamp` in its corner."""
    is_narrow = len(panels) == 1 and columns > 1
    total_mm = SINGLE_COLUMN_MM if is_narrow else DOUBLE_COLUMN_MM
    columns = 2 if len(panels) == 4 and columns == _MAX_COLUMNS else min(columns, len(panels))
    cell_mm = total_mm / columns
    lowest, highest = _AXES_HEIGHTS_MM
    axes_height = min(max(_ASPECT * (cell_mm - _LEFT_MM - _RIGHT_MM), lowest), highest)
    if len(panels) > 2 * columns:
        axes_height = min(lowest, _height_to_fit_the_page(panels, columns, cell_mm))
    if any(panel.is_square for panel in panels):
        axes_height = min(cell_mm - _LEFT_MM - _RIGHT_MM, highest)
    left_mm = _LEFT_MM + max(
        max(height_mm(wrapped(panel.y_label, axes_height + 2 * _TICK_MM)) - LINE_MM, 0)
        for panel in panels
    )
    axes_width = cell_mm - left_mm - _RIGHT_MM

    fitted = [_fitted(panel, axes_width, axes_height) for panel in panels]
    rows = [fitted[start : start + columns] for start in range(0, len(fitted), columns)]
    heads = [max(_head_mm(panel, axes_width) for panel in row) for row in rows]
    feet = [max(_foot_mm(panel, axes_width) for panel in row) for row in rows]
    top = sum(heads) + len(rows) * axes_height + sum(feet) + height_mm(stamp)

    figure = Figure(figsize=(total_mm / MM_PER_INCH, top / MM_PER_INCH))
    in_mm = Affine2D().scale(1 / total_mm, 1 / top)
    on_page = in_mm + figure.transFigure
    letters = iter(ascii_uppercase)
    for row, head, foot in zip(rows, heads, feet, strict=True):
        for column, panel in enumerate(row):
            x, y = column * cell_mm + left_mm, top - head - axes_height
            (left, bottom), (width, height) = in_mm.transform([(x, y), (axes_width, axes_height)])
            _draw(figure.add_axes((left, bottom, width, height)), panel, axes_width)
            _titles(figure, on_page, panel, x, top - _GAP_MM, axes_width)
            if len(panels) > 1:
                position = (column * cell_mm + _LETTER_MM, top - _GAP_MM)
                add_label(
                    figure,
                    *position,
                    next(letters),
                    size=9,
                    weight="bold",
                    va="top",
                    transform=on_page,
                )
        top -= head + axes_height + foot
    if stamp:
        position = (total_mm - _RIGHT_MM, _LETTER_MM)
        add_label(figure, *position, stamp, ha="right", color=GREY, transform=on_page)
    return figure


def _height_to_fit_the_page(panels: Sequence[Panel], columns: int, cell_mm: float) -> float:
    width = cell_mm - _LEFT_MM - LINE_MM - _RIGHT_MM
    fitted = [_fitted(panel, width, _CROWDED_HEIGHT_MM) for panel in panels]
    text_mm = [
        max(_head_mm(p, width) + _foot_mm(p, width) for p in fitted[start : start + columns])
        for start in range(0, len(panels), columns)
    ]
    return max((_PAGE_MM - sum(text_mm)) / len(text_mm), _CROWDED_HEIGHT_MM)


def _longest_word_mm(names: Sequence[str]) -> float:
    return max((width_mm(word, SMALL_PT) for name in names for word in name.split()), default=0)


def _slot_mm(panel: Panel, axes_width: float) -> float:
    return axes_width / max(len(panel.categories), 1) - _GAP_MM / 2


def _has_upright_names(panel: Panel, axes_width: float) -> bool:
    return _longest_word_mm(panel.categories) > _slot_mm(panel, axes_width)


def _fitted(panel: Panel, axes_width: float, axes_height: float) -> Panel:
    """The panel with its text broken into lines."""
    is_upright = _has_upright_names(panel, axes_width)
    name_mm = _UPRIGHT_LABEL_MM if is_upright else _slot_mm(panel, axes_width)
    return replace(
        panel,
        title=wrapped(panel.title, axes_width, weight="bold"),
        subtitle=wrapped(panel.subtitle, axes_width + _GAP_MM, SMALL_PT),
        x_label=wrapped(panel.x_label, axes_width),
        y_label=wrapped(panel.y_label, axes_height + 2 * _TICK_MM),
        categories=[wrapped(name, name_mm, SMALL_PT) for name in panel.categories],
    )


def _head_mm(panel: Panel, axes_width: float) -> float:
    entries = legend_entries(panel.legend, axes_width)
    legend_mm = max((entry.down_mm + height_mm(entry.text) for entry in entries), default=0)
    titles_mm = height_mm(panel.title) + height_mm(panel.subtitle)
    return 2 * _GAP_MM + titles_mm + legend_mm + panel.headroom_mm


def _foot_mm(panel: Panel, axes_width: float) -> float:
    if _has_upright_names(panel, axes_width):
        lines = (line for name in panel.categories for line in name.splitlines())
        ticks_mm = max(width_mm(line, SMALL_PT) for line in lines)
    else:
        ticks_mm = max((height_mm(name) for name in panel.categories), default=LINE_MM)
    return _TICK_MM + ticks_mm + height_mm(panel.x_label) + _GAP_MM


def _titles(
    figure: Figure, on_page: Transform, panel: Panel, x_mm: float, top_mm: float, axes_width: float
) -> None:
    add_label(figure, x_mm, top_mm, panel.title, weight="bold", va="top", transform=on_page)
    below_mm = top_mm - height_mm(panel.title)
    add_label(figure, x_mm, below_mm, panel.subtitle, size=SMALL_PT, va="top", transform=on_page)
    below_mm -= height_mm(panel.subtitle)
    for entry in legend_entries(panel.legend, axes_width):
        position = x_mm + entry.right_mm, below_mm - entry.down_mm
        add_label(
            figure,
            *position,
            entry.text,
            size=SMALL_PT,
            color=entry.colour,
            va="top",
            transform=on_page,
        )


def _draw(ax: Axes, panel: Panel, axes_width: float) -> None:
    if isinstance(panel.content, str):
        ax.set(xticks=[], yticks=[], facecolor="#F4F4F4")
        ax.spines[:].set_visible(False)
        reason = wrapped(panel.content, axes_width - 2 * _TICK_MM)
        ax.text(0.5, 0.5, reason, ha="center", va="center", color=GREY)
        return
    ax.xaxis.set_major_locator(MaxNLocator(int(axes_width / _X_TICK_MM), steps=TICK_STEPS))
    ax.yaxis.set_major_locator(MaxNLocator(_MAX_Y_STEPS, steps=TICK_STEPS))
    if panel.is_square:
        ax.set_box_aspect(1)
        ax.set_anchor("SW")
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator(_SQUARE_STEPS, steps=TICK_STEPS))
    # Set first, since seaborn otherwise makes ticks of its own, to see whether to label them.
    ax.set_xlabel(panel.x_label)
    ax.set_ylabel(panel.y_label)
    panel.content(ax)
    rotation = 90 if _has_upright_names(panel, axes_width) else 0
    axes_width = _make_room_for_y_ticks(ax, axes_width)
    draw_numbers(ax.yaxis, ticks_in_view(ax.yaxis))
    if count := len(panel.categories):
        ax.set_xlim(-0.5, count - 0.5)
        draw_names(ax.xaxis, panel.categories, rotation)
    else:
        _fit_x_ticks(ax, axes_width)


def _make_room_for_y_ticks(ax: Axes, axes_width: float) -> float:
    """Narrow the axes when long numbers would push the label out. Returns their new width."""
    excess_mm = min(max(widest_tick_mm(ax.yaxis) - _Y_TICK_MM, 0), axes_width / 2)
    box = ax.get_position()
    shift = box.width * excess_mm / axes_width
    ax.set_position((box.x0 + shift, box.y0, box.width - shift, box.height))
    return axes_width - excess_mm


def _fit_x_ticks(ax: Axes, axes_width: float) -> None:
    """Keep the ticks whose numbers neither touch each other nor leave the panel."""
    left, right = ax.get_xlim()
    per_mm = (right - left) / axes_width
    label_mm = widest_tick_mm(ax.xaxis)
    last = right - max(label_mm / 2 - _RIGHT_MM, 0) * per_mm
    kept: list[float] = []
    for tick in ax.get_xticks():
        if left <= tick <= last and (not kept or tick - kept[-1] > (label_mm + _GAP_MM) * per_mm):
            kept.append(tick)
    draw_numbers(ax.xaxis, kept)


@dataclass(frozen=True)
class _LegendEntry:
    text: str
    colour: str
    right_mm: float
    down_mm: float


def legend_entries(legend: Sequence[tuple[str, str]], room_mm: float) -> list[_LegendEntry]:
    entries = []
    right_mm = down_mm = bottom_mm = 0.0
    for name, colour in legend:
        text = wrapped(f"■ {name}", room_mm, SMALL_PT)
        text_mm = max(width_mm(line, SMALL_PT) for line in text.splitlines())
        if right_mm + text_mm > room_mm:
            right_mm, down_mm = 0, bottom_mm
        entries.append(_LegendEntry(text, colour, right_mm, down_mm))
        right_mm += text_mm + _SPACE_MM
        bottom_mm = max(bottom_mm, down_mm + height_mm(text))
    return entries
