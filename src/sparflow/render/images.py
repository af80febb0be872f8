"""Images as data URLs, so that a page holds its own pictures."""

import base64
import io

import numpy as np
from PIL import Image

# Half of 300 dpi. The files in the figures' folder keep their full resolution.
_REDUCTION = 2


def screen_copy(figure: Image.Image) -> bytes:
    """A small PNG of a figure, at the size of a screen."""
    return small_png(figure.reduce(_REDUCTION))


def small_png(image: Image.Image) -> bytes:
    content = io.BytesIO()
    _with_palette(image.convert("RGB")).save(content, "PNG")
    return content.getvalue()


def data_url(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def _with_palette(image: Image.Image) -> Image.Image:
    """The image in 256 colours. Only its distinct colours are quantised, since they are few."""
    pixels = np.frombuffer(image.tobytes("raw", "RGBX"), np.uint32)
    run_starts = np.flatnonzero(np.r_[True, pixels[1:] != pixels[:-1]])
    colours, of_run = np.unique(pixels[run_starts], return_inverse=True)
    swatch = Image.frombytes("RGB", (len(colours), 1), colours.tobytes(), "raw", "RGBX")
    # Unlike the quicker octree, this method keeps pale shading apart from white paper.
    swatch = swatch.quantize(method=Image.Quantize.MAXCOVERAGE)
    entries = np.repeat(np.asarray(swatch)[0, of_run], np.diff(run_starts, append=len(pixels)))
    result = Image.frombytes("P", image.size, entries.tobytes())
    result.putpalette(swatch.getpalette() or [])
    return result
