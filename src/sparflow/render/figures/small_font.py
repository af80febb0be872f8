"""The figures' own font, cut down to Latin and Greek letters and the usual signs.

Matplotlib parses the whole of a font for each PDF. For the 6,000 glyphs of DejaVu Sans, that takes
longer than drawing the figure.
"""

import struct
import zlib
from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.ttLib import TTFont, TTLibError
from matplotlib.font_manager import FontEntry, fontManager

from sparflow.render.figures.fonts import OWN_FAMILY, WEIGHTS, files_of
from sparflow.storage.atomic import atomic_path

SMALL_FAMILY = f"{OWN_FAMILY} for sparflow"
_ASCII, _LATIN, _GREEK = range(0x20, 0x7F), range(0xA0, 0x180), range(0x391, 0x3CA)
_CHARACTERS = "".join(map(chr, [*_ASCII, *_LATIN, *_GREEK])) + "–—‘’“”†‡…₀₁₂→−√≈≤≥■▲▼◆●"
# The rules for joining and placing letters are slow to parse. These letters need only `kern`.
_UNUSED_TABLES = ["GDEF", "GPOS", "GSUB", "MATH", "FFTM"]


def small_font_for(text: str) -> list[str]:
    """The small font's family, ready for use; empty if it cannot set `text` or be saved."""
    if any(character.isprintable() for character in set(text).difference(_CHARACTERS)):
        return []
    try:
        files = [_cut_down(Path(file)) for file in files_of(OWN_FAMILY)]
    except OSError:
        return []
    for file, weight in zip(files, WEIGHTS, strict=True):
        entry = FontEntry(str(file), name=SMALL_FAMILY, weight=weight, size="scalable")
        if entry not in fontManager.ttflist:
            fontManager.ttflist.append(entry)
    return [SMALL_FAMILY]


def _cut_down(whole: Path) -> Path:
    """A copy with the same outlines and kerning, which is kept in Matplotlib's cache."""
    version = zlib.crc32(whole.read_bytes() + repr((_CHARACTERS, _UNUSED_TABLES)).encode())
    path = Path(matplotlib.get_cachedir(), "sparflow", f"{whole.stem}-{version:08x}.ttf")
    if not _is_whole(path):
        options = subset.Options(glyph_names=True, legacy_kern=True)
        options.drop_tables += _UNUSED_TABLES
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=_CHARACTERS)
        with subset.load_font(whole, options) as font, atomic_path(path) as partial:
            subsetter.subset(font)
            font.save(partial)
    return path


def _is_whole(path: Path) -> bool:
    """A power cut can leave the file cut short."""
    try:
        with TTFont(path, checkChecksums=2) as font:
            return all(map(font.getTableData, font.keys()[1:]))
    except (FileNotFoundError, TTLibError, AssertionError, struct.error):
        return False
