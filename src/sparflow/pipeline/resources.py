"""The memory and time that a job asks a cluster for.

A subject's jobs are submitted together, before the first has written what the others read. So every
estimate starts from the size of the recordings, counted in megabytes of 16-bit samples.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from sparflow.pipeline.tasks import Tasks

# Signatures of gzip, zip (Excel, NumPy), FLAC, HDF5 and MATLAB. A file's name may not tell.
_PACKED_STARTS = (b"\x1f\x8b", b"PK\x03\x04", b"fLaC", b"\x89HDF", b"MATLAB")
_UNPACKING_FACTOR = 4
_TEXT_BYTES = bytes([*b"\t\n\r", *range(32, 127)])
_TEXT_FACTOR = 0.5
_PROBED_BYTES = 8192
"""Reaches past the text header of a binary format such as EDF."""
_SIMULATED_MB_PER_S = 0.001
_USUAL_WINDOW_OVERLAP = 10


@dataclass(frozen=True)
class Cost:
    """A job's cost: a fixed part for start-up and compiling, and a part per megabyte."""

    mem_mb: int
    mem_mb_per_mb: float
    minutes: float
    minutes_per_mb: float


READING = Cost(mem_mb=700, mem_mb_per_mb=12, minutes=0.9, minutes_per_mb=0.05)
MEASURING = Cost(mem_mb=900, mem_mb_per_mb=8, minutes=3.5, minutes_per_mb=0.3)
READING_AND_MEASURING = Cost(mem_mb=900, mem_mb_per_mb=12, minutes=3.5, minutes_per_mb=0.1)
MEASURING_RR = Cost(mem_mb=700, mem_mb_per_mb=100, minutes=3.5, minutes_per_mb=5)
SIMULATING = Cost(mem_mb=1500, mem_mb_per_mb=1, minutes=5, minutes_per_mb=0.05)
COHORT = Cost(mem_mb=1200, mem_mb_per_mb=3, minutes=5, minutes_per_mb=0.02)


def samples_mb(file: Path) -> float:
    """Estimate a recording's megabytes of samples, generously, from its size and first bytes."""
    try:
        size_mb = file.stat().st_size / 1e6
        with file.open("rb") as stream:
            start = stream.read(_PROBED_BYTES)
    except OSError:
        # The job that reads the file will report the error.
        return 0
    if start.startswith(_PACKED_STARTS):
        return size_mb * _UNPACKING_FACTOR
    return size_mb if start.translate(None, _TEXT_BYTES) else size_mb * _TEXT_FACTOR


class Estimates:
    """Functions for a rule's `resources:`. A file is looked at once, and only if a job is due."""

    def __init__(self, tasks: Tasks, are_requested: bool = True) -> None:
        self.tasks, self._are_requested = tasks, are_requested
        self._subject_mb = cache(self._size_subject)
        self._cohort_mb = cache(lambda: sum(map(self._subject_mb, tasks.subjects)))

    def of(self, cost: Cost) -> dict[str, Callable[[Any, int], int]]:
        """A job's resources, from its subject's recordings or, for a cohort job, from all."""

        def request(estimate: Callable[[Cost, str | None], float]) -> Callable[[Any, int], int]:
            def amount(wildcards: Any, attempt: int) -> int:
                return math.ceil(estimate(cost, wildcards.get("subject"))) << (attempt - 1)

            return amount

        requests = {"mem_mb": request(self._memory_mb), "runtime": request(self.minutes)}
        return requests if self._are_requested else {}

    def minutes(self, cost: Cost, subject: str | None) -> float:
        overlap = self._overlap() if cost in (MEASURING, COHORT) else 1
        return cost.minutes + cost.minutes_per_mb * overlap * self._size_mb(subject)

    def _memory_mb(self, cost: Cost, subject: str | None) -> float:
        overlap = self._overlap() if cost == COHORT else 1
        return cost.mem_mb + cost.mem_mb_per_mb * overlap * self._size_mb(subject)

    def _size_mb(self, subject: str | None) -> float:
        return self._subject_mb(subject) if subject else self._cohort_mb()

    def _overlap(self) -> float:
        """More overlap means more windows, and so more work and rows, from the same recording."""
        windows = self.tasks.keys.windows
        if windows is None:
            return 1
        return max(1, windows.length / windows.step / _USUAL_WINDOW_OVERLAP)

    def _size_subject(self, key: str) -> float:
        if simulation := self.tasks.keys.simulate:
            return simulation.duration_s * _SIMULATED_MB_PER_S
        paths = {source.path for source in self.tasks.subjects[key].sources}
        return sum(map(samples_mb, {f for path in paths for f in self.tasks.study.files[path]}))
