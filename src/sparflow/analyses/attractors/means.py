"""The subjects' densities on one grid, and their mean in each epoch and group."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from sparflow.analyses.results import Results
from sparflow.arrays import Floats
from sparflow.subject.evidence import read_fields

CELL = 0.05
"""A cell's side, in units of the subject's size."""
# A smaller percentage is rounding noise, so the colour scale is not stretched to it.
_NOISE = 1e-9
# A few very dense cells must not set the colour scale.
_COLOURED_SHARE = 0.995
COLOUR_NOTE = (
    f"The colour scale ends below the most extreme {100 * (1 - _COLOURED_SHARE):.1f}% of cells."
)
_CELLS_FROM_CENTRE = 100
_EDGES = CELL * np.arange(-_CELLS_FROM_CENTRE, _CELLS_FROM_CENTRE + 1)
_SHOWN_SHARE = 0.995
_BORDER_CELLS = 4


@dataclass(frozen=True)
class Density:
    """The two fields of `SavedEvidence` that a mean needs."""

    density: Floats
    extent: Floats


@dataclass
class DensitySum:
    n: int = 0
    total: Floats = field(default_factory=lambda: np.zeros(()))
    """Has the axes epoch, w and v."""

    def add(self, densities: Floats, n: int = 1) -> None:
        self.n += n
        self.total = self.total + densities


def pooled(sums: Iterable[DensitySum]) -> DensitySum:
    whole = DensitySum()
    for one in sums:
        whole.add(one.total, one.n)
    return whole


def summed_densities(results: Results) -> dict[str, dict[str, DensitySum]]:
    """By signal and group, the sum over the subjects who have an attractor in every epoch.

    Without epochs, a subject's attractor is that of its first usable window. A subject without a
    group counts under "".
    """
    epochs = results.epochs or [""]
    sums: dict[str, dict[str, DensitySum]] = {s: defaultdict(DensitySum) for s in results.waveforms}
    sheet = results.tables["subjects"]
    for subject, group in zip(sheet["subject"], sheet["group"].fillna(""), strict=True):
        saved = _densities_of(results, subject) if subject in results.analysed_subjects else {}
        for signal in results.waveforms:
            keys = [(signal, epoch) for epoch in epochs]
            if saved.keys() >= set(keys):
                sums[signal][group].add(scaled_densities([saved[key] for key in keys]))
    return sums


def _densities_of(results: Results, subject: str) -> dict[tuple[str, str], Density]:
    """By signal and epoch."""
    path, labels = results.evidence_file(subject), results.display.epoch_labels
    saved = read_fields(path, ["signal", "epoch", "density", "extent"]) if path.exists() else []
    return {
        (results.signal_label(signal), labels.get(epoch, epoch)): Density(density, extent)
        for signal, epoch, density, extent in saved
    }


def end_of_scale(cells: Floats) -> float:
    sizes = np.abs(cells[np.abs(cells) > _NOISE])
    return float(np.quantile(sizes, _COLOURED_SHARE)) if len(sizes) else 1.0


def scaled_densities(epochs: Sequence[Density]) -> Floats:
    """One subject's densities on the common grid, with the axes epoch, w and v.

    All epochs are divided by one size, their mean RMS radius, which keeps any change of size
    between them.
    """
    size = np.mean([_rms_radius(epoch) for epoch in epochs])
    densities = []
    for epoch in epochs:
        v, w = _cell_edges(epoch)
        densities.append(_overlaps(w / size) @ epoch.density @ _overlaps(v / size).T)
    return np.array(densities)


def cropped(densities: Floats) -> Floats:
    """The smallest centred square that holds nearly all points of each epoch, with a border."""
    for margin in range(_CELLS_FROM_CENTRE - 1, _BORDER_CELLS, -1):
        square = densities[:, margin:-margin, margin:-margin]
        if square.sum(axis=(1, 2)).min() >= _SHOWN_SHARE:
            shown = slice(margin - _BORDER_CELLS, _BORDER_CELLS - margin)
            return densities[:, shown, shown]
    return densities


def _cell_edges(epoch: Density) -> tuple[Floats, Floats]:
    left, right, bottom, top = epoch.extent
    rows, columns = epoch.density.shape
    return np.linspace(left, right, columns + 1), np.linspace(bottom, top, rows + 1)


def _rms_radius(epoch: Density) -> float:
    v, w = ((edges[:-1] + edges[1:]) / 2 for edges in _cell_edges(epoch))
    return float(np.sqrt(np.average(v**2 + w[:, None] ** 2, weights=epoch.density)))


def _overlaps(edges: Floats) -> Floats:
    """The share of each cell between `edges` (columns) that lies in each common cell (rows)."""
    below = np.clip((_EDGES[:, None] - edges[:-1]) / np.diff(edges), 0, 1)
    return np.diff(below, axis=0)
