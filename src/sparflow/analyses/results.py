"""A run's CSV tables, with the units and labels by which they are shown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from sparflow.analyses.catalog import ANALYSES
from sparflow.analyses.declaration import Analysis
from sparflow.analyses.labelled_tables import LabelledTables
from sparflow.arrays import Row
from sparflow.features.catalog import FEATURES, features_of, numbers_of
from sparflow.features.feature import ARBITRARY_UNIT, Family, Feature
from sparflow.render.figures.model import PALETTE
from sparflow.render.settings import DisplaySettings
from sparflow.render.wording import SIMULATED
from sparflow.storage.csv_files import rows_of
from sparflow.storage.names import anchor_of, file_stem, subject_folder
from sparflow.study.model import StudyFile
from sparflow.subject.evidence import SavedEvidence, read_evidence

MEASURED = {
    "epoch_features": "epoch",
    "window_features": "sliding window",
    "rr_features": "RR window",
}
"""The feature tables, and what one row of each stands for."""
_SIGNAL_UNITS = {"pressure": "mmHg", "ppg": ARBITRARY_UNIT, "rr": "ms", "ecg": "ms"}


def _labelled_keys(keys: StudyFile) -> StudyFile:
    """`keys` with signals and epochs under their labels, and the settings that name a signal."""
    signals, epochs = keys.signal_labels, keys.display.epoch_labels
    changed: dict[str, object] = {
        "signals": {signals[name]: signal for name, signal in keys.signals.items()},
        "epochs": {epochs.get(name, name): epoch for name, epoch in keys.epochs.items()},
    }
    for analysis in (one for one in ANALYSES if one.signal_keys and one.is_asked_for(keys)):
        settings = getattr(keys, analysis.name)
        labels = {key: signals[getattr(settings, key)] for key in analysis.signal_keys}
        changed[analysis.name] = settings.model_copy(update=labels)
    return keys.model_copy(update=changed)


def _is_usable(rows: pd.DataFrame, signals: Iterable[str]) -> pd.Series:
    return rows["signal"].isin(signals) & (rows["status"] == "ok")


@dataclass(frozen=True)
class Results:
    """The input of all tables, figures and text. An analysis that did not run has no table.

    Signals, epochs and groups go by their labels, in `keys` as in `tables`.
    """

    folder: Path
    keys: StudyFile
    tables: Mapping[str, pd.DataFrame]
    signal_names: Mapping[str, str] = field(default_factory=dict)
    """Each signal's name in the study file, by its label."""

    @classmethod
    def load(cls, folder: Path, keys: StudyFile, files: Iterable[Path]) -> Self:
        """`files` are the CSV tables that this study has. The output folder may hold others."""
        names = {label: name for name, label in keys.signal_labels.items()}
        return cls(folder, _labelled_keys(keys), LabelledTables(files, keys), names)

    def signal_name(self, label: str) -> str:
        """The signal's name in the study file, which CSV tables and anchors keep."""
        return self.signal_names.get(label, label)

    def signal_label(self, name: str) -> str:
        return next((label for label, own in self.signal_names.items() if own == name), name)

    def anchor(self, signal: str, epoch: str = "") -> str:
        """The place of the signal, or of one of its epochs, on a subject's page."""
        return anchor_of(self.signal_name(signal), epoch)

    def file_stem(self, signal: str) -> str:
        """The signal's part of a file name. It does not change with the label."""
        return file_stem(self.signal_name(signal))

    @property
    def analyses(self) -> list[Analysis]:
        """The analyses whose tables are present, and those asked for that write no table."""
        asked = (one for one in ANALYSES if one.is_asked_for(self.keys))
        return [one for one in asked if not one.writes or one.writes.keys() & self.tables.keys()]

    @property
    def display(self) -> DisplaySettings:
        return self.keys.display

    @property
    def digits(self) -> int:
        return self.display.significant_digits

    @property
    def alpha(self) -> float:
        return self.keys.statistics.alpha

    def caption(self, text: str) -> str:
        return f"{SIMULATED}. {text}" if self.keys.simulated else text

    def evidence_file(self, subject: str) -> Path:
        return self.folder / subject_folder(subject) / "main/evidence.npz"

    def evidence(self, subject: str) -> list[SavedEvidence]:
        """The densities and curves behind a subject's features; none for an RR series."""
        path = self.evidence_file(subject)
        labels = self.display.epoch_labels
        return [
            replace(
                one,
                signal=self.signal_label(one.signal),
                epoch=labels.get(one.epoch, one.epoch),
                recording=labels.get(one.recording, one.recording),
            )
            for one in (read_evidence(path) if path.exists() else [])
        ]

    @property
    def signals(self) -> list[str]:
        return list(self.keys.signals)

    @property
    def waveforms(self) -> list[str]:
        return self.keys.waveforms

    @property
    def rr_signals(self) -> list[str]:
        return self.keys.rr_signals

    @property
    def groups(self) -> list[str]:
        """The groups that were compared."""
        summary = self.tables.get("group_summary")
        return [] if summary is None else sorted(summary["group"].unique())

    @property
    def epochs(self) -> list[str]:
        return list(self.keys.epochs)

    @cached_property
    def epoch_times(self) -> dict[str, tuple[float, float]]:
        """Each epoch's start and duration in seconds; the medians where subjects have their own."""
        if not self.keys.has_own_timing:
            return {n: (e.start or 0, e.duration or 0) for n, e in self.keys.epochs.items()}
        medians = self.tables["epoch_times"].groupby("epoch")[["start_s", "duration_s"]].median()
        return {name: tuple(medians.loc[name]) for name in self.epochs}

    def described_epochs(self) -> list[str]:
        typical = "timed for each subject; median " * self.keys.has_own_timing
        return [
            f"{name} ({typical}{duration_s:g} s, starting at {start_s:g} s)"
            for name, (start_s, duration_s) in self.epoch_times.items()
        ]

    @cached_property
    def primary(self) -> list[Feature]:
        features = [FEATURES[name] for name in dict.fromkeys(self.keys.primary_features)]
        return [f for f in features if f.kind == "number" and self.signals_with(f)]

    def numbers(self, signal: str) -> list[Feature]:
        """The features of `signal` that are tested."""
        return numbers_of(self.keys.kinds[signal])

    def signals_with(self, feature: Feature) -> list[str]:
        return [name for name, kind in self.keys.kinds.items() if feature.name in features_of(kind)]

    def primary_of(self, signal: str) -> list[Feature]:
        return [feature for feature in self.primary if signal in self.signals_with(feature)]

    def main_features(self, signal: str) -> list[Feature]:
        numbers = self.numbers(signal)
        return numbers if signal in self.rr_signals else self.primary_of(signal) or numbers

    def main_and_further(self, signal: str) -> list[tuple[bool, list[Feature]]]:
        """The features of the main table and of any appendix, each after a flag `is_appendix`."""
        main = self.main_features(signal)
        further = [feature for feature in self.numbers(signal) if feature not in main]
        return [(False, main), (True, further)] if further else [(False, main)]

    def is_scaled(self, feature: Feature, signal: str) -> bool:
        """Whether the feature depends on the scale of a PPG, which differs between subjects."""
        return feature.depends_on_amplitude and self.keys.signals[signal].kind == "ppg"

    def further(self, family: Family) -> list[Feature]:
        """The numeric features of `family` that are not primary."""
        return [feature for feature in family.numbers if feature not in self.primary]

    def unit(self, feature: Feature, signal: str) -> str:
        return feature.unit_for(self.signal_unit(signal))

    def signal_unit(self, signal: str) -> str:
        return _SIGNAL_UNITS[self.keys.signals[signal].kind]

    def row(self, table: str, *key: str) -> Row:
        """The row of `table` with that key. Empty when there is none."""
        if table not in self._rows:
            self._rows[table] = self._rows_by_key(table)
        return self._rows[table].get(key, {})

    def epoch_values(self, signal: str, feature: Feature) -> pd.DataFrame:
        """Subjects by epochs, NaN where an epoch is excluded or the feature was not measured."""
        places = self._epoch_places[signal]
        values = np.append(self.tables["epoch_features"][feature.name].astype(float), np.nan)
        return pd.DataFrame(values[places.to_numpy()], places.index, places.columns)

    def window_table(self, signal: str) -> str:
        """The name of the table that holds the windows of `signal`."""
        return "rr_features" if signal in self.rr_signals else "window_features"

    def window_medians(self, signal: str, feature: Feature) -> pd.Series:
        """Each subject's median over its usable windows."""
        table = self.tables[self.window_table(signal)]
        windows = table[["subject", feature.name]][_is_usable(table, [signal])]
        return windows[feature.name].astype(float).groupby(windows["subject"]).median().dropna()

    def usable(self, table: str, *signals: str) -> pd.DataFrame:
        """The epochs or windows of these signals whose status is ok."""
        rows = self.tables[table]
        return rows[_is_usable(rows, signals)]

    def windows_of(self, subject: str, *signals: str) -> pd.DataFrame:
        """A subject's windows, usable or not, with the `end_s` that a time axis needs."""
        table = self.tables[self.window_table(signals[0])]
        rows = table[(table["subject"] == subject) & table["signal"].isin(signals)]
        if signals[0] in self.waveforms and self.keys.windows:
            rows = rows.assign(end_s=rows["start_s"] + self.keys.windows.length)
        return rows.dropna(subset=["start_s", "end_s"])

    @property
    def noun(self) -> str:
        """The unit of analysis: "epoch", or "window" in a study without epochs."""
        return "epoch" if self.epochs else "window"

    def main_table(self, signal: str) -> str:
        """The name of the table of the signal's epochs or, in a study without any, its windows."""
        return "epoch_features" if self.epochs else self.window_table(signal)

    def analysed(self, *signals: str) -> pd.DataFrame:
        """The usable rows of these signals' main table."""
        return self.usable(self.main_table(signals[0]), *signals)

    @cached_property
    def analysed_subjects(self) -> set[str]:
        """The subjects with at least one usable epoch or window."""
        tables = (self.tables[name] for name in MEASURED if name in self.tables)
        return {
            subject
            for rows in tables
            for subject in rows["subject"][_is_usable(rows, self.signals)].unique()
        }

    def colour(self, signal: str) -> str:
        return PALETTE[self.signals.index(signal) % len(PALETTE)]

    @cached_property
    def _epoch_places(self) -> dict[str, pd.DataFrame]:
        """For each signal, subjects by epochs: the number of the usable row, or -1."""
        table = self.tables["epoch_features"]
        rows = table[["subject", "signal", "epoch"]].assign(place=np.arange(len(table)))
        rows = rows[table["status"] == "ok"]
        return {
            signal: rows[rows["signal"] == signal]
            .pivot(index="subject", columns="epoch", values="place")
            .reindex(columns=self.epochs)
            .fillna(-1)
            .astype(int)
            for signal in self.signals
        }

    @cached_property
    def _rows(self) -> dict[str, dict[tuple[str, ...], Row]]:
        """Filled by `row`, a table at a time."""
        return {}

    def _rows_by_key(self, table: str) -> dict[tuple[str, ...], Row]:
        return {
            tuple(row[key] for key in columns): row
            for analysis in self.analyses
            if (columns := analysis.writes.get(table)) and table in self.tables
            for row in rows_of(self.tables[table])
        }
