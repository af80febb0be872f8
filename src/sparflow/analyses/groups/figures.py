"""Boxplots of the primary features by group."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from matplotlib.axes import Axes

from sparflow.analyses.comparisons.wording import GROUP_TESTS, untested_reason
from sparflow.analyses.figure_pages import sample_of
from sparflow.analyses.groups.wording import RELATIVE_NOTE, group_test_description, left_out_of
from sparflow.analyses.results import Results
from sparflow.features.feature import Feature
from sparflow.render.figures.boxes import (
    BOX_CAPTION,
    DODGED_WIDTH,
    Bracket,
    dodged,
    draw_brackets,
    draw_samples,
    headroom_mm,
    star_key,
    stars,
)
from sparflow.render.figures.layout import columns_for
from sparflow.render.figures.model import FigurePlan, Panel
from sparflow.render.figures.points import Sample
from sparflow.render.figures.style import series_colours
from sparflow.render.wording import count_range, listed, p_statement, with_unit

# Under a single level of brackets, the default primary features fit on one page.
_ROWS = 5


def figures(results: Results) -> Iterator[FigurePlan]:
    if not results.groups:
        return
    caption, columns = BOX_CAPTION, columns_for(results.groups)
    if not results.epochs:
        caption += " Its value is the median of its windows."
    if len(results.epochs) > 1:
        columns = min(columns_for(results.epochs), 2 if len(results.groups) < 4 else 1)
        caption += (
            f" Brackets compare the groups in that epoch by {group_test_description(results)}: "
            f"{star_key(results.alpha)}. A range of n is over the epochs."
        )
    caption += " No p is adjusted for the number of tests."
    for signal in results.signals:
        features = results.main_features(signal)
        is_scaled = [f for f in features if results.is_scaled(f, signal)]
        if len(results.epochs) < 2:
            features = [f for f in features if f not in is_scaled]
        if features:
            yield FigurePlan(
                f"groups_{results.file_stem(signal)}",
                f"Features of {signal} by group",
                f"{caption} {RELATIVE_NOTE}" if is_scaled else caption,
                [_panel(results, signal, feature) for feature in features],
                columns,
                _ROWS,
            )


def _panel(results: Results, signal: str, feature: Feature) -> Panel:
    title, alpha = f"{feature.label}, {signal}", results.alpha
    contrast, y_label = "level", with_unit(feature.label, results.unit(feature, signal))
    if results.epochs:
        values = results.epoch_values(signal, feature)
    else:
        values = results.window_medians(signal, feature).to_frame("")
    if results.is_scaled(feature, signal):
        first = values.pop(results.epochs[0])
        values = 100 * values.sub(first, axis=0).div(first.where(first > 0), axis=0)
        contrast, y_label = "change", f"Change from {results.epochs[0]} (%)"
    group_of = results.tables["subjects"].set_index("subject")["group"].reindex(values.index)
    by_group = {group: values[group_of == group] for group in results.groups}
    if not any(table.notna().any(axis=None) for table in by_group.values()):
        return Panel(title, "No subject of a group has a value.")
    tests = [results.row("group_tests", signal, feature.name, e, contrast) for e in values]
    p_values = [test.get("p", math.nan) for test in tests]
    if results.is_scaled(feature, signal) and not all(test.get("relative") for test in tests):
        return Panel(title, untested_reason(tests[0]))
    sizes = [count_range(table.count()) for table in by_group.values()]
    samples = {
        group: [sample_of(results, signal, feature, table[epoch], epoch) for epoch in table]
        for group, table in by_group.items()
    }
    if contrast == "change":
        change = f"change from {results.epochs[0]}"
        for own in samples.values():
            own[:] = [replace(one, label=f"{one.label}: {change}", unit="%") for one in own]
    counts = "; ".join(f"{group}, n = {n}" for group, n in zip(samples, sizes, strict=True))
    if len(results.epochs) < 2:
        outcome = untested_reason(tests[0])
        if not math.isnan(p_values[0]):
            outcome = f"{GROUP_TESTS[tests[0]['test']]} test, {p_statement(p_values[0], alpha)}"
            outcome += f", {note}." if (note := left_out_of(results, tests[0])) else "."
        return Panel(
            title,
            partial(_draw_groups, samples=samples),
            y_label=y_label,
            categories=list(samples),
            statistics=f"{counts}. {outcome}".strip(),
        )
    # Without this, an epoch that was not tested would look like one without a difference.
    untested = [epoch for epoch, p in zip(values, p_values, strict=True) if math.isnan(p)]
    lacking = f"; not testable in {listed(map(str, untested))}" if untested else ""
    colours = series_colours(results.groups)
    reach = DODGED_WIDTH * (1 - 1 / (len(samples) + 1)) / 2
    marks = enumerate(stars(p, alpha) for p in p_values)
    brackets = [Bracket(x - reach, x + reach, mark, 0) for x, mark in marks if mark]
    return Panel(
        title,
        partial(_draw_epochs, samples=samples, brackets=brackets),
        y_label=y_label,
        categories=list(values),
        headroom_mm=headroom_mm(brackets),
        legend=list(colours.items()),
        statistics=f"{counts}{lacking}.",
    )


def _draw_groups(ax: Axes, samples: dict[str, list[Sample]]) -> None:
    for position, (group, colour) in enumerate(series_colours(list(samples)).items()):
        draw_samples(ax, samples[group], colour, position)


def _draw_epochs(ax: Axes, samples: dict[str, list[Sample]], brackets: list[Bracket]) -> None:
    colours = series_colours(list(samples)).items()
    for (group, colour), (shift, share) in zip(colours, dodged(len(samples)), strict=True):
        draw_samples(ax, samples[group], colour, shift, share)
    draw_brackets(ax, brackets)
