"""Draws planned figures for tests."""

from dataclasses import fields, replace
from itertools import combinations

import numpy as np
from matplotlib.text import Text

from sparflow.render.figures.layout import draw_panels
from sparflow.render.figures.model import INDEX, index_text
from sparflow.render.figures.outlines import OutlineRenderer
from sparflow.render.figures.style import figure_style
from sparflow.report.figures import plan_figures, write_figures
from sparflow.storage.atomic import write_text
from sparflow.storage.names import subject_folder
from sparflow.storage.owned import OwnedFiles
from sparflow.subject.evidence import SavedEvidence, write_evidence


def plans_of(results):
    return {plan.name: plan for plan in plan_figures(results)}


def write_with_index(results, plans=()):
    written = write_figures(results, plans, OwnedFiles(results.folder, "figures"))
    write_text(results.folder / INDEX, index_text(written))


def shown_texts(figure):
    texts = [artist for artist in figure.artists if isinstance(artist, Text)]
    for ax in figure.axes:
        texts += ax.texts
        for axis in (ax.xaxis, ax.yaxis):
            if axis.get_visible():
                texts += [axis.label, *axis.get_majorticklabels()]
    return [text for text in texts if text.get_text()]


def drawn(plan):
    """The figure, once it is seen that no text overlaps or is cut off."""
    with figure_style():
        figure = draw_panels(plan.panels, plan.columns, "Simulated data")
        figure.set_dpi(300)
        renderer = OutlineRenderer(*figure.canvas.get_width_height(), 300)
        figure.draw(renderer)
        boxes = [
            (text.get_text(), text.get_window_extent(renderer)) for text in shown_texts(figure)
        ]
    for text, box in boxes:
        assert figure.bbox.count_contains(box.corners()) == 4, text
    for (text, box), (other_text, other_box) in combinations(boxes, 2):
        assert not box.padded(-1).overlaps(other_box.padded(-1)), (text, other_text)
    return figure


def dots(ax):
    """The x and y of the subjects' points, for each signal or group."""
    return [line.get_xydata() for line in ax.lines if line.get_marker() == "o"]


def first_panels(plan, count):
    return replace(plan, panels=plan.panels[:count])


def sine_evidence(amplitude, signal="ppg", epoch=""):
    """A sine of 1 Hz, whose attractor is a circle."""
    phase = 2 * np.pi * np.arange(1200) / 120
    radius, angle = amplitude * np.sqrt(1.5), np.linspace(0, 2 * np.pi, 4000, endpoint=False)
    counts, _, _ = np.histogram2d(np.sin(angle), np.cos(angle), 100, [(-1, 1)] * 2)
    known = {
        "signal": signal,
        "recording": "",
        "epoch": epoch,
        "sampling_rate": 120.0,
        "excerpt": amplitude * np.sin(phase),
        "delay_s": 1 / 3,
        "density": counts / counts.sum(),
        "extent": radius * np.array([-1, 1, -1, 1]),
    }
    return SavedEvidence(**{field.name: 0.0 for field in fields(SavedEvidence)} | known)


def write_sines(results, subject, amplitudes):
    """Evidence of the first signal, in as many epochs as there are amplitudes."""
    epochs = zip(amplitudes, results.epochs, strict=False)
    stretches = [sine_evidence(size, results.signals[0], epoch) for size, epoch in epochs]
    write_evidence(results.folder / subject_folder(subject) / "main/evidence.npz", stretches)
