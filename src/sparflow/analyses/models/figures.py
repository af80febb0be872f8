"""A forest plot of the main features, adjusted beside unadjusted."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from sparflow.analyses.models.plan import ADJUSTED, UNADJUSTED
from sparflow.analyses.models.shown import (
    RELATIVE_NOTE,
    Fit,
    adjustment_note,
    covariate_list,
    covariates_of,
    estimate_of,
    fits_of,
    is_slope,
    omitted_note,
    shown_contrasts,
    term_label,
)
from sparflow.analyses.results import Results
from sparflow.features.feature import Feature
from sparflow.render.figures.model import BLUE, GREY, FigurePlan, Panel
from sparflow.render.figures.style import SMALL_PT, wrapped
from sparflow.render.wording import count_range, with_unit

_COLUMNS, _ROWS = 2, 5
_LABEL_MM = 65.0
# How many lines of text a panel is high. A pair of intervals takes one.
_LINES = 8
_MARKS = {UNADJUSTED: (GREY, "white"), ADJUSTED: (BLUE, BLUE)}
_SHIFT = 0.2

Line = tuple[str, Fit]


def figures(results: Results) -> Iterator[FigurePlan]:
    caption = "Estimates with 95% confidence intervals, not adjusted for multiplicity."
    if covariates := covariates_of(results):
        caption += (
            f" Open grey: unadjusted. Filled blue: from the model with {covariate_list(covariates)}"
            f". {adjustment_note(results)} The table has further terms, such as slopes."
        )
    for signal in results.signals:
        lines, features = _lines(results, signal), results.main_features(signal)
        if any(estimate_of(row).has_interval for _, fit in lines for row in fit.models.values()):
            is_scaled = any(results.is_scaled(feature, signal) for feature in features)
            yield FigurePlan(
                f"models_{results.file_stem(signal)}",
                f"Contrasts of the features of {signal}",
                f"{caption} {RELATIVE_NOTE}" if is_scaled else caption,
                [panel for feature in features for panel in _panels(results, feature, lines)],
                _COLUMNS,
                _ROWS,
            )


def _lines(results: Results, signal: str) -> list[Line]:
    """Mean changes and differences. A slope has another unit, so it is drawn only in their lack."""
    differences: list[Line] = []
    slopes: list[Line] = []
    for contrast in shown_contrasts(results):
        for term, fits in fits_of(results, signal, contrast).items():
            if term.covariate or contrast.is_change:
                name = term_label(results, term, fits[0], contrast).removeprefix("difference by ")
                label = f"{contrast.label}: {name}"
                lines = slopes if is_slope(term) else differences
                lines += [(wrapped(label, _LABEL_MM, SMALL_PT), fit) for fit in fits]
    return differences or slopes


def _panels(results: Results, feature: Feature, every: list[Line]) -> Iterator[Panel]:
    lines = [(label, fit) for label, fit in every if fit.feature == feature]
    if not any(estimate_of(row).has_interval for _, fit in lines for row in fit.models.values()):
        yield Panel(feature.label, "No estimate. The table gives the reason.")
        return
    room = max(_LINES // max(_height(label) for label, _ in lines), 1)
    even = math.ceil(len(lines) / math.ceil(len(lines) / room))
    for start in range(0, len(lines), even):
        own = lines[start : start + even]
        sizes, models = count_range(fit.last["n"] for _, fit in own), own[0][1].models
        yield Panel(
            feature.label,
            partial(_draw, lines=own),
            statistics=f"n = {sizes}. {omitted_note(results, feature)}".strip(),
            x_label=with_unit("Estimate", own[0][1].unit),
            legend=[(model, _MARKS[model][0]) for model in models if len(models) > 1],
        )


def _height(label: str) -> int:
    return len(label.splitlines()) + 1


def _draw(ax: Axes, lines: list[Line]) -> None:
    ax.axvline(0, color=GREY, linewidth=0.5, linestyle=":")
    paper = {"facecolor": "white", "linewidth": 0, "pad": 0}
    marks: dict[str, list[tuple[float, ...]]] = {}
    top = 0
    for label, fit in lines:
        place = ax.get_yaxis_transform()
        ax.text(0, top, label, size=SMALL_PT, va="top", transform=place, bbox=paper)
        top += _height(label)
        for model, row in fit.models.items():
            estimate = estimate_of(row)
            y = top - 0.75 + (_SHIFT if model == ADJUSTED else -_SHIFT) * (len(fit.models) - 1)
            marks.setdefault(model, []).append((y, estimate.value, estimate.low, estimate.high))
    for model, own in marks.items():
        (heights, values, *ends), (colour, face) = np.transpose(own), _MARKS[model]
        # A NaN after each interval breaks the line.
        intervals = np.column_stack([*ends, np.full(len(own), np.nan)])
        ax.plot(intervals.ravel(), heights.repeat(3), color=colour)
        ax.plot(values, heights, "o", color=colour, markerfacecolor=face, markersize=3)
    ax.set(yticks=[], ylim=(top + 0.2, 0))
    ax.spines["left"].set_visible(False)
