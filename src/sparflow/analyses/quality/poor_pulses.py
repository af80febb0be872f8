"""How many of the epochs or windows behind a result have a poor pulse."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sparflow.analyses.quality.declaration import QualitySettings
from sparflow.analyses.results import Results
from sparflow.errors import counted

# A result gets a caution when more than this share of its epochs or windows has a poor pulse.
_NOTABLE_SHARE = 0.25


@dataclass(frozen=True)
class PoorPulses:
    count: int = 0
    total: int = 0
    noun: str = "epoch"

    @property
    def is_notable(self) -> bool:
        return self.count > _NOTABLE_SHARE * self.total

    @property
    def text(self) -> str:
        verb = "has" if self.count == 1 else "have"
        return f"{self.count} of the {counted(self.total, self.noun)} {verb} a poor pulse"


def poor_pulses(
    results: Results, signal: str, feature: str = "pulse_quality", epochs: Sequence[str] = ()
) -> PoorPulses:
    """Count poor pulses among the epochs (or, without epochs, windows) with a value of `feature`.

    Given `epochs`, count only those, and only in subjects with a value in each, as a test does.
    """
    return poor_pulse_counter(results, signal, epochs)(feature)


def poor_pulse_counter(
    results: Results, signal: str, epochs: Sequence[str]
) -> Callable[[str], PoorPulses]:
    """`poor_pulses` as a function of the feature, which chooses the rows only once."""
    if signal in results.rr_signals:
        return lambda feature: PoorPulses()
    table = results.tables[results.main_table(signal)]
    is_usable = (table["signal"] == signal).to_numpy() & (table["status"] == "ok").to_numpy()
    if epochs:
        is_usable &= table["epoch"].isin(epochs).to_numpy()
    subject, is_poor = pd.factorize(table["subject"])[0], has_poor_pulse(results, table).to_numpy()

    def count(feature: str) -> PoorPulses:
        is_used = is_usable & pd.notna(table[feature].to_numpy())
        if epochs:
            is_used &= np.bincount(subject, is_used)[subject] == len(epochs)
        return PoorPulses(int(is_poor[is_used].sum()), int(is_used.sum()), results.noun)

    return count


def has_poor_pulse(results: Results, rows: pd.DataFrame) -> pd.Series:
    return rows["pulse_quality"].astype(float) < results.keys.of(QualitySettings).min_pulse_quality


def poor_pulse_text(poor: PoorPulses) -> str:
    return (
        f"{poor.text}, so these results may reflect motion or noise. To leave them out, set "
        "quality.exclude_pulse_quality_below."
    )
