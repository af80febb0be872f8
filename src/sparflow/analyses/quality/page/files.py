"""Reads a subject's result files, and thins its samples for a chart."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from sparflow.analyses.quality.doubts import number
from sparflow.analyses.quality.rows import WINDOW_COLUMNS
from sparflow.arrays import Floats, Ints, Row
from sparflow.seconds import MS_PER_S
from sparflow.settings import RR_KINDS
from sparflow.storage.archive import StoredSamples
from sparflow.storage.csv_files import read_rows
from sparflow.subject.evidence import SavedEvidence, read_evidence, read_peaks

_PARTS = {
    "recordings": ("recordings.csv", "main/rr/recordings.csv"),
    "epoch_features": ("main/epoch_features.csv", "main/rr/epoch_features.csv"),
    "window_features": ("main/window_features.csv",),
    "rr_features": ("main/rr/rr_features.csv",),
    "ecg_rates": ("main/rr/ecg_rates.csv",),
    "repairs": ("main/repairs.csv", "main/rr/repairs.csv"),
}


@dataclass(frozen=True)
class SubjectFiles:
    folder: Path
    tables: dict[str, list[Row]]
    evidence: list[SavedEvidence]

    @classmethod
    def read(cls, folder: Path) -> Self:
        path = folder / "main/evidence.npz"
        evidence = read_evidence(path) if path.exists() else []
        shown_s = {one.start_s for one in evidence}
        tables: dict[str, list[Row]] = {
            name: [
                _narrowed(row, shown_s) if name == "window_features" else row
                for part in parts
                if (folder / part).exists()
                for row in read_rows(folder / part)
            ]
            for name, parts in _PARTS.items()
        }
        return cls(folder, tables, evidence)

    def rows(self, table: str, **keys: str) -> list[Row]:
        return [row for row in self.tables[table] if keys.items() <= row.items()]

    def windows(self, recording: Row) -> list[Row]:
        table = "rr_features" if recording["kind"] in RR_KINDS else "window_features"
        return self.rows(table, signal=recording["signal"], recording=recording["recording"])

    def samples(self, recording: Row) -> StoredSamples:
        """A waveform's stored samples. The first rows of recordings.csv are in the same order."""
        index = self.tables["recordings"].index(recording)
        return StoredSamples.find(self.folder / "signals.npz", f"row_{index}")

    def peaks(self, recording: Row) -> Ints:
        """The sample of each pulse peak that was measured in a waveform."""
        index = self.tables["recordings"].index(recording)
        return read_peaks(self.folder / "main/evidence.npz", index)

    def intervals(self, recording: Row) -> Floats:
        """Three rows: when each interval ends in seconds, its length in ms, and 1 if it is kept."""
        return self._of_series("intervals", recording)

    def ecg_strip(self, recording: Row, place: int) -> Floats:
        """An ECG strip as two rows, times and values. `place` is the epoch's index in its file."""
        return self._of_series("ecg_strips", recording, f"_{place}")

    def _of_series(self, file: str, recording: Row, suffix: str = "") -> Floats:
        series = [row for row in self.tables["recordings"] if row["kind"] in RR_KINDS]
        with np.load(self.folder / f"main/rr/{file}.npz") as archive:
            return np.asarray(archive[f"row_{series.index(recording)}{suffix}"])


def _narrowed(window: Row, shown_s: set[float]) -> Row:
    """Keep only the quality columns of a window, unless the page shows it in full."""
    if number(window, "start_s") in shown_s:
        return window
    return {column: window[column] for column in WINDOW_COLUMNS if column in window}


def removed_spans(intervals: Floats) -> Floats:
    """Start and end of each removed interval, also of one whose length is unknown."""
    ends_s, rr_ms, kept = intervals
    starts_s = np.append(ends_s[:1] - np.nan_to_num(rr_ms[:1]) / MS_PER_S, ends_s[:-1])
    spans_s: Floats = np.column_stack([starts_s, ends_s])[kept == 0]
    return spans_s


def extremes(values: Floats, width: int) -> Floats:
    """The minimum and maximum of each run of `width` values; the maximum first in a falling run."""
    firsts = np.arange(0, len(values), width)
    pairs = np.column_stack([np.fmin.reduceat(values, firsts), np.fmax.reduceat(values, firsts)])
    falls = values[firsts] > values[np.minimum(firsts + width, len(values)) - 1]
    return np.where(falls[:, None], pairs[:, ::-1], pairs).ravel()
