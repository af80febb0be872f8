"""The base classes of records and settings, and the defaults that depend on the species."""

import os
from dataclasses import dataclass
from typing import Annotated, Any, Literal, cast, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, model_validator

from sparflow.errors import InputError

SpeciesName = Literal["human", "rat", "mouse"]
SignalKind = Literal["pressure", "ppg", "rr", "ecg"]
RR_KINDS = ("rr", "ecg")
"""The kinds that are analysed as a series of RR intervals. The others are waveforms."""
TimeUnit = Literal["s", "ms", "us", "ns", "min", "h"]
MAX_FACTOR = 1e100
"""Far above any use, even to turn a threshold off, but its square is still finite."""
Bounded = Annotated[float, Field(ge=-MAX_FACTOR, le=MAX_FACTOR)]
MAX_SAMPLING_RATE_HZ = 1_000_000


class Record(BaseModel):
    """Immutable, validated data that can pass to a job as JSON. Unknown keys are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Settings(Record):
    """Keys of the study file. A field's docstring is its entry in the manual."""

    # For the docstrings, pydantic parses the source of each class. No job shows them.
    model_config = ConfigDict(use_attribute_docstrings="SPARFLOW_IN_JOB" not in os.environ)

    @model_validator(mode="before")
    @classmethod
    def _choices_in_any_case(cls, typed: Any) -> Any:
        if not isinstance(typed, dict):
            return typed
        return typed | {
            key: _spelt_as(choices_of(field.annotation), typed[key])
            for key, field in cls.model_fields.items()
            if key in typed
        }


def choices_of(annotation: Any) -> list[str]:
    """The fixed choices that a type allows."""
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for inner in get_args(annotation) for choice in choices_of(inner)]


def _spelt_as(choices: list[str], value: Any) -> Any:
    if choices and isinstance(value, list):
        return [_spelt_as(choices, item) for item in value]
    return next((one for one in choices if one.casefold() == str(value).casefold()), value)


@dataclass(frozen=True)
class Species:
    """Defaults that scale with the heart rate: a window holds about 100 beats, a segment 5."""

    min_rate_bpm: float
    max_rate_bpm: float
    window_s: float
    step_s: float
    segment_s: float
    pace: float
    """How many times as fast as a human's the pulse wave is. Cut-off frequencies scale with it."""


SPECIES: dict[str, Species] = {
    "human": Species(30, 220, window_s=100, step_s=10, segment_s=4, pace=1),
    "rat": Species(200, 600, window_s=20, step_s=2, segment_s=1, pace=4),
    "mouse": Species(400, 800, window_s=10, step_s=1, segment_s=0.5, pace=8),
}
MAINS_HZ = (50, 60)
# The status of an epoch or window of which too little was recorded.
TOO_SHORT = "too short"


def is_off(value: object) -> bool:
    """Whether a key of the study file says `off`, `false` or `no`."""
    return str(value).casefold() in {"off", "false", "no"}


def known_species(name: str) -> SpeciesName:
    name = _spelt_as(list(SPECIES), name)
    if name not in SPECIES:
        raise InputError(f"species is {name!r}. Choose one of: {', '.join(SPECIES)}.")
    return cast(SpeciesName, name)
