"""WFDB annotation files, read as the intervals between their beats."""

import re
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Floats
from sparflow.errors import InputError
from sparflow.read.formats import WFDB_ANNOTATORS
from sparflow.read.limits import MAX_DOCUMENT_BYTES
from sparflow.read.recording import Channel, Marker, Recording
from sparflow.seconds import MS_PER_S

# PhysioNet's beat annotations. The others note rhythm, noise, waves or comments.
_BEAT_SYMBOLS = set("NLRBAaJSVrFejnE/fQ?")
_NO_ANNOTATION, _NORMAL = 0, 1
_RESOLUTION = re.compile(r"## time resolution: (\d+\.?\d*)")


def open_beats_beside(header: Path, rate: float) -> Recording:
    files = [file for suffix in WFDB_ANNOTATORS if (file := header.with_suffix(suffix)).is_file()]
    if not files:
        raise InputError(
            f"{header}: it describes no signals, and no annotation file such as {header.stem}.atr "
            "is beside it. List the annotation file itself."
        )
    return open_beats(files, rate, header)


def open_beats(files: list[Path], rate: float | None, header: Path | None = None) -> Recording:
    """A channel for each annotation file, named by its ending."""
    channels = [
        Channel(
            file.suffix[1:],
            "ms",
            None,
            partial(_intervals_ms, file, rate),
            beat_times=partial(_ends_s, file, rate),
        )
        for file in files
    ]
    return Recording(
        channels, [*files, header] if header else files, partial(_markers, files, rate)
    )


def _symbols() -> dict[int, str]:
    """The symbol of each annotation code."""
    from wfdb.io.annotation import ann_labels  # wfdb loads pandas, and signals need neither.

    return {label.label_store: label.symbol for label in ann_labels}


def _read(
    path: Path, rate: float | None
) -> tuple[NDArray[np.int64], NDArray[np.int64], list[str], float]:
    """Each annotation's tick, code and note, and the ticks in a second."""
    from wfdb.io.annotation import proc_ann_bytes

    size = path.stat().st_size
    if size > MAX_DOCUMENT_BYTES:
        raise ValueError(f"{path.name} is too large for an annotation file")
    words = np.fromfile(path, np.uint8)
    if not size or size % 2 or words[-2:].any():
        raise ValueError(f"{path.name} lacks the end mark of an annotation file")
    # wfdb.rdann never returns from a file that opens with a '## ' comment unknown to it.
    ticks, codes, _, _, _, notes = proc_ann_bytes(words.reshape(-1, 2), None)
    stated = (_RESOLUTION.match(note) for tick, note in zip(ticks, notes, strict=False) if not tick)
    rate = next((float(match[1]) for match in stated if match), rate)
    if not rate:
        raise InputError(f"{path}: it states no clock rate. Put {path.stem}.hea beside it.")
    return np.array(ticks, np.int64), np.array(codes, np.int64), notes, rate


def _beats(path: Path, rate: float | None) -> tuple[NDArray[np.int64], float]:
    ticks, codes, _, rate = _read(path, rate)
    beat_codes = [code for code, symbol in _symbols().items() if symbol in _BEAT_SYMBOLS]
    beats = ticks[np.isin(codes, beat_codes)]
    if (np.diff(beats, prepend=0) < 0).any():
        raise ValueError(f"the beats of {path.name} are out of order")
    return beats, rate


def _intervals_ms(path: Path, rate: float | None) -> Floats:
    beats, rate = _beats(path, rate)
    return np.diff(beats).astype(np.float64) * MS_PER_S / rate


def _ends_s(path: Path, rate: float | None) -> Floats:
    beats, rate = _beats(path, rate)
    return beats[1:].astype(np.float64) / rate


def _markers(files: list[Path], rate: float | None) -> list[Marker]:
    """Everything but the normal beats, by its note or else its symbol."""
    markers, symbols = [], _symbols()
    for file in files:
        ticks, codes, notes, ticks_per_s = _read(file, rate)
        for tick, code, note in zip(ticks.tolist(), codes.tolist(), notes, strict=True):
            if code not in {_NO_ANNOTATION, _NORMAL} and not note.startswith("## "):
                text = note.strip("\0 ") or symbols.get(code, str(code))
                markers.append(Marker(tick / ticks_per_s, text))
    return sorted(markers, key=lambda marker: marker.time_s)
