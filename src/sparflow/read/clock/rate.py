"""The rate that a column of times gives, and where it puts the rows."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sparflow.arrays import Bools, Floats, selection
from sparflow.errors import InputError, warn
from sparflow.read.clock.grid import Runs, SampleGrid, find_runs, lay_grid
from sparflow.read.clock.pauses import MIN_BURST_SHARE
from sparflow.read.clock.stamps import (
    SECONDS_PER_UNIT,
    NoClockError,
    declared_unit,
    place,
    read_stamps,
)
from sparflow.read.clock.steps import sample_steps
from sparflow.read.limits import check_gaps, reading
from sparflow.read.recording import Channel
from sparflow.settings import TimeUnit

RATE_TOLERANCE = 0.01
# Narrower than the factor between two units, so that at most one of them fits.
PLAUSIBLE_RATES_HZ = (15, 2500)
GUESSED_UNITS: tuple[TimeUnit, ...] = ("s", "ms", "us", "ns")
# The years 2001 to 2096. No counter of samples gets this far.
UNIX_MS = (1e12, 4e12)
# Below this a clock cannot be that of a pulse wave's samples: it shows minutes, say.
MIN_CLOCK_RATE_HZ = 1
STATED = "'sampling_rate'"
"""The source of a rate that only the user gives."""


@dataclass(frozen=True, eq=False)
class Timing:
    sampling_rate: float
    """NaN for a format that holds beats."""
    source: str
    """Where the rate came from, for people."""
    grid: SampleGrid | None = None
    """Where a time column puts the rows."""
    used_rows: Bools | None = None
    """The rows that the time column gives a time."""

    @property
    def has_gaps(self) -> bool:
        return self.grid is not None and len(self.grid.starts) > 1

    def samples(self, path: Path, values: Floats) -> Floats:
        """A channel's values, evenly sampled."""
        if self.grid is None or self.used_rows is None:
            return values
        rows = len(self.used_rows)
        if self.used_rows[len(values) :].any() or np.isfinite(values[rows:]).any():
            raise InputError(
                f"{path}: the channel has {len(values):,} values, but {self.source} has {rows:,}. "
                "Name another 'time_column', or set that to 'none' and state 'sampling_rate'."
            )
        values, used = values[:rows], self.used_rows[: len(values)]
        return self.grid.samples(values[selection(used)])

    def row_time_s(self, row: int) -> float:
        """When a row of the table falls among the samples."""
        if self.grid is None or self.used_rows is None:
            return row / self.sampling_rate
        used = min(int(np.count_nonzero(self.used_rows[:row])), int(self.grid.edges[-1]) - 1)
        return self.grid.position(used) / self.sampling_rate


def clock_timing(
    path: Path,
    clock: Channel,
    channel: Channel,
    known_rate: float | None,
    unit: TimeUnit | None,
    slow_rows: Bools | None = None,
) -> Timing:
    stamps = read_stamps(path, clock)
    unit = "s" if stamps.is_clock_text else unit or declared_unit(clock)
    times, used_rows = _timed_rows(path, stamps.times, channel)
    del stamps
    if unit is None and _counts_samples(times):
        raise NoClockError(
            f"{place(path, clock)}: it rises by 1 a row, like a count of samples. State "
            "'sampling_rate' instead, or set 'time_unit' if it is time."
        )
    first_row = times[0]
    if slow_rows is not None and len(slow_rows) == len(used_rows) and slow_rows[used_rows].any():
        times, used_rows = times[slow_rows[used_rows]], used_rows & slow_rows
    lead = times[0] - first_row

    def values() -> Floats:
        loaded = _load(path, channel)[: len(used_rows)]
        return loaded[used_rows[: len(loaded)]]

    with np.errstate(all="ignore"):
        runs = find_runs(times, values) if math.isfinite(times[-1] - times[0]) else None
    if runs is None:
        raise NoClockError(
            f"{place(path, clock)}: it has too few different times to give a rate. Set "
            "'time_column' to 'none' and state 'sampling_rate'."
        )
    unit = unit or _plausible_unit(path, clock, runs.period, known_rate)
    rate = _round_rate(runs, SECONDS_PER_UNIT[unit])
    if not MIN_CLOCK_RATE_HZ <= rate < math.inf:
        raise NoClockError(
            f"{place(path, clock)}: read in {unit}, it gives {rate:.3g} Hz, which cannot show a "
            "pulse wave. Check 'time_unit' and the signal's 'kind'."
        )
    period = 1 / (rate * SECONDS_PER_UNIT[unit])
    runs.times[:] += lead
    check_gaps(path, runs.times[-1] / period, len(runs.times), rate)
    source = f"the time column '{clock.name}'" if clock.name else "the time column"
    return Timing(rate, f"{source} (in {unit})", lay_grid(runs, period), used_rows)


