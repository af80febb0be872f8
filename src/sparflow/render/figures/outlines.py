"""Text as outlines: their sizes, and a renderer that fills them.

Matplotlib's own renderer hints and rasterises each letter wherever it occurs, which takes a third
of a PNG's time. Outlines can be kept, and give a PNG exactly the text of the PDF.
"""

from functools import lru_cache
from typing import Literal

from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

KEPT_TEXTS = 4096


@lru_cache(maxsize=KEPT_TEXTS)
def extent_pt(text: str, font: FontProperties) -> tuple[float, float, float]:
    """The width, height and descent of one line. Nothing may change `font` afterwards."""
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)


@lru_cache(maxsize=KEPT_TEXTS)
def _outline(text: str, font: FontProperties) -> Path:
    """In points, from the left end of the baseline."""
    vertices, codes = text_to_path.get_text_path(font, text, ismath=False)
    scale = font.get_size_in_points() / text_to_path.FONT_SCALE
    return Path(vertices, codes).transformed(Affine2D().scale(scale))


class OutlineRenderer(RendererAgg):
    """For plain text only, as the figures' style has no other."""

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: bool | Literal["TeX"]
    ) -> tuple[float, float, float]:
        width, height, descent = map(self.points_to_pixels, extent_pt(s, prop.copy()))
        return width, height, descent

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: bool | Literal["TeX"] = False,
        mtext: Text | None = None,
    ) -> None:
        place = Affine2D().scale(self.points_to_pixels(1)).rotate_deg(angle)
        gc.set_linewidth(0)
        gc.set_snap(False)  # Otherwise a text of straight strokes, such as "1", changes its shape.
        self.draw_path(
            gc, _outline(s, prop.copy()), place.translate(x, self.height - y), gc.get_rgb()
        )
