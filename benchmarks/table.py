"""The Markdown that the benchmarks print."""

import os
import platform
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks.release import NAME
from benchmarks.yardstick import Timing

_COLUMNS = ("Work", "Target", "Measured", "Seconds", f"Release {NAME}", "Result", "Notes")
HEADER = f"| {' | '.join(_COLUMNS)} |\n{'|---' * len(_COLUMNS)}|"
NO_DATA = "Needs the real recordings: `make bench DATA=FOLDER`"


@dataclass(frozen=True)
class Row:
    work: str
    target: str = ""
    measured: str = ""
    seconds: str = ""
    release: str = ""
    result: str = ""
    notes: str = ""

    def __str__(self) -> str:
        cells = (" ".join(cell.split()).replace("|", r"\|") for cell in vars(self).values())
        return f"| {' | '.join(cells)} |"


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def verdict(met: bool) -> str:
    return "pass" if met else "miss"


def megabytes(size_bytes: int) -> str:
    return f"{size_bytes / 1e6:,.0f} MB"


def timed_row(
    work: str,
    timing: Timing,
    limit_ys: float | None = None,
    notes: str = "",
    release: Timing | None = None,
) -> Row:
    return Row(
        work,
        "" if limit_ys is None else f"≤ {number(limit_ys)} ys",
        f"{number(timing.yardsticks)} ys",
        number(timing.seconds),
        "" if release is None else f"{number(release.yardsticks)} ys, {number(release.seconds)} s",
        "" if limit_ys is None else verdict(timing.yardsticks <= limit_ys),
        "; ".join(filter(None, [f"1 ys = {1000 * timing.yardstick_s:.2f} ms", notes])),
    )


def ratio_row(work: str, target: str, ratio: float, met: bool, *timings: Timing) -> Row:
    return Row(
        work,
        target,
        f"{number(ratio)} ×",
        " against ".join(number(timing.seconds) for timing in timings),
        result=verdict(met),
        notes=" against ".join(f"{number(timing.yardsticks)} ys" for timing in timings),
    )


def hardware() -> str:
    names = ("sparflow", "numpy", "numba", "snakemake")
    return (
        f"{_processor()}, {os.cpu_count()} logical cores, "
        f"{psutil.virtual_memory().total / 1e9:.0f} GB of memory, "
        f"{platform.system()} {platform.machine()}. Python {platform.python_version()}, "
        f"{', '.join(f'{name} {version(name)}' for name in names)}."
    )


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or "Unknown processor")
