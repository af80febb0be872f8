"""Images as data URLs, so that a page holds its own pictures."""

import base64
import io
from pathlib import Path

import numpy as np
from PIL import Image

# Half of 300 dpi. The files in the figures' folder keep their full resolution.
_REDUCTION = 2


def embedded_image(path: Path) -> str:
    """The PNG at `path`, at the size of a screen."""
    with Image.open(path) as image:
        return data_url(image.convert("RGB").reduce(_REDUCTION))


def data_url(image: Image.Image) -> str:
    content = io.BytesIO()
    _with_palette(image.convert("RGB")).save(content, "PNG")
    return f"data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}"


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
