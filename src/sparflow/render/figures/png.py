"""Saves a figure as a PNG.

Pillow tries each of PNG's filters on each row, which takes three times as long as compressing
the image. On white paper the difference from the row above does as well as the best of them.
"""

import struct
import zlib
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from sparflow.render.figures.outlines import OutlineRenderer
from sparflow.render.figures.style import DPI, MM_PER_INCH

# From the PNG specification (ISO/IEC 15948).
_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _TRUECOLOUR, _FILTER_UP, _PER_METRE = 8, 2, 2, 1
# A band of this many rows stays in the processor's cache.
_BAND_ROWS = 32


def save_png(figure: Figure, path: Path) -> Image.Image:
    """Returns the image. It lacks the transparency of `savefig`, which is slow to compress."""
    figure.set_dpi(DPI)
    size = figure.canvas.get_width_height()
    renderer = OutlineRenderer(*size, DPI)
    figure.draw(renderer)
    image = Image.frombuffer("RGBX", size, np.asarray(renderer.buffer_rgba()), "raw", "RGBX", 0, 1)
    per_metre = round(1000 * DPI / MM_PER_INCH)
    chunks = [
        _chunk(b"IHDR", struct.pack(">IIBBxxx", *size, _BITS, _TRUECOLOUR)),
        _chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, _PER_METRE)),
        _chunk(b"IDAT", _compressed(image)),
        _chunk(b"IEND", b""),
    ]
    path.write_bytes(b"".join([_SIGNATURE, *chunks]))
    return image


def _compressed(image: Image.Image) -> bytes:
    compressor, parts = zlib.compressobj(level=1), []
    for top in range(0, image.height, _BAND_ROWS):
        # With the row above. Above the image it is black, to Pillow as to PNG.
        band = image.crop((0, top - 1, image.width, min(top + _BAND_ROWS, image.height)))
        rows = np.frombuffer(band.tobytes("raw", "RGB"), np.uint8).reshape(band.height, -1)
        filtered = np.full((len(rows) - 1, 1 + rows.shape[1]), _FILTER_UP, np.uint8)
        np.subtract(rows[1:], rows[:-1], out=filtered[:, 1:])
        parts.append(compressor.compress(filtered.data))
    return b"".join([*parts, compressor.flush()])


def _chunk(kind: bytes, content: bytes) -> bytes:
    check = zlib.crc32(kind + content)
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", check)
