"""The density, lines and curves behind an epoch's features, kept for figures and quality pages."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Floats, Ints
from sparflow.storage.atomic import atomic_path


@dataclass(frozen=True)
class SavedEvidence:
    """A usable epoch, or the first usable window of a recording that has no such epoch."""

    signal: str
    recording: str
    epoch: str
    start_s: float
    sampling_rate: float
    excerpt: Floats
    """The first beats of the longest continuous piece."""
    excerpt_start_s: float
    delay_s: float
    density: Floats
    """Row 0 is the lowest w, column 0 the lowest v."""
    extent: Floats
    """Left, right, bottom and top of `density`."""
    lines: Floats
    """The geometry of the image, a row a line: v0, v1, w0, w1."""
    line_kinds: NDArray[np.str_]
    """edge, bend, height or width."""
    orbit: Floats
    """Two rows: v and w of the median orbit."""
    orbit_lines: Floats
    """The geometry of the median orbit, in the form of `lines`."""
    orbit_line_kinds: NDArray[np.str_]
    cycle_curve: Floats
    """Two rows: lags in seconds, and the curve of the study's `cycle.method`."""
    symmetry_curve: Floats
    """Two rows: delays in seconds, and S."""
    band_curve: Floats
    """Two rows: pulse pressures h, and d(h)."""


_FIELDS = [field.name for field in fields(SavedEvidence)]


def write_evidence(
    path: Path, stretches: list[SavedEvidence], peaks: Mapping[int, Ints] | None = None
) -> None:
    """A NumPy archive in which `2_density` is the density of the third epoch or window.

    `peaks_0` has the sample of each pulse peak in the first recording of recordings.csv.
    """
    arrays: dict[str, Any] = {
        f"{i}_{name}": value for i, one in enumerate(stretches) for name, value in vars(one).items()
    }
    arrays |= {f"peaks_{index}": own for index, own in (peaks or {}).items()}
    with atomic_path(path) as partial:
        np.savez_compressed(partial, **arrays)


def read_evidence(path: Path) -> list[SavedEvidence]:
    return [SavedEvidence(*values) for values in read_fields(path, _FIELDS)]


def read_fields(path: Path, names: Sequence[str]) -> list[list[Any]]:
    """These fields of each epoch or window. Each field takes its time to read."""
    with np.load(path) as archive:
        return [
            [_plain(archive[f"{i}_{name}"]) for name in names]
            for i in range(sum(name.endswith("_density") for name in archive.files))
        ]


def read_peaks(path: Path, index: int) -> Ints:
    """The pulse peaks of row `index` of recordings.csv. Without any measured, there are none."""
    with np.load(path) as archive:
        peaks: Ints = archive.get(f"peaks_{index}", np.empty(0, np.int64))
    return peaks


def _plain(array: NDArray[Any]) -> Any:
    return array if array.ndim else array.item()
