"""The settings of the agreement analysis, and the checks of a study that asks for it."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, Self

from pydantic import Field, model_validator

from sparflow.analyses.declaration import Analysis
from sparflow.errors import did_you_mean
from sparflow.features.catalog import WAVEFORM_FEATURES
from sparflow.settings import MAX_FACTOR, Bounded, Settings
from sparflow.stats.settings import CHARLTON_SPREAD_RAD

if TYPE_CHECKING:
    from sparflow.study.load import Study
    from sparflow.study.model import StudyFile
    from sparflow.study.subjects import Subject


class AgreementSettings(Settings):
    """Bland–Altman agreement between two signals, over their simultaneous windows."""

    reference: str = Field(min_length=1)
    """The name of the reference signal. Differences are reference minus test."""
    test: str = Field(min_length=1)
    """The name of the signal that is compared with the reference."""
    quality_threshold_rad: float = Field(default=CHARLTON_SPREAD_RAD, gt=0, le=1000)
    """A pair of windows has high quality when the larger angular spread is below this."""
    trend_interval_s: float = Field(default=100, gt=0, le=MAX_FACTOR)
    """Trend concordance takes changes between windows whose starts are at least this far apart.
    Keep it no shorter than a window, so that the two share no signal."""
    acceptable: dict[str, Bounded] = {}
    """For any feature, the largest difference in either direction that does not matter in
    practice, in the feature's unit: `{heart_rate_bpm: 5}`. Choose it before you see results.
    The report gives the share of pairs within it."""

    @model_validator(mode="after")
    def _signals_differ(self) -> Self:
        if self.reference == self.test:
            raise ValueError(f"reference and test are both '{self.test}'. Name two signals.")
        return self


def _arguments(study: "Study") -> dict[str, Any]:
    return {"settings": study.keys.of(AgreementSettings), "same_unit": _same_unit(study.keys)}


def _same_unit(keys: "StudyFile") -> bool:
    """Whether both waveforms are pressures. A PPG has a scale of its own."""
    settings = keys.of(AgreementSettings)
    return "ppg" not in (keys.kinds.get(settings.reference), keys.kinds.get(settings.test))


def _mistakes(keys: "StudyFile", typed: Mapping[str, Any]) -> Iterator[str]:
    settings = keys.of(AgreementSettings)
    for name in (settings.reference, settings.test):
        if name not in typed["signals"]:
            yield f"'{name}' is not a signal. Use one of: {', '.join(typed['signals'])}."
        elif name in keys.rr_signals:
            yield f"'{name}' is analysed as an RR series. Agreement needs two waveforms."
    if keys.windows is None:
        yield "agreement is judged on sliding windows. Remove 'windows: off'."
    yield from _acceptable_mistakes(settings.acceptable, _same_unit(keys))


def _acceptable_mistakes(acceptable: Mapping[str, float], same_unit: bool) -> Iterator[str]:
    compared = {name: f for name, f in WAVEFORM_FEATURES.items() if f.kind == "number"}
    for name, difference in acceptable.items():
        if name not in compared:
            hint = did_you_mean(name, compared) or " Use a numeric column of window_features.csv."
            yield f"'{name}' under 'acceptable' is not a numeric feature of a waveform.{hint}"
        elif compared[name].depends_on_amplitude and not same_unit:
            yield (
                f"'{name}' depends on amplitude, and the two signals have no common unit. Remove "
                "it from 'acceptable', or compare two pressures."
            )
        if difference <= 0:
            yield (
                f"the acceptable difference of '{name}' is {difference:g}. Give a number above 0, "
                "such as 5 for differences from -5 to 5."
            )


def _unpaired(keys: "StudyFile", subjects: list["Subject"]) -> Iterator[str]:
    """Warn of subjects who have both signals, but whose windows cannot be paired."""
    settings = keys.of(AgreementSettings)
    for subject in subjects:
        reference, test = (
            {source.recording for source in subject.sources if source.signal == name}
            for name in (settings.reference, settings.test)
        )
        if reference and test and not reference & test:
            yield (
                f"Subject '{subject.name}' is not in the agreement: its two signals are divided "
                "into files in different ways, so their windows share no clock."
            )


ANALYSIS = Analysis(
    "agreement",
    AgreementSettings,
    on_request=True,
    signal_keys=("reference", "test"),
    reads=["window_features"],
    arguments=_arguments,
    writes={
        "agreement": ("feature", "quality", "method"),
        "agreement_pairs": (),
        "agreement_thresholds": (),
    },
    figure_pages=6,
    mistakes=_mistakes,
    warnings=_unpaired,
)
