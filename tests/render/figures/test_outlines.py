import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure

from sparflow.render.figures.outlines import OutlineRenderer
from sparflow.render.figures.style import figure_style


def ink(renderer_type, text, rotation):
    with figure_style(text), rc_context({"text.hinting": "no_hinting"}):
        figure = Figure((1, 1), dpi=300)
        figure.text(0.1, 0.1, text, rotation=rotation)
        figure.draw(renderer := renderer_type(300, 300, 300))
    return 255 - np.asarray(renderer.buffer_rgba(), float)[..., 0]


@pytest.mark.parametrize(
    ("text", "rotation"), [("AV −1 τ\nmmHg", 0), ("Height 1", 90), ("مجموعة e\u0301", 0), (" ", 0)]
)
def test_outlines_cover_what_matplotlibs_letters_cover(text, rotation):
    ours, theirs = (ink(kind, text, rotation) for kind in (OutlineRenderer, RendererAgg))
    assert abs(ours - theirs).sum() <= 0.15 * theirs.sum()
