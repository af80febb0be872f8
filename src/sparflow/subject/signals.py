"""A subject's signals as they pass between jobs: a NumPy archive, and a table that describes it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Floats, Row
from sparflow.preprocess.faults import FAULT_NAMES
from sparflow.preprocess.gaps import bridge_short_gaps, longest_bridged
from sparflow.preprocess.settings import RepairSettings
from sparflow.preprocess.waveform import Mark, Waveform
from sparflow.settings import SignalKind, SpeciesName
from sparflow.storage import columns
from sparflow.storage.archive import StoredSamples, archive_writer
from sparflow.storage.csv_files import read_rows, write_rows
from sparflow.storage.owned import sha256_of

# Read on either side of a slice, since the next ones mostly lie near it.
_READ_AROUND_SAMPLES = 1 << 18


class BridgedSamples:
    """Read-only slices that equal those of the whole signal after `bridge_short_gaps`.

    A memory map would not do: each page that is read or bridged counts against a job's memory.
    """

    def __init__(self, stored: StoredSamples, sampling_rate: float, repair: RepairSettings) -> None:
        self._stored, self._sampling_rate, self._repair = stored, sampling_rate, repair
        self._first = 0
        self._block: Floats = np.empty(0)

    def __len__(self) -> int:
        return self._stored.length

    def __getitem__(self, part: slice, /) -> Floats:
        start, stop, step = part.indices(len(self))
        if step < 0:
            raise ValueError("a stored signal is read forwards")
        stop = max(start, stop)
        if start < self._first or stop > self._first + len(self._block):
            self._load(max(start - _READ_AROUND_SAMPLES, 0), stop + _READ_AROUND_SAMPLES)
        return self._block[start - self._first : stop - self._first : step]

    def _load(self, start: int, stop: int) -> None:
        # A short gap across the block's end is bridged from a sample beyond it.
        margin = longest_bridged(self._sampling_rate, self._repair)
        first = max(start - margin, 0)
        samples = self._stored.read(first, min(stop + margin, len(self)))
        bridge_short_gaps(samples, self._sampling_rate, self._repair)
        samples.flags.writeable = False
        self._first, self._block = start, samples[start - first : stop - first]


@dataclass(frozen=True)
class SignalStore:
    """Array `row_i` of the archive belongs to row `i` of the table, counted from 0.

    Where that row has faults, an array such as `lost_samples_i` holds each one's start and stop.
    `marks_i` and `reasons_i` hold the times of the user's marks, in seconds, and their reasons.
    """

    archive: Path
    table: Path

    @contextmanager
    def writer(self) -> Iterator[Callable[[int, Row, Waveform | Floats], None]]:
        """A function that takes a row's index, the row and its signal, in any order of rows."""
        rows: dict[int, Row] = {}
        with archive_writer(self.archive) as add_array:

            def add(index: int, row: Row, signal: Waveform | Floats) -> None:
                rows[index] = row
                arrays = _arrays(signal) if isinstance(signal, Waveform) else {"row": signal}
                for name, array in arrays.items():
                    add_array(f"{name}_{index}", array)

            yield add
        write_rows(self.table, columns.RECORDINGS, (rows[index] for index in sorted(rows)))

    def write(self, rows: list[Row], samples: list[Floats]) -> None:
        with self.writer() as add:
            for index, (row, values) in enumerate(zip(rows, samples, strict=True)):
                add(index, row, values)

    def find(self, signal: str, recording: str) -> tuple[int, Row]:
        """The index and the row of one signal of one recording."""
        return next(
            (index, row)
            for index, row in enumerate(read_rows(self.table))
            if (row["signal"], row["recording"]) == (signal, recording)
        )

    def waveform(
        self, signal: str, recording: str, species: SpeciesName, repair: RepairSettings
    ) -> Waveform:
        """One signal of one recording, with its short gaps bridged."""
        index, row = self.find(signal, recording)
        rate, kind = float(row["sampling_rate"]), cast(SignalKind, row["kind"])
        samples = BridgedSamples(StoredSamples.find(self.archive, f"row_{index}"), rate, repair)
        with np.load(self.archive) as arrays:
            names = {reason: f"{name}_{index}" for reason, name in FAULT_NAMES.items()}
            faults = {reason: arrays[name] for reason, name in names.items() if name in arrays}
            spans, reasons = (arrays.get(f"{name}_{index}", ()) for name in ("marks", "reasons"))
        marks = [
            Mark(float(a), float(b), str(why)) for (a, b), why in zip(spans, reasons, strict=True)
        ]
        return Waveform(samples, rate, float(row["start_s"]), kind, species, faults, marks)


def _arrays(waveform: Waveform) -> dict[str, NDArray[Any]]:
    further = {FAULT_NAMES[reason]: ranges for reason, ranges in waveform.faults.items()}
    further["marks"] = np.array([(mark.start_s, mark.end_s) for mark in waveform.marks])
    further["reasons"] = np.array([mark.reason for mark in waveform.marks])
    return {"row": waveform.samples[:]} | {name: own for name, own in further.items() if len(own)}


def write_checksums(table: Path, subject: str, files: Mapping[str, Path]) -> None:
    """Write inputs.csv, which names the files that the signals came from."""
    rows = (
        {"subject": subject, "file": name, "bytes": path.stat().st_size, "sha256": sha256_of(path)}
        for name, path in files.items()
    )
    write_rows(table, columns.INPUTS, rows)
