"""A recording as the viewer gets it: an overview for the page, and detail in files beside it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from sparflow.analyses.quality.doubts import number
from sparflow.analyses.quality.page.files import SubjectFiles, extremes, removed_spans
from sparflow.analyses.quality.recording_text import FILTER_WORDS
from sparflow.analyses.quality.review.coverage import CHUNK_SAMPLES, detailed_chunks
from sparflow.analyses.quality.review.packing import as_script, packed
from sparflow.analyses.quality.rows import merged
from sparflow.arrays import Floats, Row
from sparflow.errors import collected_warnings
from sparflow.preprocess.settings import RepairSettings
from sparflow.settings import RR_KINDS, SpeciesName
from sparflow.storage.archive import StoredSamples
from sparflow.storage.owned import OwnedFiles
from sparflow.study.subjects import Epoch, Source
from sparflow.subject.signals import SignalStore

# The overview has a column for this many samples, within these limits.
_SAMPLES_PER_COLUMN = 500
_FEWEST_COLUMNS, _MOST_COLUMNS = 1000, 4000
# With fewer intervals to a column, the overview would fall apart into dots.
_FEWEST_INTERVALS = 4
_BLOCK_SAMPLES = 1 << 20
_CHUNK_INTERVALS = 1 << 14
_DECIMALS_S = 4


@dataclass(frozen=True)
class TrackWriter:
    files: SubjectFiles
    sources: list[Source]
    """Of the waveforms, in the order of recordings.csv."""
    species: SpeciesName
    repair: RepairSettings
    output: OwnedFiles
    detail_folder: str
    """From the output folder."""

    def track(self, recording: Row, epochs: list[Epoch]) -> Row:
        """Write the detail of a recording, and return what the page holds of it."""
        start_s = number(recording, "start_s")
        is_rr = recording["kind"] in RR_KINDS
        return {
            "signal": recording["signal"],
            "recording": recording["recording"],
            "start": start_s,
            "end": start_s + number(recording, "duration_s"),
            "unit": recording["unit"],
            "repairs": _repairs(self.files.rows("repairs", **_keys(recording)), bool(epochs)),
        } | (self._intervals(recording) if is_rr else self._waveform(recording, epochs))

    def _waveform(self, recording: Row, epochs: list[Epoch]) -> Row:
        store = SignalStore(self.files.folder / "signals.npz", self.files.folder / "recordings.csv")
        waveform = store.waveform(**_keys(recording), species=self.species, repair=self.repair)
        stored, raw = self.files.samples(recording), self._unfiltered(recording)
        numbers = detailed_chunks(waveform, epochs, self.repair)
        peaks = self.files.peaks(recording)

        def chunks() -> Iterator[tuple[float, float, Row]]:
            for start in (CHUNK_SAMPLES * own for own in numbers):
                stop = min(start + CHUNK_SAMPLES, stored.length)
                beats = peaks[slice(*np.searchsorted(peaks, [start, stop]))] - start
                data = {"values": packed(stored.read(start, stop)), "beats": beats.tolist()}
                data |= {} if raw is None else {"raw": packed(raw[start:stop])}
                yield waveform.time_at(start), waveform.time_at(stop), data

        width = -(-stored.length // _columns(stored.length))
        lows, highs = envelope(stored, width)
        return {
            "quantity": "PPG" if recording["kind"] == "ppg" else "Pressure",
            "rate": waveform.sampling_rate,
            "isFiltered": raw is not None,
            "overview": _overview(lows, highs, width / waveform.sampling_rate),
            "chunks": self._written(recording, chunks()),
        }

    def _unfiltered(self, recording: Row) -> Floats | None:
        """The samples as recorded, but turned and scaled. None if no filter has changed them."""
        if not any(number(recording, column) > 0 for column in FILTER_WORDS):
            return None
        from sparflow.study.waveforms import waveform_of  # The readers are slow to load.

        source = self.sources[self.files.tables["recordings"].index(recording)]
        with collected_warnings():  # The job that read the file first has passed them on.
            samples = waveform_of(source, self.species)[1].samples[:]
        if source.kind == "ppg":
            sign = -1 if recording["polarity"].startswith("turned") else 1
            samples *= sign * number(recording, "scale_gain")
            samples += number(recording, "scale_offset")
        return samples

    def _intervals(self, recording: Row) -> Row:
        intervals = self.files.intervals(recording)
        ends_s, rr_ms, kept = intervals
        start_s, duration_s = number(recording, "start_s"), number(recording, "duration_s")

        def chunks() -> Iterator[tuple[float, float, Row]]:
            for first in range(0, len(ends_s), _CHUNK_INTERVALS):
                part = slice(first, first + _CHUNK_INTERVALS)
                from_s = float(ends_s[first - 1]) if first else start_s
                data = {
                    "times": packed(ends_s[part] - from_s, exact=True),
                    "values": packed(rr_ms[part]),
                    "removed": np.flatnonzero(kept[part] == 0).tolist(),
                }
                yield from_s, float(ends_s[part][-1]), data

        count = min(_columns(len(ends_s)), 1 + len(ends_s) // _FEWEST_INTERVALS)
        step_s = duration_s / count
        columns = np.clip((ends_s - start_s) // step_s, 0, count - 1).astype(int)[kept == 1]
        lows, highs = np.full((2, count), np.nan)
        np.fmin.at(lows, columns, rr_ms[kept == 1])
        np.fmax.at(highs, columns, rr_ms[kept == 1])
        return {
            "quantity": "RR interval",
            "overview": _overview(lows, highs, step_s),
            "repairs": _spans("removed", "", removed_spans(intervals).tolist()),
            "chunks": self._written(recording, chunks()),
        }

    def _written(self, recording: Row, chunks: Iterable[tuple[float, float, Row]]) -> list[Row]:
        index, listed = self.files.tables["recordings"].index(recording), []
        for count, (start_s, end_s, data) in enumerate(chunks):
            name = f"{self.detail_folder}/{index}-{count}.js"
            with self.output.create(name) as path:
                path.write_text(as_script(data), "ascii")
            listed.append({"file": f"../{name}", "start": start_s, "end": end_s})
        return listed


def envelope(samples: StoredSamples, width: int) -> tuple[Floats, Floats]:
    """The lowest and the highest of each run of `width` samples; NaN in a gap."""
    block = max(_BLOCK_SAMPLES // width, 1) * width
    parts = [
        extremes(samples.read(first, min(first + block, samples.length)), width)
        for first in range(0, samples.length, block)
    ]
    lows, highs = np.sort(np.concatenate(parts).reshape(-1, 2)).T
    return lows, highs


def _keys(recording: Row) -> dict[str, str]:
    return {key: recording[key] for key in ("signal", "recording")}


def _columns(length: int) -> int:
    return min(max(length // _SAMPLES_PER_COLUMN, _FEWEST_COLUMNS), _MOST_COLUMNS)


def _overview(lows: Floats, highs: Floats, step_s: float) -> Row:
    return {"lows": packed(lows), "highs": packed(highs), "step": step_s}


def _repairs(rows: list[Row], has_epochs: bool) -> list[Row]:
    """Beside epochs, what only a window has lost is a kind of its own."""
    spans = defaultdict(list)
    for row in rows:
        is_aside = has_epochs and row["window_start_s"] and row["action"] == "removed"
        kind = "window" if is_aside else row["action"]
        spans[kind, row["reason"]].append((number(row, "start_s"), number(row, "end_s")))
    return [group for key, own in spans.items() for group in _spans(*key, own)]


def _spans(kind: str, reason: str, spans: Iterable[tuple[float, float]]) -> list[Row]:
    union = [[round(time_s, _DECIMALS_S) for time_s in span] for span in merged(spans)]
    return [{"kind": kind, "reason": reason, "spans": union}] if union else []
