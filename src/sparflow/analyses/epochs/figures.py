"""Boxplots by epoch, with each subject's points and significance brackets."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from sparflow.analyses.comparisons.wording import posthoc_description
from sparflow.analyses.epochs.outcomes import (
    EFFECT_CAPTION,
    full_outcome,
    pair_p,
    short_outcome,
    why_no_values,
)
from sparflow.analyses.figure_pages import (
    by_signal,
    sample_of,
    shared_pages,
    signal_legend,
    signals_by_unit,
)
from sparflow.analyses.results import Results
from sparflow.features.feature import Feature
from sparflow.render.figures.boxes import (
    BOX_CAPTION,
    Bracket,
    dodged,
    draw_boxes,
    draw_brackets,
    draw_dots,
    draw_light_boxes,
    headroom_mm,
    ink_for,
    jitter,
    stack_brackets,
    star_key,
)
from sparflow.render.figures.layout import columns_for
from sparflow.render.figures.model import GREY, PAGE_ROWS, FigurePlan, Panel
from sparflow.render.figures.points import Sample, note_points
from sparflow.render.wording import with_unit

_PRIMARY_COLUMNS = 2
_Boxes = Callable[[Axes, np.ndarray, np.ndarray, str, float], None]


def figures(results: Results) -> Iterator[FigurePlan]:
    columns = columns_for(results.epochs)
    for feature in results.primary:
        signals = results.signals_with(feature)
        panels = [_own_panel(results, signal, feature) for signal in signals]
        has_open = any(_lacks_epochs(results.epoch_values(s, feature)) for s in signals)
        tests = (results.row("epoch_tests", signal, feature.name) for signal in signals)
        is_tested = any(math.isfinite(test.get("p", math.nan)) for test in tests)
        yield FigurePlan(
            f"boxplot_{feature.name}",
            f"{feature.label} by epoch",
            _caption(results, "Lines", has_open) + f" {EFFECT_CAPTION}" * is_tested,
            panels,
            min(columns, _PRIMARY_COLUMNS),
        )
    lines = "In a panel of one signal, lines" if len(results.signals) > 1 else "Lines"
    caption = _caption(results, lines, has_open=True)
    for page in shared_pages(results, partial(_shared_panels, results), PAGE_ROWS * columns):
        title = f"{page.label}, by epoch"
        yield FigurePlan(f"boxplots_{page.name}", title, caption, page.panels, columns)


def _lacks_epochs(values: pd.DataFrame) -> bool:
    """Whether a subject has a value in some epochs but not in all."""
    return bool(values.dropna(how="all").isna().any(axis=None))


def _caption(results: Results, lines: str, has_open: bool) -> str:
    if len(results.epochs) == 1:
        return BOX_CAPTION
    text = f"{BOX_CAPTION} {lines} join a subject's values."
    if has_open:
        text += " Open points are subjects who lack an epoch; boxes, n and tests leave them out."
    key, unadjusted = star_key(results.alpha), "not adjusted for the number of features"
    if len(results.epochs) == 2:
        test = "Wilcoxon's signed-rank test"
        return f"{text} Brackets ({key}) and p-values are from {test}, {unadjusted}."
    return (
        f"{text} Brackets are from {posthoc_description(results)}: {key}. The p-values that "
        f"follow are from Friedman's test, {unadjusted}."
    )


def _samples(results: Results, signal: str, feature: Feature, values: pd.DataFrame) -> list[Sample]:
    return [sample_of(results, signal, feature, values[epoch], epoch) for epoch in results.epochs]


def _own_panel(results: Results, signal: str, feature: Feature) -> Panel:
    values = results.epoch_values(signal, feature)
    if not values.notna().any(axis=None):
        return Panel(signal, _no_values(results, signal, feature))
    # Signals side by side share a scale, unless each has its own unit.
    beside = [] if feature.depends_on_amplitude else results.signals_with(feature)
    scale = pd.concat([values, *(results.epoch_values(other, feature) for other in beside)])
    brackets = _brackets(results, signal, feature)
    return Panel(
        signal,
        partial(
            _draw,
            series=[(_samples(results, signal, feature, values), results.colour(signal))],
            boxes=draw_boxes,
            brackets=brackets,
            span=(scale.min(axis=None), scale.max(axis=None)),
        ),
        y_label=with_unit(feature.label, results.unit(feature, signal)),
        categories=results.epochs,
        headroom_mm=headroom_mm(brackets),
        statistics=f"{signal}: {full_outcome(results, signal, feature, n=len(values.dropna()))}",
    )


def _shared_panels(results: Results, feature: Feature) -> list[Panel]:
    units = signals_by_unit(results, feature, results.signals)
    return [_shared_panel(results, signals, feature, unit) for unit, signals in units.items()]


def _shared_panel(results: Results, signals: list[str], feature: Feature, unit: str) -> Panel:
    values = {signal: results.epoch_values(signal, feature) for signal in signals}
    shown = [signal for signal in signals if values[signal].notna().any(axis=None)]
    legend = signal_legend(results, signals)
    if not shown:
        return Panel(feature.label, _no_values(results, signals[0], feature), legend=legend)
    brackets: list[Bracket] = []
    for signal, (shift, _) in zip(shown, dodged(len(shown)), strict=True):
        below = max((bracket.level + 1 for bracket in brackets), default=0)
        colour = results.colour(signal)
        brackets += [
            replace(
                b, left=b.left + shift, right=b.right + shift, level=b.level + below, colour=colour
            )
            for b in _brackets(results, signal, feature)
        ]
    series = [(_samples(results, s, feature, values[s]), results.colour(s)) for s in shown]
    outcomes = dict.fromkeys(signals, "no values")
    outcomes |= {s: short_outcome(results, s, feature, len(values[s].dropna())) for s in shown}
    return Panel(
        feature.label,
        partial(_draw, series=series, boxes=draw_light_boxes, brackets=brackets),
        y_label=with_unit(feature.label, unit),
        categories=results.epochs,
        headroom_mm=headroom_mm(brackets),
        legend=legend,
        statistics=by_signal(results, outcomes),
    )


def _no_values(results: Results, signal: str, feature: Feature) -> str:
    return f"{feature.label} has no values: {why_no_values(results, signal, feature)}."


def _brackets(results: Results, signal: str, feature: Feature) -> list[Bracket]:
    p_values = {
        (a, b): pair_p(results, signal, feature, first, second)
        for (a, first), (b, second) in combinations(enumerate(results.epochs), 2)
    }
    return stack_brackets(p_values, results.alpha)


def _draw(
    ax: Axes,
    series: Sequence[tuple[list[Sample], str]],
    boxes: _Boxes,
    brackets: Sequence[Bracket],
    span: Sequence[float] = (),
) -> None:
    for (samples, colour), (shift, share) in zip(series, dodged(len(series)), strict=True):
        _draw_signal(ax, boxes, samples, colour, shift, share)
    ax.update_datalim([(0, limit) for limit in span])
    ax.autoscale_view()
    draw_brackets(ax, brackets)


def _draw_signal(
    ax: Axes, boxes: _Boxes, samples: list[Sample], colour: str, shift: float, share: float
) -> None:
    y = np.column_stack([sample.values for sample in samples])
    positions = np.broadcast_to(np.arange(y.shape[1]) + shift, y.shape)
    x = positions + share * jitter(len(y))[:, None]
    is_complete = ~np.isnan(y).any(axis=1)
    ink = ink_for(len(y))
    size = 7 * ink * share
    for sample, own_x in zip(samples, x.T, strict=True):
        note_points(ax, sample, own_x)

    if is_complete.any():
        boxes(ax, positions[is_complete].ravel(), y[is_complete].ravel(), colour, share)
        if share == 1:  # Otherwise the lines would cross the other signal's boxes.
            paths = list(np.stack([x, y], axis=-1)[is_complete])
            ax.add_collection(LineCollection(paths, colors=GREY, linewidths=0.3, alpha=0.35 * ink))
        draw_dots(ax, x[is_complete], y[is_complete], size, colour)
    if not is_complete.all():
        lone = x[~is_complete], y[~is_complete]
        ax.scatter(*lone, 0.85 * size, facecolors="none", edgecolors=colour, lw=0.4, zorder=2.4)
