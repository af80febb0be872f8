"""Where a clock does not simply advance: its turns at midnight, and its stray stamps."""

import math

import numpy as np

from sparflow.arrays import Floats, Ints, selection
from sparflow.read.clock.steps import mean_step, sample_steps

HOUR_S = 3600
DAY_S = 86_400
# A fall is a turn of the clock only when it leaves a gap shorter than this.
_MAX_WRAP_GAP_S = {DAY_S: DAY_S / 2, HOUR_S: 60}
# More stamps in a row than this are a clock that was set back.
_MAX_STRAYS_IN_A_ROW = 3
# A column that falls more often than this is no clock with a few faults.
_MAX_STRAY_SHARE = 0.02
# Such a gap is longer than so many rows, and than so many steps of a clock that stamps packets.
_LONE_ROWS = 100
_LONE_TICKS = 5
# A shorter column does not show which of two stamps is the wrong one.
_MIN_ROWS = 20


def unwrap(times: Floats, turn_s: int) -> None:
    """Go on counting past midnight, or past the hour on a clock that shows no hours."""
    given = np.isfinite(times)
    known = times if given.all() else times[given]
    steps = np.diff(known)
    wraps = np.flatnonzero((steps < _MAX_WRAP_GAP_S[turn_s] - turn_s) & (steps > -turn_s)) + 1
    for turns, rows in enumerate(np.split(known, wraps)):
        rows += turns * turn_s
    if known is not times:
        times[given] = known


def stray_rows(times: Floats, turn_s: float = math.inf) -> Ints:
    """The rows whose stamps fit neither those before nor those after, such as a lone 0.

    `turn_s` is the time after which the clock starts again.
    """
    given = np.isfinite(times)
    known = times[selection(given)]
    falls = np.flatnonzero(known[1:] < known[:-1]) + 1
    strays: set[int] = set()
    if len(known) >= _MIN_ROWS and len(falls) <= max(1, _MAX_STRAY_SHARE * len(known)):
        for row in falls.tolist():
            is_turn = known[row] + turn_s - known[row - 1] < _MAX_WRAP_GAP_S[HOUR_S]
            if not (is_turn or {row - 1, row} & strays):
                strays.update(_strays_around(known, row))
        strays.update(_lone_ends(known))
    rows = np.array(sorted(strays), dtype=np.int64)
    return rows if known is times else np.flatnonzero(given)[rows]


def _strays_around(times: Floats, fall: int) -> range:
    """The fewest rows, from a fall or up to it, without which the clock does not fall."""
    for count in range(1, _MAX_STRAYS_IN_A_ROW + 1):
        after, before = fall + count, fall - count - 1
        if after == len(times) or times[after] >= times[fall - 1]:
            return range(fall, after)
        if before < 0 or times[before] <= times[fall]:
            return range(before + 1, fall)
    return range(0)


def _lone_ends(times: Floats) -> list[int]:
    """The first or last few stamps, if a long gap parts them from the rest."""
    most = _MAX_STRAYS_IN_A_ROW
    inner = times[most:-most]
    steps = sample_steps(inner)
    if not (inner[-1] > inner[0] and (steps > 0).any()):
        return []
    usual = max(_LONE_ROWS * abs(mean_step(inner)), _LONE_TICKS * np.median(steps[steps > 0]))
    span = min(inner[-1] - inner[0], usual)
    last = len(times) - 1
    early = [row for row in range(most) if times[most] - times[row] > span]
    return early + [last - i for i in range(most) if times[last - i] - times[last - most] > span]
