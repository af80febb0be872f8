"""Figures of an example attractor, the mean attractors, and the density profiles."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from sparflow.analyses.attractors.mean_attractors import mean_attractor_figures
from sparflow.analyses.attractors.method_figure import method_figures
from sparflow.analyses.results import Results
from sparflow.render.figures.model import FigurePlan, Panel
from sparflow.render.figures.style import series_colours

_X_LABELS = {"radial": "Radius over orbit size", "angular": "Angle from the v axis (°)"}
_X_TICKS = {"radial": range(5), "angular": range(-180, 181, 60)}


def figures(results: Results) -> Iterator[FigurePlan]:
    yield from method_figures(results)
    yield from mean_attractor_figures(results)
    yield from profile_figures(results)


def profile_figures(results: Results) -> Iterator[FigurePlan]:
    if "density_profiles" not in results.tables:
        return
    yield FigurePlan(
        "density_profiles",
        "Radial and angular density profiles by epoch",
        "The share of an attractor's points in each ring around its centre, and in each sector. "
        "The last ring takes all points beyond it too, and angles run anticlockwise. "
        "Lines are the mean of the n subjects who have a profile in every epoch.",
        [_panel(results, signal, profile) for signal in results.waveforms for profile in _X_LABELS],
        2,
    )


def _panel(results: Results, signal: str, profile: str) -> Panel:
    title = f"{profile.capitalize()} profile, {signal}"
    table = results.tables["density_profiles"]
    rows = table[(table["signal"] == signal) & (table["profile"] == profile)].dropna(subset="share")
    rows = rows[rows.groupby("subject")["epoch"].transform("nunique") == len(results.epochs)]
    if rows.empty:
        return Panel(title, "No subject has a profile in every epoch.")
    percent = 100 * rows.pivot_table(index="centre", columns="epoch", values="share")
    colours = series_colours(results.epochs)
    return Panel(
        title,
        partial(_draw, percent=percent, colours=colours, ticks=_X_TICKS[profile]),
        subtitle=f"n = {rows['subject'].nunique()}",
        x_label=_X_LABELS[profile],
        y_label="Share of points (%)",
        legend=list(colours.items()),
    )


def _draw(ax: Axes, percent: pd.DataFrame, colours: dict[str, str], ticks: range) -> None:
    for epoch, colour in colours.items():
        ax.plot(percent.index.to_numpy(), percent[epoch].to_numpy(), color=colour)
    ax.set_xticks(ticks)
    ax.set_xlim(ticks[0], ticks[-1])
    ax.set_ylim(bottom=0)