def _timed_rows(path: Path, times: Floats, channel: Channel) -> tuple[Floats, Bools]:
    """Rows without a time are left out, unless only each packet's first row is stamped."""
    used = np.isfinite(times)
    if used.all():
        return times, used
    if 1 - used.mean() >= MIN_BURST_SHARE:
        filled = np.isfinite(_load(path, channel))
        if len(filled) == len(used) and (filled & ~used).mean() >= MIN_BURST_SHARE:
            used |= filled
            np.fmax.accumulate(times, out=times)
            used &= np.isfinite(times)
    return times[used], used


def _load(path: Path, channel: Channel) -> Floats:
    with reading(path):
        return channel.load()


def _counts_samples(times: Floats) -> bool:
    if UNIX_MS[0] < times[0] < UNIX_MS[1]:
        return False
    steps = sample_steps(times)
    return bool(np.median(steps) == 1 and steps.min() == 1 and (steps % 1 == 0).all())


def _plausible_unit(
    path: Path, clock: Channel, period: float, known_rate: float | None
) -> TimeUnit:
    rates = {unit: 1 / (period * seconds) for unit, seconds in SECONDS_PER_UNIT.items()}
    for unit, rate in rates.items():
        if known_rate and abs(known_rate / rate - 1) <= RATE_TOLERANCE:
            return unit
    for unit in GUESSED_UNITS:
        if PLAUSIBLE_RATES_HZ[0] <= rates[unit] <= PLAUSIBLE_RATES_HZ[1]:
            return unit
    for unit in GUESSED_UNITS:
        if known_rate and 0.5 <= known_rate / rates[unit] <= 2:
            return unit
    raise NoClockError(
        f"{place(path, clock)}: it rises by {period:.4g} a row, in a unit that is not evident. "
        f"Set 'time_unit' to one of: {', '.join(SECONDS_PER_UNIT)}."
    )


def _round_rate(runs: Runs, seconds_per_unit: float) -> float:
    """The roundest rate that the clock cannot tell from the measured one: 256, not 256.0004."""
    rate = 1 / (runs.period * seconds_per_unit)
    slack = rate * min(runs.period_error / runs.period + 1e-9, RATE_TOLERANCE / 2)
    rounded = (round(rate, digits) for digits in range(4))
    return next((near for near in rounded if abs(near - rate) <= slack), rate)


def slow_timing(path: Path, channel: Channel, row_rate: float, filled: Bools) -> Timing:
    """Of a channel that fills only some rows of a table without a clock."""
    rows = np.flatnonzero(filled)
    runs = find_runs(rows.astype(np.float64), lambda: _load(path, channel)[filled])
    if runs is None:
        return Timing(float(row_rate), STATED)
    rate = _round_rate(runs, 1 / row_rate)
    warn(
        f"{path}: the channel has a value in one of every {runs.period:.3g} rows. 'sampling_rate' "
        f"is taken to count all rows, so the channel is read at {rate:.5g} Hz."
    )
    runs.times[:] += rows[0]
    return Timing(rate, STATED, lay_grid(runs, row_rate / rate), filled)


def rates_agree(one: float, other: float) -> bool:
    return abs(other / one - 1) <= RATE_TOLERANCE + 1e-12
