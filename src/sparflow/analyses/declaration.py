"""How an analysis declares itself. Its study key, rule and report section follow from this."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from sparflow.settings import Settings

if TYPE_CHECKING:
    from sparflow.study.load import Study
    from sparflow.study.model import StudyFile
    from sparflow.study.subjects import Subject


@dataclass(frozen=True)
class Analysis:
    name: str
    """The name of its folder, and its key in the study file."""
    settings: type[Settings] | None = None
    on_request: bool = False
    """If true, the analysis runs only in a study that sets its key."""
    top_level: type[Settings] | None = None
    """Keys at the top of the study file, in place of `settings`. Any of them asks for it."""
    signal_keys: Sequence[str] = ()
    """The keys of `settings` that name a signal. In `Results` they hold its label."""
    sheet_columns: Callable[["StudyFile"], Iterable[str]] = lambda keys: ()
    """Columns that it needs in `Subject.sheet_values`, if the sample sheet has them."""
    applies: Callable[["Study"], bool] = lambda study: True
    """A further condition for running `compute`, which also needs one of the tables in `reads`."""
    reads: Sequence[str] | Callable[["Study"], Sequence[str]] = ()
    """The cohort tables passed to `compute` by name. Those that the study lacks are left out."""
    arguments: Callable[["Study"], dict[str, Any]] = lambda study: {}
    """The other arguments of `compute`. When they change, the analysis runs again."""
    writes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Its CSV tables, each with the columns by which `Results.row` finds a row."""
    mistakes: Callable[["StudyFile", Mapping[str, Any]], Iterable[str]] = lambda keys, typed: ()
    """Finds errors in the study file. Its second argument has the keys as typed, even bad ones."""
    warnings: Callable[["StudyFile", list["Subject"]], Iterable[str]] = lambda keys, subjects: ()
    describes_measuring: bool = False
    """If true, its methods text comes before that of the statistics."""
    figure_pages: int = 1
    """Roughly how many full pages its figures fill. The longest jobs are started first."""
    draws_evidence: bool = False
    """If true, its figures show the subjects' attractors, from `Results.evidence`."""
    job: str = ""
    """The name of its rule and its log, if that is not `name`."""
    section: str = ""
    """The anchor of its section in the report, if that is not `name`."""

    @property
    def anchor(self) -> str:
        return self.section or self.name

    @property
    def asking_keys(self) -> list[str]:
        """The keys of the study file that ask for it; none if it runs unasked."""
        return (
            list(self.top_level.model_fields) if self.top_level else [self.name] * self.on_request
        )

    def is_asked_for(self, keys: "StudyFile") -> bool:
        return not self.asking_keys or any(getattr(keys, key) for key in self.asking_keys)
