"""A run's CSV tables, with the labels of signals, epochs and groups in place of their names."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import pandas as pd

from sparflow.storage.csv_files import read_table
from sparflow.study.model import StudyFile


class LabelledTables(Mapping[str, pd.DataFrame]):
    """Reads each table when it is first used. A long recording's tables fill hundreds of MB."""

    def __init__(self, files: Iterable[Path], keys: StudyFile) -> None:
        self._files = {file.stem: file.absolute() for file in files}
        self._keys = keys
        self._read: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            self._read[name] = _labelled(read_table(self._files[name]), self._keys)
        return self._read[name]

    def __contains__(self, name: object) -> bool:
        return name in self._files

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)


def _labelled(table: pd.DataFrame, keys: StudyFile) -> pd.DataFrame:
    display = keys.display
    labels = dict.fromkeys(("epoch", "epoch_a", "epoch_b", "recording"), display.epoch_labels)
    labels |= dict.fromkeys(("group", "group_a", "group_b"), display.group_labels)
    labels["signal"] = {name: new for name, new in keys.signal_labels.items() if new != name}
    return table.replace({column: new for column, new in labels.items() if new})
