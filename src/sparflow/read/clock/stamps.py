"""A table's time column: which one it is, its unit, and its cells as numbers.

The cells may be plain numbers, times of day or ISO 8601.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from sparflow.arrays import Floats, selection
from sparflow.errors import InputError, counted, first_few, warn
from sparflow.read.clock.order import DAY_S, HOUR_S, stray_rows, unwrap
from sparflow.read.limits import reading
from sparflow.read.recording import Channel
from sparflow.settings import TimeUnit

SECONDS_PER_UNIT: dict[TimeUnit, float] = {
    "s": 1.0,
    "ms": 1e-3,
    "us": 1e-6,
    "ns": 1e-9,
    "min": 60.0,
    "h": 3600.0,
}
_SPELLINGS: dict[TimeUnit, str] = {
    "s": "s|secs?|seconds?",
    "ms": "ms|msecs?|millis|millisec(ond)?s?",
    "us": "[uμ]s|[uμ]secs?|micros|microsec(ond)?s?",
    "ns": "ns|nsecs?|nanos|nanosec(ond)?s?",
    "min": "mins?|minutes?",
    "h": "h|hrs?|hours?",
}
_TIME_WORD = re.compile(
    r"(date|unix|epoch|system|elapsed|up|run)?time(r|s|stamps?)?|t?stamps?|ts|clock|elapsed"
    r"|zeit(stempel)?|uhrzeit|temps|tiempo|tijd"
)
# Alone, these name a clock. Beside another word they may as well be a signal's unit: `RR (ms)`.
_TIME_NAME = re.compile(r"t|tm|secs?|seconds?|millis(econds)?|micros(econds)?")
# `Pulse transit time` and `time_diff` hold lengths of time.
_DURATION_WORD = re.compile(
    r"transit|arrival|rise|crest|ejection|reaction|delta|diff|step|interval|series|zone|rri?|ibi"
)

# A clock that restarts does so once in a while; a column that falls more often is something else.
MAX_BACKWARD_SHARE = 0.001
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d")
_CLOCK = re.compile(
    r"(?<![\d:])(?:(\d{1,4}):)?(\d{1,5}):(\d\d)(?:[.,](\d+)|:(\d{3}))?(?![\d:])\s*([AaPp][Mm])?"
)
_MISSING = {"", "na", "nan", "nat", "n/a", "none", "null"}


def _words(name: str) -> list[str]:
    whole_units = re.sub(r"\b(m|u|n|milli|micro|nano)Sec", r"\1sec", name.replace("_", " "))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", whole_units).casefold()
    return re.findall(r"[^\W_]+", re.sub(r"(hh?:)?mm:ss\S*", "", spaced))


def _unit(word: str) -> TimeUnit | None:
    return next((unit for unit, text in _SPELLINGS.items() if re.fullmatch(text, word)), None)


def is_time(channel: Channel) -> bool:
    words = _words(channel.name)
    if channel.beat_times or any(_DURATION_WORD.fullmatch(word) for word in words):
        return False
    if any(_TIME_WORD.fullmatch(word) for word in words):
        return True
    return bool(words and _TIME_NAME.fullmatch(words[0]) and all(map(_unit, words[1:])))


def declared_unit(channel: Channel) -> TimeUnit | None:
    """The unit in the column's name, or else the one that the file gives it."""
    for text in (channel.name, channel.unit):
        if len(units := set(map(_unit, _words(text))) - {None}) == 1:
            return units.pop()
    return None


class NoClockError(InputError):
    """A column that cannot serve as a clock."""


@dataclass(frozen=True)
class Stamps:
    times: Floats
    """NaN for a row without one."""
    is_clock_text: bool
    """Whether the cells were times of day or dates. If so, `times` is in seconds."""
    turn_s: int | None = None
    """After which a time of day, or one without hours, starts again."""


def place(path: Path, column: Channel) -> str:
    return f"{path}, time column" + (f" '{column.name}'" if column.name else "")


