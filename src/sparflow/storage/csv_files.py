"""CSV tables that keep full precision, and whose text stays text."""

import csv
import math
import re
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from sparflow.storage.atomic import atomic_path

if TYPE_CHECKING:
    import pandas as pd

# Columns that hold names which users chose: `001` and `NA` are text there.
NAME_COLUMNS = frozenset(
    {"subject", "signal", "epoch", "epoch_a", "epoch_b", "recording", "group", "group_a", "group_b"}
    | {"file", "channel", "unit", "value_text", "characteristic", "status", "reason", "sha256"}
    | {"contrast", "term", "covariate", "level_a", "level_b", "adjusted_for", "warnings"}
)

# Text that a spreadsheet would run as a formula is written with an apostrophe in front. If it
# already has apostrophes it gets one more, so that reading can always remove exactly one.
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?(e[+-]\d+)?")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_BLOCK_ROWS = 10_000


def _is_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _is_formula(text[1:]) else text


def _cell(value: object) -> str:
    if isinstance(value, str):
        text = f"'{value}" if _is_formula(value) else value
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(float(value))
    return "" if value is None or value != value else str(value)


def _line(cells: Iterable[str]) -> str:
    # csv.writer leaves a carriage return unquoted when lines end in a line feed alone.
    return (",".join(cells) or '""') + "\n"


@contextmanager
def _with_header(path: Path, columns: Iterable[object]) -> Iterator[TextIO]:
    with atomic_path(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        file.write(_line(map(_cell, columns)))
        yield file


@contextmanager
def row_writer(
    path: Path, columns: Sequence[str]
) -> Iterator[Callable[[Iterable[Mapping[str, Any]]], None]]:
    """A function that adds rows to a table, which appears when the block ends well."""
    with _with_header(path, columns) as file:
        yield lambda rows: file.writelines(_line(map(_cell, map(r.get, columns))) for r in rows)


def write_rows(path: Path, columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> None:
    """Write `rows` atomically. A missing key, None and NaN are all an empty cell."""
    with row_writer(path, columns) as add:
        add(rows)


def read_rows(path: Path) -> Iterator[dict[str, str]]:
    """The rows of a table as text, one at a time."""
    with path.open(encoding="utf-8", newline="") as file:
        lines = filter(None, csv.reader(file))
        columns = list(map(unguarded, next(lines, [])))
        for cells in lines:
            texts = map(unguarded, cells) if "'" in "".join(cells) else cells
            yield dict(zip(columns, texts, strict=True))


def write_table(path: Path, table: "pd.DataFrame") -> None:
    with _with_header(path, table.columns) as file:
        # Texts take many times the memory of their table.
        for start in range(0, len(table), _BLOCK_ROWS):
            block = table.iloc[start : start + _BLOCK_ROWS]
            columns = [_cells(column) for _, column in block.items()]
            file.writelines(map(_line, zip(*columns, strict=True)))


def _cells(column: "pd.Series") -> list[str]:
    if column.dtype == float:
        return ["" if math.isnan(number) else repr(number) for number in column.tolist()]
    name_cell = cache(_cell)  # A column repeats a few names many times.
    values = column.to_numpy(object, copy=True)
    values[column.isna().to_numpy()] = None
    return [name_cell(value) if isinstance(value, str) else _cell(value) for value in values]


def write_tables(paths: Iterable[Path], tables: Mapping[str, "pd.DataFrame"]) -> None:
    """Write to each path the table of its name."""
    for path in paths:
        write_table(path, tables[path.stem])


def read_table(path: Path, further_text: Collection[str] = ()) -> "pd.DataFrame":
    """A table as it was written. An empty cell is "" in a name column and NaN elsewhere."""
    import pandas as pd  # Jobs that only write rows do not wait for pandas.

    # From 3.1 on, pandas always reads floats exactly, and deprecates the option.
    is_exact = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)
    precision: dict[str, Any] = {} if is_exact else {"float_precision": "round_trip"}
    with path.open(encoding="utf-8-sig", newline="") as file:
        columns = next(csv.reader(file), [])
    names = NAME_COLUMNS.union(further_text)
    options = precision | {
        "dtype": {column: str for column in columns if column in names},
        "keep_default_na": False,
        "na_values": {column: [""] for column in columns if column not in names},
    }
    try:
        with (
            warnings.catch_warnings(action="error", category=pd.errors.DtypeWarning),
            path.open("rb") as stream,  # Given a path, pandas uses threads, and more memory.
        ):
            table: pd.DataFrame = pd.read_csv(stream, **options)
    except pd.errors.DtypeWarning:
        # Its blocks disagree on a column's type. Parsing it whole takes several times the memory.
        table = pd.read_csv(path, low_memory=False, **options)
    for column in table.select_dtypes(exclude=["number", "bool"]):
        texts = (text for text in table[column].unique() if isinstance(text, str))
        if any(text != unguarded(text) for text in texts):
            table[column] = table[column].map(lambda x: unguarded(x) if isinstance(x, str) else x)
    return table.rename(columns=unguarded)


def rows_of(table: "pd.DataFrame") -> list[dict[str, Any]]:
    # DataFrame.to_dict takes several times as long, above all for a wide table.
    columns = table.columns.tolist()
    return [dict(zip(columns, row, strict=True)) for row in table.to_numpy(object).tolist()]
