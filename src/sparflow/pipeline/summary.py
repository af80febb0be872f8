"""What a run reports to the user: the jobs that are due, and the closing summary."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from sparflow.errors import commonest, counted, first_few
from sparflow.pipeline.job import ERROR_MARK
from sparflow.render.figures.model import read_index
from sparflow.storage.csv_files import read_rows
from sparflow.study.load import Study
from sparflow.study.subjects import all_warnings

_MAX_SHOWN = 20


class DueJob(NamedTuple):
    id: int
    rule: str
    subject: str | None
    minutes: float
    """The job's estimated run time, which is its weight in the progress bar."""


def success_lines(study: Study, output: Path) -> str:
    measured = (read_rows(table) for table in output.glob("tables/*_features.csv"))
    analysed = len({row["subject"] for rows in measured for row in rows if row["status"] == "ok"})
    reasons: dict[str, list[str]] = {}
    for row in read_rows(output / "tables/exclusions.csv"):
        thing = "signal" if row["signal"] else "subject"
        window = "RR window" if row["signal"] in study.keys.rr_signals else "sliding window"
        thing = window if row["start_s"] else "epoch" if row["epoch"] else thing
        reasons.setdefault(thing, []).append(row["reason"])
    subjects = counted(len(study.subjects), f"{'simulated ' * study.keys.simulated}subject")
    lines = [f"Analysed {analysed} of {subjects}."]
    if unusable := sum(bool(subject.sources) for subject in study.subjects) - analysed:
        lines.append(f"{counted(unusable, 'subject')} had no usable signal.")
    for thing, own in reasons.items():
        counts = ", ".join(f"{reason}: {n}" for reason, n in commonest(own))
        lines.append(f"Excluded {counted(len(own), thing)} ({counts}).")
    if not reasons:
        lines.append("Nothing was excluded.")
    warnings = all_warnings(study.warnings, read_rows(output / "tables/recordings.csv"))
    lines += [f"Warning: {warning}" for warning in warnings[:_MAX_SHOWN]]
    if len(warnings) > _MAX_SHOWN:
        lines.append(f"The report has {counted(len(warnings) - _MAX_SHOWN, 'more warning')}.")
    written = [
        f"Manuscript: {output / 'publication/manuscript.docx'}",
        f"Report: {output / 'report.html'}",
    ]
    return "\n".join([*lines, *_font_warning(output), *written])


def _font_warning(output: Path) -> Iterator[str]:
    if missing := sorted({c for figure in read_index(output) for c in figure.missing_characters}):
        named = first_few([f"{c} (U+{ord(c):04X})" for c in missing], _MAX_SHOWN)
        yield (
            f"Warning: the figures show boxes for characters that no installed font has: {named}. "
            "Install a font that has them, such as Noto Sans for their script; emoji need a font "
            "without colours, such as Symbola. Then run the same command again, and end it with: "
            "-- --forcerun figures"
        )


def logged_errors(logs: Iterable[Path]) -> list[str]:
    """What the jobs that failed wrote to their logs, each error once."""
    errors: dict[str, Path] = {}
    for log in sorted(log for log in logs if log.is_file()):
        _, mark, error = log.read_text("utf-8", "replace").rpartition(f"\n{ERROR_MARK}")
        if mark:
            errors.setdefault(error.strip(), log)
    return [f"{error}\n  Log: {log}" for error, log in errors.items()]


def failure_lines(problems: list[str]) -> str:
    shown = [f"- {problem}" for problem in problems[:_MAX_SHOWN]]
    if len(problems) > len(shown):
        shown.append(f"- and {len(problems) - len(shown)} more, in the logs.")
    return "\n".join(
        [
            "The run could not finish:",
            *shown,
            "What was finished is kept. Mend the above, then run the same command again.",
        ]
    )
