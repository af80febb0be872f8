"""Tables as an Excel workbook, with each number unrounded in a cell of its own."""

import math
import re
from collections.abc import Sequence
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from sparflow.render.tables.layout import NO_DATE, undated
from sparflow.render.tables.model import Cell, Table
from sparflow.render.wording import MISSING, SMALLEST_P

_LONGEST_SHEET_NAME = 31
_ALONE = ("Estimate",)
_WIDTHS = 10, 45
_LINE_PT = 15
_BOLD, _ITALIC = Font(name="Calibri", size=11, bold=True), Font(name="Calibri", size=11, i=True)
_RULE = Border(bottom=Side("thin"))
_RIGHT = Alignment(horizontal="right")
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_INDENTED = Alignment(wrap_text=True, vertical="top", horizontal="left", indent=1)
_CENTRED = Alignment(horizontal="center", wrap_text=True)
_PRINTED_NUMBER = re.compile(rf"\d+(?:\.(\d+))?|{MISSING}")
# Excel reads _x0041_ as the letter A, unless the first underscore is escaped in the same way.
_CHARACTER_CODE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def to_excel(tables: Sequence[Table]) -> bytes:
    """A sheet for each table. Several tables are numbered."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for number, table in enumerate(tables, 1):
        name = f"{number} {table.name}" if len(tables) > 1 else table.name
        _fill(workbook.create_sheet(name[:_LONGEST_SHEET_NAME]), table)
    workbook.properties.creator = None
    workbook.properties.created = workbook.properties.modified = NO_DATE
    archive = BytesIO()
    # Workbook.save would record the time.
    ExcelWriter(workbook, ZipFile(archive, "w")).save()
    return undated(archive)


def _text(sheet: Worksheet, row: int, column: int, text: str, **style: Any) -> None:
    target = sheet.cell(row, column)
    if text:
        target.value = _CHARACTER_CODE.sub("_x005F_", text)
        target.data_type = "s"
        # Keeps it text when someone edits the cell, too.
        target.quotePrefix = not text[0].isalpha()
    for name, value in style.items():
        setattr(target, name, value)


def _across(sheet: Worksheet, row: int, first: int, last: int, text: str, **style: Any) -> None:
    _text(sheet, row, first, text, **style)
    if last > first:
        span = f"{get_column_letter(first)}{row}:{get_column_letter(last)}{row}"
        # merge_cells styles each cell of the span, which is slow, and only a border needs it.
        (sheet.merge_cells if "border" in style else sheet.merged_cells.add)(span)


def _number_formats(cell: Cell) -> list[str]:
    """Formats that show the numbers as the other documents print them."""
    if cell.text.startswith("<"):
        return [f'[<{SMALLEST_P}]"< {SMALLEST_P}";0.000']
    return [f"0.{'0' * len(digits)}".rstrip(".") for digits in _PRINTED_NUMBER.findall(cell.text)]


def _parts(cells: list[Cell]) -> list[str]:
    """The sub-columns of a column whose cells hold several numbers; none for single numbers."""
    if not any(cell.parts for cell in cells):
        return []
    return list(dict.fromkeys(p for cell in cells if cell.numbers for p in cell.parts or _ALONE))


def _put(sheet: Worksheet, row: int, start: int, parts: list[str], cell: Cell) -> None:
    if not cell.numbers:
        _text(sheet, row, start, cell.text, alignment=_RIGHT if cell.text == MISSING else _INDENTED)
        return
    columns = [start + parts.index(part) for part in cell.parts or _ALONE] if parts else [start]
    for column, number, shown in zip(columns, cell.numbers, _number_formats(cell), strict=True):
        if not math.isfinite(number):
            _text(sheet, row, column, MISSING, alignment=_RIGHT)
            continue
        target = sheet.cell(row, column, number)
        target.number_format = shown
        if cell.bold:
            target.font = _BOLD


def _fill(sheet: Worksheet, table: Table) -> None:
    rows = [row for block in table.blocks for row in block.rows]
    marks = table.marks()
    parts, starts = [], []
    widths: list[int] = []
    for i, column in enumerate(table.columns):
        parts.append(_parts([row[i] for row in rows]))
        starts.append(len(widths) + 1)
        texts = [column.label, *(row[i].text for row in rows)]
        for text in parts[i] or [column.label if column.numeric else max(texts, key=len)]:
            widths.append(min(max(len(text) + 3, _WIDTHS[0]), _WIDTHS[1]))
    starts.append(len(widths) + 1)
    widths += [_WIDTHS[1]] * bool(marks)
    for index, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(index)].width = width

    def paragraph(row: int, text: str, **style: Any) -> None:
        _across(sheet, row, 1, len(widths), text, alignment=_WRAPPED, **style)
        sheet.row_dimensions[row].height = _LINE_PT * math.ceil(len(text) / sum(widths))

    paragraph(1, table.title, font=_BOLD)
    paragraph(2, table.caption)
    line = _header(sheet, table, parts, starts)
    if marks:
        _text(sheet, line, starts[-1], "Notes", font=_BOLD, alignment=_INDENTED, border=_RULE)
    sheet.freeze_panes = f"A{line + 1}"
    for block in table.blocks:
        if block.heading:
            _text(sheet, line := line + 1, 1, block.heading, font=_ITALIC)
        for row in block.rows:
            line += 1
            for i, cell in enumerate(row):
                _put(sheet, line, starts[i], parts[i], cell)
            # A mark beside a number would make it text.
            noted = zip(table.columns, row, strict=True)
            if notes := [f"{c.heading}: {marks[cell.note]}" for c, cell in noted if cell.note]:
                _text(sheet, line, starts[-1], "; ".join(notes), alignment=_INDENTED)
    notes = [*table.footnotes, *(f"{mark}: {note}" for note, mark in marks.items())]
    for index, note in enumerate(notes, line + 2):
        paragraph(index, note)
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _header(sheet: Worksheet, table: Table, parts: list[list[str]], starts: list[int]) -> int:
    """Write the groups, the labels and the names of the parts. Returns the last row."""
    line, at = 4, 0
    for group, span in table.groups():
        style = {"font": _BOLD, "alignment": _CENTRED} | ({"border": _RULE} if group else {})
        _across(sheet, line, starts[at], starts[at + span] - 1, group, **style)
        at += span
    line += bool(table.groups())
    last = line + any(parts)
    for i, column in enumerate(table.columns):
        side = _RIGHT if column.numeric else _INDENTED
        if parts[i]:
            end = starts[i + 1] - 1
            _across(sheet, line, starts[i], end, column.label, font=_BOLD, alignment=_CENTRED)
        for index, text in enumerate(parts[i] or [column.label], starts[i]):
            _text(sheet, last, index, text, font=_BOLD, alignment=side, border=_RULE)
    return last
