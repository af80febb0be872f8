"""What the formats share: column widths, page orientation, and archives without dates."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from sparflow.render.tables.model import Block, Cell, Table

# A4 with margins of 2 cm.
PORTRAIT_PT = 482
LANDSCAPE_PT = 728
LARGEST_FONT_PT = 9
# Tried in order: portrait, then landscape in smaller print. Only then is a table split.
_PAGES = (False, PORTRAIT_PT, 7.5), (True, LANDSCAPE_PT, 6.5)
PADDING_EM = 0.45
"""On each side of a cell."""
LONGEST_WORD = 20
"""A word of more characters may be broken anywhere."""
_NARROW_TEXT_EM = 13
_WIDE_TEXT_EM = 24
_MARK_EM = 0.5
_BOLD_WIDENING = 1.13
_NARROWEST_SHARE = 0.6
_MOST_STRETCH = 1.2
INDENT_EM = 0.8
"""The indent of rows under a heading, and of text that follows numbers."""
NO_DATE = datetime(1980, 1, 1)
"""The earliest date that ZIP allows."""


@dataclass(frozen=True)
class TablePart:
    """A table, or as many of its columns as a page holds."""

    table: Table
    widths_em: list[float]
    is_landscape: bool

    @property
    def page_pt(self) -> int:
        return LANDSCAPE_PT if self.is_landscape else PORTRAIT_PT

    @property
    def shares(self) -> list[float]:
        """Each column's share of the line. A narrow table is not stretched across it."""
        total_em = sum(self.widths_em)
        filled = _MOST_STRETCH * total_em * LARGEST_FONT_PT / self.page_pt
        filled = min(max(filled, _NARROWEST_SHARE), 1)
        return [filled * width / total_em for width in self.widths_em]


def follows_numbers(table: Table, i: int) -> bool:
    """Whether column `i` needs an indent, so that its unit is not read as part of a p-value."""
    return i > 0 and table.columns[i - 1].numeric and not table.columns[i].numeric


@cache
def _character_em(character: str) -> float:
    if character in " .,:;()[]'|ijlft":
        return 0.39
    if character in "mwMW%@&" or unicodedata.east_asian_width(character) == "W":
        return 1.1
    return 0.86 if character.isupper() or character in "−±<>=+" else 0.65


@cache
def _text_em(text: str) -> float:
    """The width of `text` in DejaVu Serif, the wide font that replaces a missing Times."""
    return sum(map(_character_em, text))


def _longest_word_em(text: str) -> float:
    return max((_text_em(word[:LONGEST_WORD]) for word in text.split()), default=0)


def _widths_em(table: Table, text_limit_em: float) -> list[float]:
    """Numbers stay on one line. Headings wrap, and so does text beyond `text_limit_em`."""
    rows = [row for block in table.blocks for row in block.rows]
    widths = []
    for i, column in enumerate(table.columns):
        cells = {row[i] for row in rows}
        lines = [
            _text_em(cell.text) * (_BOLD_WIDENING if cell.bold else 1) + _MARK_EM * bool(cell.note)
            for cell in cells
        ]
        width = max(lines, default=0)
        if not column.numeric:
            width = max([min(width, text_limit_em), *(_longest_word_em(c.text) for c in cells)])
        width += INDENT_EM * (i == 0 and any(block.heading for block in table.blocks))
        two_lines = min(_text_em(column.label) / 2, text_limit_em)
        heading = _BOLD_WIDENING * max(_longest_word_em(column.label), two_lines)
        gap = 2 * PADDING_EM + INDENT_EM * follows_numbers(table, i)
        span = sum(other.group == column.group for other in table.columns)
        widths.append(max(width, heading, _longest_word_em(column.group) / span) + gap)
    return widths


def _as_printed(table: Table, printed: Callable[[str], str]) -> Table:
    """The table with that text in its columns which will take up the room."""

    def shown(cell: Cell) -> Cell:
        return cell if (text := printed(cell.text)) == cell.text else replace(cell, text=text)

    columns = [replace(c, label=printed(c.label), group=printed(c.group)) for c in table.columns]
    blocks = [Block([list(map(shown, row)) for row in b.rows], b.heading) for b in table.blocks]
    return replace(table, columns=columns, blocks=blocks)


def _fitted(table: Table, measured: Table) -> TablePart | None:
    narrow, wide = _widths_em(measured, _NARROW_TEXT_EM), _widths_em(measured, _WIDE_TEXT_EM)
    for is_landscape, page_pt, smallest_font_pt in _PAGES:
        if sum(narrow) * smallest_font_pt <= page_pt:
            spare = max(page_pt / LARGEST_FONT_PT - sum(narrow), 0)
            share = min(spare / (sum(wide) - sum(narrow) or 1), 1)
            widths = [a + share * (b - a) for a, b in zip(narrow, wide, strict=True)]
            return TablePart(table, widths, is_landscape)
    return None


def _with_columns(table: Table, kept: list[int]) -> Table:
    blocks = [Block([[row[i] for i in kept] for row in b.rows], b.heading) for b in table.blocks]
    return replace(table, columns=[table.columns[i] for i in kept], blocks=blocks)


def page_parts(table: Table, printed: Callable[[str], str] | None = None) -> list[TablePart]:
    """The table as one part or, if no page is wide enough, several that repeat its row labels.

    A format that does not print every text as it is says with `printed` what to leave room for.
    """
    measured = _as_printed(table, printed) if printed else table
    if part := _fitted(table, measured):
        return [part]
    count = len(table.columns)
    if count <= 2:
        return [TablePart(table, _widths_em(measured, _NARROW_TEXT_EM), is_landscape=True)]
    middle = (count + 1) // 2
    halves = (_with_columns(table, [0, *half]) for half in (range(1, middle), range(middle, count)))
    return [part for half in halves for part in page_parts(half, printed)]


def undated(archive: BytesIO, without: str = "") -> bytes:
    """Remove the time stamps from a Word or Excel file, so that a rerun gives the same bytes."""
    result = BytesIO()
    with ZipFile(archive) as source, ZipFile(result, "w") as target:
        for name in source.namelist():
            if name != without:
                add_undated(target, name, source.read(name))
    return result.getvalue()


def add_undated(archive: ZipFile, name: str, content: bytes) -> None:
    archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)
