"""The features over the sliding windows: the cohort's (Hörandtner 2021), and one subject's."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sparflow.analyses.comparisons.wording import RIGHT_ARM_NOTE
from sparflow.analyses.figure_pages import (
    FigurePage,
    by_signal,
    shared_pages,
    signal_legend,
    signals_by_unit,
)
from sparflow.analyses.results import Results
from sparflow.attractor.settings import DELAYS_PER_CYCLE
from sparflow.features.catalog import FEATURES, RIGHT_ARM_FLAGS
from sparflow.features.feature import Feature
from sparflow.render.figures.model import GREY, FigurePlan, Panel
from sparflow.render.figures.timeline import Timeline, draw_line, trace_panel, visible_points
from sparflow.render.wording import count_range, with_unit
from sparflow.seconds import MS_PER_S

_COLUMNS = 3
# These panels have no brackets above them, so a page holds more rows than of boxplots.
_ROWS = 5
_VALUES = ["mean", "ci_low", "ci_high"]
# Times with few subjects have wide intervals, which must not set the scale of the y axis.
_SHARE_THAT_SETS_THE_SCALE = 0.5


def figures(results: Results) -> Iterator[FigurePlan]:
    if windows := results.keys.windows:
        yield from _cohort_figures(results, windows.length)
        yield from _subject_figures(results)


def _cohort_figures(results: Results, window_s: float) -> Iterator[FigurePlan]:
    table = results.tables["time_courses"]
    if table.empty:
        return
    # A day's recording has a million rows, whose names are slow to compare as text.
    table = table.astype(dict.fromkeys(["signal", "feature", "recording"], "category"))
    starts = table.groupby("recording", observed=True)["start_s"]
    lasts = starts.max().reset_index().astype({"recording": str})
    timeline = Timeline.of(results.epoch_times, lasts.assign(end_s=lasts["start_s"] + window_s))
    courses = _Courses(results, timeline, table, window_s)
    about_n = "n is the number of subjects with a value, from its lowest to its highest."
    caption = (
        "Each subject's difference from its first window. Lines are the cohort's mean, and bands "
        f"its 95% confidence interval at that time. {about_n} Where fewer than half are left, "
        f"a band may leave the panel. {timeline.caption}"
    )
    primary = [panel for feature in results.primary for panel in courses.panels(feature)]
    further = shared_pages(results, courses.panels, _ROWS * _COLUMNS)
    for page in (FigurePage("primary", "Primary features", primary), *further):
        if page.panels:
            name, title = f"time_courses_{page.name}", f"{page.label}, over time"
            yield FigurePlan(name, title, caption, page.panels, _COLUMNS, _ROWS)
    yield FigurePlan(
        "time_course_right_arm_broader",
        "Attractors with a broader right arm over time",
        "The share of subjects whose right arm is broader than the mean of the other two, with "
        f"Wilson's 95% interval (after Hörandtner 2021, figure 5.19). {RIGHT_ARM_NOTE} "
        f"{about_n} {timeline.caption}",
        [panel for flag in RIGHT_ARM_FLAGS for panel in courses.panels(flag)],
        2,
    )


@dataclass(frozen=True)
class _Courses:
    results: Results
    timeline: Timeline
    table: pd.DataFrame
    window_s: float

    def panels(self, feature: Feature) -> list[Panel]:
        by_unit = signals_by_unit(self.results, feature, self.results.waveforms)
        return [self._panel(feature, unit, signals) for unit, signals in by_unit.items()]

    def _rows(self, signal: str, feature: Feature) -> pd.DataFrame:
        """Select the rows on demand: a long recording's table is too large to split at once."""
        is_own = (self.table["signal"] == signal) & (self.table["feature"] == feature.name)
        return self.table[is_own]

    def _panel(self, feature: Feature, unit: str, signals: list[str]) -> Panel:
        is_share = feature.kind == "flag"
        shown, legend = [], signal_legend(self.results, signals)
        sizes = dict.fromkeys(signals, "no values")
        for signal in signals:
            rows = self._rows(signal, feature)
            if rows["mean"].count():
                counts = np.unique(rows["n"])
                sizes[signal] = f"n = {count_range(counts[counts > 0])}"
                shown.append(signal)
        if not shown:
            lacking = "a value" if is_share else "a value in its first window"
            return Panel(feature.label, f"No subject has {lacking}.", legend=legend)
        return Panel(
            feature.label,
            partial(self._draw, feature=feature, signals=shown),
            x_label=self.timeline.label,
            y_label="Share of subjects (%)" if is_share else with_unit("Change", unit),
            headroom_mm=self.timeline.headroom_mm,
            legend=legend,
            statistics=by_signal(self.results, sizes),
        )

    def _draw(self, ax: Axes, feature: Feature, signals: list[str]) -> None:
        bands, is_share = [], feature.kind == "flag"
        for signal in signals:
            rows, colour = self._rows(signal, feature), self.results.colour(signal)
            rows = rows.assign(end_s=rows["start_s"] + self.window_s)
            x, n, *values = self.timeline.line(rows, "n", *_VALUES)
            mean, low, high = (100 if is_share else 1) * np.array(values)
            draw_line(ax, x, mean, colour)
            is_common = n >= _SHARE_THAT_SETS_THE_SCALE * np.nanmax(n)
            ends = np.fmin.reduce(low[is_common]), np.fmax.reduce(high[is_common])
            ax.update_datalim([(0, end) for end in ends])
            shown = visible_points(x, low, high)
            bands.append((x[shown], low[shown], high[shown], colour))
        if not is_share:
            ax.axhline(0, color=GREY, linewidth=0.4, zorder=1.5)
        ax.autoscale_view()
        ax.set_ylim((-2, 102) if is_share else ax.get_ylim())
        for x, low, high, colour in bands:
            ax.fill_between(x, low, high, color=colour, alpha=0.22, linewidth=0)
        self.timeline.draw(ax)


def _subject_figures(results: Results) -> Iterator[FigurePlan]:
    for signal in results.waveforms:
        counts = results.usable("window_features", signal).groupby("subject", sort=False).size()
        if counts.empty or counts.max() < 2:
            continue
        subject = str(counts.idxmax())
        rows = results.windows_of(subject, signal)
        rows = rows.assign(cycle_ms=DELAYS_PER_CYCLE * MS_PER_S * rows["tau_opt_s"])
        timeline = Timeline.of(results.epoch_times, rows)
        panel = partial(trace_panel, timeline, rows)
        lengths = {"cycle_ms": "3 τopt, from the attractor", "mean_rr_ms": "mean pulse interval"}
        yield FigurePlan(
            f"traces_{results.file_stem(signal)}",
            f"Attractor measures and heart rate variability of {signal} in subject {subject}",
            "After Aston et al. 2014, figure 6. The subject is the one with the most usable "
            "windows (in a tie, the first in the tables). A change in B that C and D lack "
            "is a change of the wave's shape that heart rate variability does not show. "
            f"Gaps are windows without a value. {timeline.caption}",
            [
                panel(f"Cycle length of {signal}, subject {subject}", "Length (ms)", lengths),
                panel("Asymmetry of the attractor", FEATURES["symmetry"].label, {"symmetry": ""}),
                panel("Poincaré plot's axes", "SD (ms)", {"sd1_ms": "SD1", "sd2_ms": "SD2"}),
                panel("Ratio of the axes", "SD1/SD2", {"sd1_sd2": ""}),
            ],
            1,
        )
