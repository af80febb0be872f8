"""Fractal dimension and Lyapunov exponent of RR series (Ripoli et al., figures 4 to 7)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sparflow.analyses.figure_pages import sample_of
from sparflow.analyses.results import Results
from sparflow.analyses.rr_dynamics.tables import RR_MEASURES, SERIAL_NOTE
from sparflow.arrays import Row
from sparflow.errors import counted
from sparflow.features.catalog import FEATURES
from sparflow.render.figures.boxes import BOX_CAPTION, draw_samples
from sparflow.render.figures.model import BLUE, INK, FigurePlan, Panel
from sparflow.render.figures.points import Sample, note_points
from sparflow.render.figures.timeline import Timeline, trace_panel
from sparflow.render.wording import (
    CORRELATION_DECIMALS,
    Estimate,
    p_statement,
    with_interval,
    with_unit,
)
from sparflow.rr.settings import SHORT_WINDOW_BEATS

_LABELS = {name: with_unit(short, FEATURES[name].unit) for name, short in RR_MEASURES.items()}
_FIT = "The line is the least-squares fit of LLE on PFD."
_TYPICAL = (
    "The subject is the one with the median correlation of PFD and LLE, or, if none has a "
    "correlation, with the most windows."
)


def figures(results: Results) -> Iterator[FigurePlan]:
    for signal in results.rr_signals:
        subjects = results.tables["rr_subjects"]
        subjects = subjects[(subjects["signal"] == signal) & (subjects["n_windows"] > 0)]
        if not subjects.empty:
            yield from _figures(results, signal, subjects)


def _figures(results: Results, signal: str, subjects: pd.DataFrame) -> Iterator[FigurePlan]:
    means = pd.DataFrame({name: subjects[f"{name}_mean"] for name in RR_MEASURES}, dtype=float)
    means.index = pd.Index(subjects["subject"])
    samples = {
        name: sample_of(results, signal, FEATURES[name], means[name]) for name in RR_MEASURES
    }
    yield FigurePlan(
        f"rr_boxplots_{results.file_stem(signal)}",
        f"PFD and LLE of {signal}",
        f"{BOX_CAPTION} Its value is the mean of its windows. After Ripoli et al. (figure 4).",
        [_box_panel(name, samples[name], signal) for name in RR_MEASURES],
        2,
    )
    # In a short protocol an ECG fills one window at most, which would be a single dot.
    if results.keys.signals[signal].kind == "rr" or subjects["n_windows"].max() > 1:
        yield from _subject_figures(results, signal, _typical_subject(subjects))
    fit = results.row("rr_cohort", signal)
    yield FigurePlan(
        f"rr_cohort_{results.file_stem(signal)}",
        f"LLE against PFD of {signal} between subjects",
        f"Each point is the mean of a subject's windows. {_FIT} After Ripoli et al. (figure 7).",
        [_scatter_panel(results, "Subjects' means", means, fit, samples["lle"])],
        2,
    )


def _subject_figures(results: Results, signal: str, subject: str) -> Iterator[FigurePlan]:
    windows = results.windows_of(subject, signal)
    timeline = Timeline.of(results.epoch_times, windows)
    trace = partial(trace_panel, timeline, windows)
    window_beats = results.keys.rr.window_beats
    lengths = {"pfd": f"{window_beats} beats", "pfd_256": f"{SHORT_WINDOW_BEATS} beats"}
    yield FigurePlan(
        f"rr_traces_{results.file_stem(signal)}",
        f"RR interval, LLE and PFD of {signal} in subject {subject}",
        f"{_TYPICAL} C shows PFD over the whole window of {window_beats} beats, and its mean over "
        f"the window's runs of {SHORT_WINDOW_BEATS} beats. Gaps are excluded windows. "
        f"{timeline.caption} After Ripoli et al. (figure 5).",
        [
            trace(f"Mean RR interval, subject {subject}", "RR (ms)", {"mean_rr_ms": ""}),
            trace(FEATURES["lle"].label, _LABELS["lle"], {"lle": ""}),
            trace(FEATURES["pfd"].label, _LABELS["pfd"], lengths),
        ],
        1,
    )
    fit = results.row("rr_subjects", signal, subject)
    yield FigurePlan(
        f"rr_subject_{results.file_stem(signal)}",
        f"LLE against PFD of {signal} in subject {subject}",
        f"Each point is a window. {_TYPICAL} {_FIT} {SERIAL_NOTE} After Ripoli et al. (figure 6).",
        [_scatter_panel(results, f"Subject {subject}", windows, fit)],
        2,
    )


def _typical_subject(subjects: pd.DataFrame) -> str:
    ranked = subjects.dropna(subset="rho").sort_values("rho", kind="stable")
    if ranked.empty:
        return str(subjects["subject"][subjects["n_windows"].idxmax()])
    return str(ranked["subject"].iloc[(len(ranked) - 1) // 2])


def _box_panel(name: str, sample: Sample, signal: str) -> Panel:
    if not (n := sample.values.count()):
        return Panel(FEATURES[name].label, "No subject has a value.")
    return Panel(
        FEATURES[name].label,
        partial(draw_samples, samples=[sample], colour=BLUE, share=0.6),
        y_label=_LABELS[name],
        categories=[signal],
        statistics=f"n = {n}.",
    )


def _scatter_panel(
    results: Results, title: str, rows: pd.DataFrame, fit: Row, subjects: Sample | None = None
) -> Panel:
    """LLE against PFD in `rows`, which are windows unless they hold the LLE of these `subjects`."""
    noun = "subject" if subjects else "window"
    points = rows[["pfd", "lle"]].astype(float).dropna()
    if points.empty:
        return Panel(title, f"No {noun} has both values.")
    parts = [counted(len(points), noun)]
    if math.isfinite(fit["rho"]):
        rho = with_interval(Estimate.of(fit, "rho", "rho_ci"), CORRELATION_DECIMALS)
        parts.append(f"Spearman's ρ = {rho}, {p_statement(fit['p'], results.alpha)}")
    if math.isfinite(fit["slope"]):
        slope = Estimate.of(fit, "slope", "slope_ci")
        parts.append(f"slope {with_interval(slope, slope.decimals(results.digits))}")

    def draw(ax: Axes) -> None:
        ax.scatter(points["pfd"], points["lle"], 9, BLUE, lw=0, alpha=0.75)
        if subjects:
            note_points(ax, replace(subjects, values=points["lle"]), points["pfd"].to_numpy())
        ends = np.array([points["pfd"].min(), points["pfd"].max()])
        ax.plot(ends, fit["intercept"] + fit["slope"] * ends, color=INK)

    statistics = f"{'; '.join(parts)}."
    return Panel(title, draw, x_label=_LABELS["pfd"], y_label=_LABELS["lle"], statistics=statistics)
