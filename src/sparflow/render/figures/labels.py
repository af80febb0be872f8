"""Plain text whose layout is worked out once.

Matplotlib measures a text anew for each panel and format, though most texts recur.
"""

from functools import cache, lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure, SubFigure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

from sparflow.render.figures.outlines import KEPT_TEXTS, OutlineRenderer
from sparflow.render.figures.style import PT_PER_INCH

_Line = tuple[str, float, float]


def add_label(
    parent: Axes | Figure | SubFigure, x: float, y: float, text: str, **style: Any
) -> None:
    """Like `parent.text`, for text without a frame or transparency."""
    if text:
        parent.add_artist(_Label(x, y, text, clip_on=False, **style))


class _Label(Text):
    def draw(self, renderer: RendererBase) -> None:
        font, angle = self.get_fontproperties(), self.get_rotation()
        alignment = self.get_horizontalalignment(), self.get_verticalalignment()
        lines = _lines(self.get_text(), font, angle, self.get_rotation_mode(), *alignment)
        left, bottom = self.get_transform().transform(self.get_position()).tolist()
        scale = float(np.asarray(renderer.points_to_pixels(1.0)))
        # With the text itself, an SVG keeps the alignment of a single line in any font.
        whole = self if len(lines) == 1 else None
        context = renderer.new_gc()
        context.set_foreground(self.get_color())
        for line, right_pt, up_pt in lines:
            x, y = left + scale * right_pt, bottom + scale * up_pt
            if renderer.flipy():
                y = renderer.get_canvas_width_height()[1] - y
            renderer.draw_text(context, x, y, line, font, angle, mtext=whole)
        context.restore()


class _Recorder(OutlineRenderer):
    """Notes where Matplotlib starts each line."""

    def __init__(self) -> None:
        super().__init__(1, 1, PT_PER_INCH)
        self.figure = Figure(dpi=PT_PER_INCH)
        self.lines: list[_Line] = []

    def draw_text(self, gc: Any, x: float, y: float, s: str, *_: Any, **__: Any) -> None:
        self.lines.append((s, x, self.height - y))


_recorder = cache(_Recorder)


@lru_cache(maxsize=KEPT_TEXTS)
def _lines(
    text: str, font: FontProperties, angle: float, mode: str, ha: str, va: str
) -> tuple[_Line, ...]:
    """Each line with its start, in points from the text's position."""
    recorder = _recorder()
    recorder.lines.clear()
    model = Text(0, 0, text, fontproperties=font, rotation=angle, ha=ha, va=va)
    model.set(rotation_mode=mode, transform=IdentityTransform())
    model.set_figure(recorder.figure)
    model.draw(recorder)
    return tuple(recorder.lines)