def read_stamps(path: Path, column: Channel) -> Stamps:
    try:
        with reading(path):
            stamps = _read_text(path, column) or Stamps(column.load(), is_clock_text=False)
    except InputError as error:
        raise NoClockError(str(error)) from error
    _drop_strays(path, column, stamps.times, stamps.turn_s or math.inf)
    if stamps.turn_s:
        unwrap(stamps.times, stamps.turn_s)
    _check_order(path, column, stamps.times)
    return stamps


def shows_clock_text(column: Channel) -> bool:
    """Whether a column begins with a time of day, whatever its name."""
    return bool(_CLOCK.search(_first_cell(column)))


def _first_cell(column: Channel) -> str:
    chunks = column.load_text() if column.load_text else ()
    cells = (str(cell).strip() for chunk in chunks for cell in chunk)
    return next((cell for cell in cells if cell.casefold() not in _MISSING), "")


def _read_text(path: Path, column: Channel) -> Stamps | None:
    """None for a column of plain numbers."""
    first = _first_cell(column)
    clock = _CLOCK.search(first)
    if clock is None or column.load_text is None:
        return None
    parse = _seconds_since(first) if _ISO.match(first) else _clock_seconds

    def seconds(cell: str) -> float:
        try:
            return parse(cell)
        except ValueError:
            if cell.casefold() in _MISSING:
                return math.nan
            raise InputError(
                f"{place(path, column)}: '{cell[:40]}' is not a time like '{first[:40]}'. "
                "Correct it, or leave the cell empty."
            ) from None

    times = np.fromiter(
        (seconds(str(cell).strip()) for chunk in column.load_text() for cell in chunk), np.float64
    )
    turn_s = None if parse is not _clock_seconds else DAY_S if clock[1] else HOUR_S
    return Stamps(times, is_clock_text=True, turn_s=turn_s)


def _seconds_since(first: str) -> Callable[[str], float]:
    origin = datetime.fromisoformat(first[:10])
    zoned_origin = origin.replace(tzinfo=UTC)

    def parse(cell: str) -> float:
        moment = datetime.fromisoformat(cell)
        return (moment - (zoned_origin if moment.tzinfo else origin)).total_seconds()

    return parse


def _clock_seconds(cell: str) -> float:
    """A date beside the time is not read, since 01/02 may be January or February."""
    found = _CLOCK.search(cell)
    if found is None:
        raise ValueError(cell)
    hours, minutes, seconds, fraction, millis, half = found.groups()
    hour = int(hours or 0)
    if half:
        hour = hour % 12 + 12 * (half[0] in "Pp")
    return hour * HOUR_S + int(minutes) * 60 + float(f"{seconds}.{fraction or millis or 0}")


def _drop_strays(path: Path, column: Channel, times: Floats, turn_s: float) -> None:
    times[np.isinf(times)] = np.nan
    if len(rows := stray_rows(times, turn_s)):
        times[rows] = np.nan
        numbers = first_few([str(row + 1) for row in rows.tolist()], 5)
        warn(
            f"{place(path, column)}: the time does not fit its neighbours in "
            f"{counted(len(rows), 'row')} of the data ({numbers}), and is not used there."
        )


def _check_order(path: Path, column: Channel, times: Floats) -> None:
    given = np.isfinite(times)
    known = times[selection(given)]
    if len(known) < 2 or known.min() == known.max():
        raise NoClockError(
            f"{place(path, column)}: its time does not advance. Name another 'time_column', or "
            "set that to 'none' and state 'sampling_rate'."
        )
    backward = np.flatnonzero(known[1:] < known[:-1])
    if len(backward):
        is_clock = len(backward) <= max(1, MAX_BACKWARD_SHARE * len(known))
        row = np.flatnonzero(given)[backward[0] + 1] + 1
        raise (InputError if is_clock else NoClockError)(
            f"{place(path, column)}: time runs backwards at row {row} of the data. Split the file "
            "there or put its rows in order. If the clock alone is at fault, set 'time_column' to "
            "'none' and state 'sampling_rate'."
        )
