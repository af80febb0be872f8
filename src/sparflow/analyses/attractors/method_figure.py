"""The method in one row: signal, 3D attractor, projection, density (Aston et al. 2018)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from sparflow.analyses.results import Results
from sparflow.arrays import Floats
from sparflow.attractor.embedding import delay_coordinates, project
from sparflow.attractor.settings import DELAYS_PER_CYCLE
from sparflow.render.figures.colours import density_colours
from sparflow.render.figures.density import draw_cells, draw_colour_scale
from sparflow.render.figures.model import GREY, INK, FigurePlan, Panel
from sparflow.render.figures.style import SMALL_PT
from sparflow.render.wording import decimals_for, number_text, with_unit
from sparflow.subject.evidence import SavedEvidence
from sparflow.trace import Trace

_SCALE_MM = 6.0
_MARGIN = 0.05
# Where the unit vectors of x, y and z lie on the page, seen from about 30° off the diagonal.
_VIEW = np.array([[-0.24, -0.22], [0.66, -0.08], [0.0, 0.66]])
_ORIGIN = np.array([0.33, 0.33])
_AXIS_NAMES = {"x": (0.7, 1.13, 0), "y": (1.3, 0.55, 0), "z": (1, -0.1, 0.5)}
_CAPTION = (
    "A: a few beats of subject {subject}{epoch}, with three samples a delay τ apart. "
    "B: the same beats in the delay coordinates x(t), y = x(t − τ) and z = x(t − 2τ). "
    "C: seen along the dashed line x = y = z, which removes the baseline; v = (x + y − 2z)/√6 and "
    "w = (x − y)/√2. The dot in B and C is the three samples of A. "
    "D: the density of the whole {whole}. "
    "The example is chosen to be legible: of the subjects around the median angular spread θs, "
    "these beats repeat most closely. After Aston et al. (2018)."
)
_SHOWN_CYCLES = 5
# Candidates on each side of the median. The limit saves reading every subject's evidence file.
_MAX_NEIGHBOURS = 10


@dataclass(frozen=True)
class Example:
    subject: str
    evidence: SavedEvidence
    beats: Floats


def method_figures(results: Results) -> Iterator[FigurePlan]:
    for signal in results.waveforms:
        if example := _example_of(results, signal):
            subject, evidence = example.subject, example.evidence
            yield FigurePlan(
                f"method_{results.file_stem(signal)}",
                f"From the {signal} signal to its attractor",
                _CAPTION.format(
                    subject=subject,
                    epoch=f" in epoch {evidence.epoch}" if evidence.epoch else "",
                    whole="epoch" if evidence.epoch else "window",
                ),
                _panels(results, example),
                4,
            )


def _panels(results: Results, example: Example) -> list[Panel]:
    subject, evidence, values = example.subject, example.evidence, example.beats
    unit = results.signal_unit(evidence.signal)
    colour = results.colour(evidence.signal)
    trace = Trace.from_user(values, evidence.sampling_rate)
    points = np.array(delay_coordinates(trace, evidence.delay_s))
    marked = int(points[1].argmax())
    marked_s = (len(values) - points.shape[1] + marked) / evidence.sampling_rate
    v, w = project(*points)[1:]
    limits = _square_around(v, w, evidence.extent)
    span = float(values.min()), float(values.max())
    low, high = (number_text(end, decimals_for(span, 3)) for end in span)
    v_label, w_label = with_unit("v", unit), with_unit("w", unit)

    def draw_signal(ax: Axes) -> None:
        ax.plot(np.arange(len(values)) / evidence.sampling_rate, values, color=colour)
        ax.plot(marked_s - evidence.delay_s * np.arange(3), points[:, marked], ".", color=INK, ms=4)

    def draw_plane(ax: Axes) -> None:
        ax.plot(v, w, color=colour, linewidth=0.5)
        ax.plot(v[marked], w[marked], ".", color=INK, ms=4)
        ax.set(**limits)

    in_cube = (points.T - span[0]) / (span[1] - span[0])
    return [
        Panel(
            "Signal",
            draw_signal,
            f"Subject {subject}\nτ = {evidence.delay_s:.3g} s",
            "Time (s)",
            with_unit(evidence.signal, unit),
        ),
        Panel(
            "3D attractor",
            partial(_draw_cube, points=in_cube, marked=marked, colour=colour),
            f"Each axis from\n{low} to {high} {unit}",
            is_square=True,
        ),
        Panel("Projection", draw_plane, "Along x = y = z", v_label, w_label, is_square=True),
        Panel(
            "Density",
            partial(_draw_density, evidence=evidence, limits=limits),
            "Points in the cell (%)",
            v_label,
            w_label,
            headroom_mm=_SCALE_MM,
            is_square=True,
        ),
    ]


def _square_around(v: Floats, w: Floats, extent: Floats) -> dict[str, tuple[float, float]]:
    ranges = {"xlim": np.append(v, extent[:2]), "ylim": np.append(w, extent[2:])}
    reach = (0.5 + _MARGIN) * max(np.ptp(values) for values in ranges.values())
    middles = {name: (values.min() + values.max()) / 2 for name, values in ranges.items()}
    return {name: (middle - reach, middle + reach) for name, middle in middles.items()}


def _draw_cube(ax: Axes, points: Floats, marked: int, colour: str) -> None:
    def on_page(corners: Floats) -> Floats:
        return np.asarray((corners @ _VIEW + _ORIGIN).T)

    ax.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[], frame_on=False)
    wall = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 0)])
    walls = np.concatenate([np.roll(wall, turn, axis=1) for turn in range(3)])
    ax.plot(*on_page(walls), color=GREY, linewidth=0.4, clip_on=False)
    ax.plot(*on_page(np.outer([0, 1], np.ones(3))), color=INK, linewidth=0.5, linestyle="--")
    ax.plot(*on_page(points), color=colour, linewidth=0.5)
    ax.plot(*on_page(points[marked]), ".", color=INK, ms=4)
    for name, place in _AXIS_NAMES.items():
        x, y = on_page(np.array(place))
        ax.text(x, y, name, size=SMALL_PT, ha="center", va="center")


def _draw_density(
    ax: Axes, evidence: SavedEvidence, limits: dict[str, tuple[float, float]]
) -> None:
    colours = density_colours(100 * float(evidence.density.max()))
    draw_cells(ax, np.ma.masked_equal(100 * evidence.density, 0), evidence.extent, colours)
    ax.set(**limits)
    draw_colour_scale(ax, colours, 1.22, 0.05)


def _example_of(results: Results, signal: str) -> Example | None:
    examples = (
        Example(subject, evidence, beats)
        for subject in _typical_subjects(results, signal)
        for evidence in results.evidence(subject)
        if evidence.signal == signal
        for beats in _runs_of_beats(evidence)
    )
    return min(examples, key=_irregularity, default=None)


def _typical_subjects(results: Results, signal: str) -> list[str]:
    """The subjects whose angular spread lies in the middle half of the cohort's."""
    for table in ("epoch_features", "window_features"):
        if table in results.tables and len(rows := results.usable(table, signal)):
            spreads = rows.groupby("subject")["angular_spread_rad"].median()
            known = spreads.dropna() if spreads.count() else spreads
            ranked = list(known.sort_values(kind="stable").index)
            skipped = max(len(ranked) // 4, len(ranked) // 2 - _MAX_NEIGHBOURS)
            return ranked[skipped : len(ranked) - skipped]
    return []


def _cycle_samples(evidence: SavedEvidence) -> int:
    return round(DELAYS_PER_CYCLE * evidence.delay_s * evidence.sampling_rate)


def _runs_of_beats(evidence: SavedEvidence) -> Iterator[Floats]:
    cycle = _cycle_samples(evidence)
    length = _SHOWN_CYCLES * cycle
    for start in range(0, max(len(evidence.excerpt) - length, 0) + 1, cycle):
        yield evidence.excerpt[start : start + length]


def _irregularity(example: Example) -> float:
    """The mean squared change from one cycle to the next, over the variance."""
    beats, cycle = example.beats, _cycle_samples(example.evidence)
    if len(beats) < _SHOWN_CYCLES * cycle or not np.ptp(beats):
        return np.inf
    return float(np.mean((beats[cycle:] - beats[:-cycle]) ** 2) / beats.var())
