"""Groups are compared in each epoch or, in a study without epochs, on the subjects' windows."""

from typing import TYPE_CHECKING

from sparflow.analyses.comparisons.declaration import tested_by
from sparflow.analyses.declaration import Analysis

if TYPE_CHECKING:
    from sparflow.study.load import Study


def groups_of(study: "Study") -> dict[str, str]:
    return {subject.name: subject.group for subject in study.subjects if subject.sources}


def subject_tables(study: "Study") -> list[str]:
    """The tables that give each subject's values: its epochs or, without any, its windows."""
    return ["epoch_features"] if study.keys.epochs else ["window_features", "rr_features"]


ANALYSIS = Analysis(
    "groups",
    applies=lambda study: len(set(groups_of(study).values()) - {""}) > 1,
    reads=subject_tables,
    arguments=lambda study: tested_by(study.keys) | {"groups": groups_of(study)},
    writes={
        "group_tests": ("signal", "feature", "epoch", "contrast"),
        "group_summary": ("signal", "feature", "epoch", "contrast", "group"),
    },
    figure_pages=8,
    job="group_tests",
)
