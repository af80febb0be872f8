"""Lines over time: the axis with its shaded epochs, and the thinning of long series."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from sparflow.arrays import Floats, Ints
from sparflow.render.figures.labels import add_label
from sparflow.render.figures.model import GREY, Panel
from sparflow.render.figures.style import LINE_MM, MM_PER_INCH, SMALL_PT, series_colours, width_mm

_UNITS_S = {"h": 3600, "min": 60, "s": 1}
# The axis uses the largest unit of which it spans at least this many.
_MIN_UNITS = 3
_SHADE = "#EEEEEE"
_NAME_SPACE_MM = 1.0
# Long series are thinned to this many columns, each narrower than a line even at full page width.
_PRINTED_COLUMNS = 800


@dataclass(frozen=True)
class Timeline:
    """A time axis with its epochs. If each epoch has its own file, the files lie end to end."""

    offsets_s: dict[str, float]
    """Where each recording starts on the axis."""
    end_s: float
    epochs: list[tuple[int, str, float, float]]
    """Number, name, start and end in seconds on the axis."""

    @classmethod
    def of(cls, epoch_times: Mapping[str, tuple[float, float]], windows: pd.DataFrame) -> Self:
        """The axis that holds `windows`, which have a `recording` and an `end_s`.

        `epoch_times` has the start and the duration of each epoch.
        """
        ends = windows.groupby("recording")["end_s"].max()
        offsets, epochs, position = {}, [], 0.0
        for recording in (name for name in ("", *epoch_times) if name in ends):
            offsets[recording] = position
            end = position + ends[recording]
            for number, (name, (start_s, duration_s)) in enumerate(epoch_times.items(), 1):
                start = position + start_s
                if recording in {"", name} and start < end:
                    epochs.append((number, name, start, min(start + duration_s, end)))
            position = end
        return cls(offsets, position, epochs)

    @property
    def unit(self) -> str:
        return next((u for u, s in _UNITS_S.items() if self.end_s >= _MIN_UNITS * s), "s")

    @property
    def label(self) -> str:
        joined = ", end to end" if len(self.offsets_s) > 1 else ""
        return f"Time{joined} ({self.unit})"

    @property
    def headroom_mm(self) -> float:
        return LINE_MM if self.epochs else 0

    @property
    def caption(self) -> str:
        names = dict.fromkeys(f"{number}, {name}" for number, name, _, _ in sorted(self.epochs))
        text = "A window is drawn at its middle."
        if names:
            text += f" Epochs are shaded: {'; '.join(names)}."
        if len(self.offsets_s) > 1:
            text += " Dotted lines separate the recordings; the time between them is not shown."
        return text

    def line(self, windows: pd.DataFrame, *columns: str) -> tuple[np.ndarray, ...]:
        """x and the `columns` of `windows`, with NaN between recordings."""
        offset_s = windows["recording"].map(self.offsets_s).to_numpy(float)
        middle_s = offset_s + (windows["start_s"] + windows["end_s"]).to_numpy(float) / 2
        order = np.argsort(middle_s)
        breaks = np.flatnonzero(np.diff(offset_s[order])) + 1
        series = [middle_s / _UNITS_S[self.unit], *(windows[c].to_numpy(float) for c in columns)]
        return tuple(np.insert(values[order], breaks, np.nan) for values in series)

    def draw(self, ax: Axes) -> None:
        unit_s = _UNITS_S[self.unit]
        ax.set_xlim(0, self.end_s / unit_s)
        for offset_s in list(self.offsets_s.values())[1:]:
            ax.axvline(offset_s / unit_s, color=GREY, linewidth=0.5, linestyle=":")
        spans = [(start / self.end_s, end / self.end_s) for _, _, start, end in self.epochs]
        bands = [[(a, 0), (a, 1), (b, 1), (b, 0)] for a, b in spans]
        # White edges separate epochs that touch.
        shading = PolyCollection(bands, fc=_SHADE, ec="white", lw=1, zorder=0)
        shading.set_transform(ax.transAxes)
        ax.add_collection(shading, autolim=False)
        axes_mm = ax.bbox.width / ax.figure.dpi * MM_PER_INCH
        middles = [(a + b) / 2 for a, b in spans]
        names = [name for _, name, _, _ in self.epochs]
        numbers = [str(number) for number, _, _, _ in self.epochs]
        for labels in (names, numbers):
            if placed := _placed(labels, middles, axes_mm):
                for left, label in placed:
                    add_label(
                        ax, left, 1.02, label, size=SMALL_PT, color=GREY, transform=ax.transAxes
                    )
                break


def draw_line(ax: Axes, x: np.ndarray, y: np.ndarray, colour: str) -> None:
    """A line, with a dot for each value that has no neighbour to be joined to."""
    shown = visible_points(x, y, y)
    x, y = x[shown], y[shown]
    is_missing = np.isnan(np.pad(y, 1, constant_values=np.nan))
    is_lone = ~is_missing[1:-1] & is_missing[:-2] & is_missing[2:]
    ax.plot(x, y, color=colour)
    if is_lone.any():
        ax.plot(x[is_lone], y[is_lone], ".", color=colour, markersize=2.5)


def _placed(labels: list[str], middles: list[float], axes_mm: float) -> list[tuple[float, str]]:
    """The labels with their left ends as shares of the axes; none if they do not all fit."""
    boxes = []
    for label, middle in zip(labels, middles, strict=True):
        width = width_mm(" ".join(label.split()), SMALL_PT) / axes_mm
        left = min(max(middle - width / 2, 0), 1 - width)
        boxes.append((left, left + width, " ".join(label.split())))
    boxes.sort()
    space = _NAME_SPACE_MM / axes_mm
    collide = any(a[1] + space > b[0] for a, b in pairwise(boxes))
    return [] if collide or any(box[0] < 0 for box in boxes) else [(a, s) for a, _, s in boxes]


def trace_panel(
    timeline: Timeline, rows: pd.DataFrame, title: str, y_label: str, names: Mapping[str, str]
) -> Panel:
    """A panel of time series. `names` maps the columns of `rows` to their names in the legend."""
    if not rows[list(names)].notna().any(axis=None):
        return Panel(title, "No window of this subject has a value.")
    colours = series_colours(list(names))

    def draw(ax: Axes) -> None:
        for column, colour in colours.items():
            x, y = timeline.line(rows, column)
            draw_line(ax, x, y, colour)
        timeline.draw(ax)

    return Panel(
        title,
        draw,
        x_label=timeline.label,
        y_label=y_label,
        headroom_mm=timeline.headroom_mm,
        legend=[(name, colours[column]) for column, name in names.items() if name],
    )


def visible_points(x: Floats, low: Floats, high: Floats) -> Ints:
    """Thin a series: the sorted indices of the lowest `low` and highest `high` in each column.

    Columns without a value, and NaNs in `x`, stay gaps. For a line, pass y as `low` and `high`.
    """
    if len(x) <= 2 * _PRINTED_COLUMNS:
        return np.arange(len(x))
    kept = np.isnan(x)
    # The first columns are one point wider than the others, which repeat their last point.
    width, wider = divmod(len(x), _PRINTED_COLUMNS)
    edges = np.arange(_PRINTED_COLUMNS + 1)
    edges = width * edges + np.minimum(edges, wider)
    columns = np.minimum(edges[:-1, None] + np.arange(width + 1), edges[1:, None] - 1)
    is_known = ~np.isnan(low - high)
    for values in (low, -high):
        kept[edges[:-1] + np.where(is_known, values, np.inf)[columns].argmin(axis=1)] = True
    return np.flatnonzero(kept)
