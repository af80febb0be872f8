"""The one style of all figures, with its fonts and the size of their text."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import lru_cache
from pathlib import Path

import matplotlib.style
from matplotlib import rcParams
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from sparflow.render.direction import left_to_right
from sparflow.render.figures.fonts import Fonts, characters_in, fonts_for
from sparflow.render.figures.model import INK, PALETTE
from sparflow.render.figures.outlines import extent_pt
from sparflow.render.figures.small_font import SMALL_FAMILY, small_font_for

FONT_PT = 7.0
SMALL_PT = 6.5
MM_PER_INCH = 25.4
PT_PER_INCH = 72
MM_PER_PT = MM_PER_INCH / PT_PER_INCH
LINE_MM = 1.25 * FONT_PT * MM_PER_PT
SINGLE_COLUMN_MM = 85.0
DOUBLE_COLUMN_MM = 174.0
DPI = 300
AXIS_LINE_PT = 0.6
TICK_PT, TICK_PAD_PT = 2.5, 2.0
TICK_STEPS = (1, 2, 5, 10)
# More points than this make a vector file slow to open, so they become an image within it.
MAX_VECTOR_POINTS = 1000
_STYLE = {
    "font.size": FONT_PT,
    "text.color": INK,
    "text.parse_math": False,  # A user's "$5_a$" is text.
    "axes.linewidth": AXIS_LINE_PT,
    "axes.labelpad": 3,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 9),
    "xtick.major.size": TICK_PT,
    "ytick.major.size": TICK_PT,
    "xtick.major.width": AXIS_LINE_PT,
    "ytick.major.width": AXIS_LINE_PT,
    "xtick.major.pad": TICK_PAD_PT,
    "ytick.major.pad": TICK_PAD_PT,
    "xtick.labelsize": SMALL_PT,
    "ytick.labelsize": SMALL_PT,
    "lines.linewidth": 0.8,
    "pdf.fonttype": 42,  # TrueType fonts, and text not turned into paths, stay editable.
    "svg.fonttype": "none",
    "svg.hashsalt": "sparflow",  # Otherwise the ids in an SVG are random.
}
_UNDATED = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


@contextmanager
def figure_style(user_text: str = "") -> Iterator[Fonts]:
    """Apply the style, whatever a matplotlibrc says, with fonts that cover `user_text`."""
    with matplotlib.style.context(["default", _STYLE]):
        fonts = fonts_for(user_text)
        rcParams["font.family"] = [*small_font_for(user_text), *fonts.families]
        yield fonts


def series_colours(names: Sequence[str]) -> dict[str, str]:
    """A colour of its own for each name: from the palette, or a gradient when that runs out."""
    if len(names) <= len(PALETTE):
        return dict(zip(names, PALETTE, strict=False))
    gradient = matplotlib.colormaps["viridis"]
    # The gradient's last tenth is too pale on white.
    return {name: to_hex(gradient(0.9 * i / len(names))) for i, name in enumerate(names)}


def save_vectors(figure: Figure, path: Path, fonts: Fonts | None = None) -> None:
    """Save as PDF or SVG, by the path's suffix. The same figure gives the same bytes."""
    # Matplotlib would declare any font as TrueType, and a PDF with another kind is then invalid.
    as_type_3 = fonts and characters_in(figure, fonts.not_truetype)
    with matplotlib.rc_context({"pdf.fonttype": 3}) if as_type_3 else nullcontext():
        figure.savefig(path, dpi=DPI, metadata=_UNDATED.get(path.suffix))
    if path.suffix == ".svg":
        # An SVG only names its fonts, and no reader has the small one.
        path.write_bytes(path.read_bytes().replace(f"'{SMALL_FAMILY}', ".encode(), b""))


def width_mm(text: str, size_pt: float = FONT_PT, weight: str = "normal") -> float:
    return _width_mm(text, size_pt, weight, tuple(rcParams["font.family"]))


@lru_cache(maxsize=4096)
def _width_mm(text: str, size_pt: float, weight: str, families: tuple[str, ...]) -> float:
    font = FontProperties(family=list(families), size=size_pt, weight=weight)
    return float(extent_pt(text, font)[0]) * MM_PER_PT


def wrapped(text: str, room_mm: float, size_pt: float = FONT_PT, weight: str = "normal") -> str:
    """`text` in lines that fit the room. Only a word that is longer than a line is split."""

    def fits(line: str) -> bool:
        return width_mm(line, size_pt, weight) <= room_mm

    lines: list[str] = []
    for paragraph in text.splitlines():
        rest = re.sub(r"[^\S\N{NO-BREAK SPACE}]+", " ", paragraph).strip()
        while not fits(rest) and (letters := _later_letters(rest)):
            spaces = [i for i, character in enumerate(rest) if character == " "]
            ends = [*reversed(spaces), *reversed(letters)]
            end = next((end for end in ends if fits(rest[:end])), letters[0])
            lines.append(rest[:end])
            rest = rest[end:].lstrip()
        lines.append(rest)
    return left_to_right("\n".join(lines))


def _later_letters(text: str) -> list[int]:
    """Where each letter but the first starts. An accent or vowel sign belongs to the one before."""
    return [i for i, c in enumerate(text) if i and not unicodedata.category(c).startswith("M")]


def height_mm(text: str) -> float:
    return len(text.splitlines()) * LINE_MM
