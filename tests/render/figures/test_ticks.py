"""Matplotlib's own axis is the reference."""

import pytest
from matplotlib.figure import Figure

from sparflow.render.figures.outlines import OutlineRenderer
from sparflow.render.figures.style import figure_style
from sparflow.render.figures.ticks import draw_names, draw_numbers, ticks_in_view


class Recorder(OutlineRenderer):
    """Notes each text and each tick mark, with its place to a tenth of a pixel."""

    def __init__(self):
        super().__init__(640, 480, 100)
        self.drawn = []

    def draw_text(self, gc, x, y, s, prop, angle, ismath=False, mtext=None):
        self.drawn.append((s, round(x, 1), round(y, 1), angle))

    def draw_markers(self, gc, marker_path, marker_trans, path, trans, rgbFace=None):  # noqa: N803
        shape = str(marker_trans.transform(marker_path.vertices).round(2) + 0)
        self.drawn += [(shape, *place.round(1)) for place in trans.transform(path.vertices)]


def drawn(limits, names, is_own):
    with figure_style():
        ax = Figure().subplots()
        ax.set(xlim=limits, ylim=limits, xlabel="Time (s)", ylabel="Height")
        if names:
            ax.set_yticks(limits, names)
        for axis in (ax.xaxis, ax.yaxis) if is_own else ():
            draw_numbers(axis, ticks_in_view(axis))
        ax.figure.draw(recorder := Recorder())
    return sorted(recorder.drawn)


@pytest.mark.parametrize(
    ("limits", "names"),
    [((-0.03, 0.3), ()), ((1200, -50), ()), ((0, 3e-12), ()), ((0, 1), ("a", "b\nc"))],
)
def test_numbers_marks_and_labels_stand_where_matplotlib_puts_them(limits, names):
    assert drawn(limits, names, is_own=True) == drawn(limits, names, is_own=False)


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("label", ["", "Variant"])
def test_names_stand_where_matplotlib_puts_them(rotation, label):
    names, recorders = ["rest", "slow\nbreathing", "1"], [Recorder(), Recorder()]
    with figure_style():
        own, theirs = (Figure().subplots() for _ in recorders)
        for ax in (own, theirs):
            ax.set(xlim=(-0.5, 2.5), xlabel=label, yticks=[])
        draw_names(own.xaxis, names, rotation)
        theirs.set_xticks(range(3), names, rotation=rotation)
        for ax, recorder in zip((own, theirs), recorders, strict=True):
            ax.figure.draw(recorder)
    assert sorted(recorders[0].drawn) == sorted(recorders[1].drawn)
