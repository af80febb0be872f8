"""The list of analyses, and the functions that find the files in their folders."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType

from sparflow.analyses.declaration import Analysis

# In the order of the report.
_FOLDERS = (
    "summary",
    "cohort",
    "epochs",
    "sensitivity",
    "attractors",
    "groups",
    "completeness",
    "comparisons",
    "models",
    "agreement",
    "reliability",
    "planning",
    "rr_dynamics",
    "quality",
    "time_courses",
)


COMPUTE, FIGURES = "compute.py", "figures.py"
"""Written out in a call, such a name would make a job depend on that file of every analysis."""


def part_module(name: str, file: str) -> ModuleType:
    return import_module(f"{__package__}.{name}.{Path(file).stem}")


ANALYSES: tuple[Analysis, ...] = tuple(
    part_module(name, "declaration.py").ANALYSIS for name in _FOLDERS
)


def part_files(analyses: Iterable[Analysis], file: str) -> Iterator[tuple[Analysis, Path]]:
    """The path of `file` in each analysis that has it."""
    paths = ((analysis, Path(__file__).parent / analysis.name / file) for analysis in analyses)
    return ((analysis, path) for analysis, path in paths if path.exists())


def part_modules(analyses: Iterable[Analysis], file: str) -> Iterator[tuple[Analysis, ModuleType]]:
    """Import `file` from each analysis that has it."""
    return ((one, part_module(one.name, file)) for one, _ in part_files(analyses, file))
