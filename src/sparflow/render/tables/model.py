"""The model of a table that every format renders, and the cells for each kind of number.

All text is plain: each format escapes it for itself.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from string import ascii_lowercase
from typing import Any

import pandas as pd

from sparflow.arrays import Row
from sparflow.render.direction import has_right_to_left, left_to_right
from sparflow.render.settings import DisplaySettings
from sparflow.render.wording import MISSING, Estimate, number_text, p_text, shared_decimals
from sparflow.stats.summary import describe

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NAMES = {"mean_sd": "mean (SD)", "median_iqr": "median [IQR]"}


def _without_controls(text: str) -> str:
    return _UNPRINTABLE.sub(lambda m: " " if m[0].isspace() else ascii(m[0])[1:-1], text)


def _is_plain(text: str) -> bool:
    return text.isprintable() and not has_right_to_left(text)


def printable(part: Any) -> Any:
    """Replace line breaks by spaces, and control characters, which XML forbids, by their codes.

    Text is kept in order around names that are written from right to left.
    """
    if isinstance(part, str):
        return left_to_right(_without_controls(part))
    if isinstance(part, Cell) and _is_plain(part.text + part.note + "".join(part.parts)):
        return part
    if isinstance(part, Cell) and " − " not in part.text:
        # The cell may be a subject's name, which a spreadsheet must still find.
        text, note = _without_controls(part.text), printable(part.note)
        return replace(part, text=text, note=note, parts=printable(part.parts))
    if isinstance(part, list | tuple):
        return type(part)(map(printable, part))
    if isinstance(part, Table | Block | Column | Cell):
        return replace(part, **{name: printable(value) for name, value in vars(part).items()})
    return part


@dataclass(frozen=True)
class Cell:
    text: str
    numbers: tuple[float, ...] = ()
    """The numbers in `text`, in its order and unrounded."""
    bold: bool = False
    note: str = ""
    """A footnote that concerns this cell. Cells with the same note share its mark."""
    parts: tuple[str, ...] = ()
    """What each of `numbers` is, for a format that gives each a column of its own."""


@dataclass(frozen=True)
class Column:
    label: str
    numeric: bool = True
    group: str = ""
    """A heading above this column and its neighbours of the same group."""

    @property
    def heading(self) -> str:
        """Group and label joined, for formats in which a heading cannot span columns."""
        return f"{self.group}: {self.label}" if self.group else self.label


@dataclass(frozen=True)
class Block:
    """Rows that belong together, under a heading across the table if there is one."""

    rows: list[list[Cell]]
    heading: str = ""


@dataclass(frozen=True)
class Table:
    name: str
    """The file name without its suffix."""
    title: str
    caption: str
    columns: list[Column]
    blocks: list[Block]
    footnotes: list[str] = field(default_factory=list)
    is_appendix: bool = False
    """If true, the report folds the table away, since it is long and only for look-up."""
    section: str = ""
    """The report section that shows the table. The report sets this."""

    def groups(self) -> list[tuple[str, int]]:
        """The headings above the columns with their spans; empty if no column has one."""
        if not any(column.group for column in self.columns):
            return []
        runs = groupby(column.group for column in self.columns)
        return [(group, len(list(run))) for group, run in runs]

    def marks(self) -> dict[str, str]:
        """The mark of each cell's note, in reading order: a to z, then aa."""
        cells = (cell for block in self.blocks for row in block.rows for cell in row)
        notes = dict.fromkeys(cell.note for cell in cells if cell.note)
        letters = len(ascii_lowercase)
        return {
            note: ascii_lowercase[i % letters] * (i // letters + 1) for i, note in enumerate(notes)
        }


@dataclass(frozen=True)
class Pattern:
    """How several numbers share a cell, and what each of them is."""

    template: str
    parts: tuple[str, ...] = ()


SINGLE = Pattern("{}")
PERCENT = Pattern("{}", ("%",))
MEAN_SD = Pattern("{} ({})", ("Mean", "SD"))
MEDIAN_IQR = Pattern("{} [{}, {}]", ("Median", "Q1", "Q3"))
PLUS_MINUS = Pattern("{} ± {}", ("Mean", "SD"))
RANGE = Pattern("{} to {}", ("Lower", "Upper"))
WITH_INTERVAL = Pattern("{} ({} to {})", ("Estimate", "Lower", "Upper"))


def number_cell(*values: float, decimals: int, pattern: Pattern = SINGLE, note: str = "") -> Cell:
    """Format `values` by `pattern`. If the first value is missing, so is the whole cell."""
    if not math.isfinite(values[0]):
        return Cell(MISSING, note=note)
    text = pattern.template.format(*(number_text(value, decimals) for value in values))
    return Cell(text, tuple(float(value) for value in values), note=note, parts=pattern.parts)


def estimate_cell(estimate: Estimate, decimals: int, note: str = "") -> Cell:
    """The value, with its interval if it has one."""
    if not estimate.has_interval:
        return number_cell(estimate.value, decimals=decimals, note=note)
    values = estimate.value, estimate.low, estimate.high
    return number_cell(*values, decimals=decimals, pattern=WITH_INTERVAL, note=note)


def count_cell(count: float, part: str = "") -> Cell:
    return number_cell(count, decimals=0, pattern=Pattern("{}", (part,)) if part else SINGLE)


def share_cell(count: int, total: int) -> Cell:
    if total == 0:
        return Cell(MISSING)
    percent = 100 * count / total
    return Cell(f"{count} ({percent:.1f}%)", (count, percent), parts=("n", "%"))


def p_cell(p: float, alpha: float, note: str = "") -> Cell:
    if math.isnan(p):
        return Cell(MISSING, note=note)
    return Cell(p_text(p, alpha), (p,), bold=p < alpha, note=note)


def summary_name(display: DisplaySettings) -> str:
    return _NAMES[display.summary]


def summary_of(values: pd.Series) -> Row:
    """The same statistics as a row of epoch_summary.csv. Missing values are left out."""
    return describe(values.astype(float).dropna().to_numpy()[None])[0]


def summary_cells(
    display: DisplaySettings, samples: Sequence[Row], note: str = "", decimals: int | None = None
) -> list[Cell]:
    """A cell for each sample of one row, all with the same decimal places."""
    is_mean = display.summary == "mean_sd"
    names, pattern = (("mean", "sd"), MEAN_SD) if is_mean else (("median", "q1", "q3"), MEDIAN_IQR)
    cells = [[sample.get(name, math.nan) for name in names] for sample in samples]
    if decimals is None:
        spreads = [values[1] if is_mean else values[2] - values[1] for values in cells]
        decimals = shared_decimals([v[0] for v in cells], spreads, display.significant_digits)
    return [number_cell(*values, decimals=decimals, pattern=pattern, note=note) for values in cells]
