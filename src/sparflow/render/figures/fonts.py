"""Finds installed fonts for the characters that the figures' own font lacks."""

from contextlib import suppress
from dataclasses import dataclass

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.font_manager import FontPath, FontProperties, fontManager
from matplotlib.ft2font import LoadFlags
from matplotlib.text import Text

# It comes with Matplotlib, so figures are the same on every machine.
OWN_FAMILY = "DejaVu Sans"
WEIGHTS = ("normal", "bold")
# A font that was removed since Matplotlib listed it, is damaged, or holds only pictures.
_UNUSABLE = (OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class Fonts:
    families: tuple[str, ...] = (OWN_FAMILY,)
    """Each character is drawn in the first of these that has it."""
    missing: frozenset[str] = frozenset()
    """The characters that no installed font has."""
    not_truetype: frozenset[str] = frozenset()
    """The characters that come from a font with PostScript outlines."""


def characters_in(figure: Figure, among: frozenset[str]) -> str:
    """Those of `among` that the figure shows."""
    texts = figure.findobj(Text) if among else []
    return "".join(sorted(among.intersection("".join(text.get_text() for text in texts))))


def fonts_for(text: str) -> Fonts:
    """The figures' own font, and as few others as `text` needs."""
    missing = {c for c in set(text) if c.isprintable() and not c.isascii()}
    missing -= _in_family(OWN_FAMILY, missing)
    if not missing:
        return Fonts()
    offers = {family: _in_family(family, missing) for family in _families_with(missing)}
    families, not_truetype = [OWN_FAMILY], set()
    while useful := [family for family, offered in offers.items() if offered & missing]:
        best = min(useful, key=lambda one: (-len(offers[one] & missing), "Sans" not in one, one))
        families.append(best)
        if not _is_truetype(best):
            not_truetype |= offers[best] & missing
        missing -= offers[best]
    return Fonts(tuple(families), frozenset(missing), frozenset(not_truetype))


def _families_with(characters: set[str]) -> set[str]:
    # Matplotlib lists the fonts once, and keeps that list when others are installed later.
    listed = {font.fname for font in fontManager.ttflist}
    for file in sorted(set(font_manager.findSystemFonts()) - listed):
        with suppress(*_UNUSABLE):
            fontManager.addfont(file)
    return {
        font.name
        for font in fontManager.ttflist
        # The last-resort fonts claim every character, and draw boxes.
        if "LastResort" not in font.name.replace(" ", "")
        and _in_file(FontPath(font.fname, font.index), characters)
    }


def files_of(family: str) -> list[FontPath]:
    wanted = (FontProperties(family=[family], weight=weight) for weight in WEIGHTS)
    return list(map(font_manager.findfont, wanted))


def _in_family(family: str, characters: set[str]) -> set[str]:
    return characters.intersection(*(_in_file(file, characters) for file in files_of(family)))


def _in_file(file: FontPath, characters: set[str]) -> set[str]:
    found = set()
    with suppress(*_UNUSABLE):
        font = font_manager.get_font(file)
        for character in characters:
            if index := font.get_char_index(ord(character)):
                glyph = font.load_glyph(index, LoadFlags.NO_HINTING)
                # A font of coloured emoji leaves room for each, but has no outline to draw.
                if glyph.width or not glyph.horiAdvance:
                    found.add(character)
    return found


def _is_truetype(family: str) -> bool:
    """In OpenType, the table `maxp` has version 1.0 for TrueType outlines, and else 0.5."""
    profile = font_manager.get_font(files_of(family)[0]).get_sfnt_table("maxp")
    return profile is not None and profile["version"] == (1, 0)
