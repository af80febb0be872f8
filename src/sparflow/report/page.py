"""Writes the report, with its styles and figures inside it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Self

from markupsafe import Markup

from sparflow import __version__
from sparflow.analyses.catalog import part_files, part_modules
from sparflow.analyses.cohort.section import values as cohort_counts
from sparflow.analyses.quality.sensors import sensor_notes
from sparflow.analyses.results import Results
from sparflow.analyses.summary.cautions import cautions_of, note_text
from sparflow.analyses.summary.screen import first_screen, stand_in
from sparflow.features.catalog import FAMILIES, families_of
from sparflow.render.figures.model import IndexedFigure, read_index
from sparflow.render.images import data_url
from sparflow.render.pages import render_page, render_section
from sparflow.render.tables.model import Table
from sparflow.render.topics import Topic
from sparflow.render.wording import SIMULATED
from sparflow.report.flow import flow_of
from sparflow.report.methods import methods_text
from sparflow.report.provenance import shown_provenance
from sparflow.report.tables import build_tables
from sparflow.storage.atomic import write_text
from sparflow.storage.csv_files import rows_of
from sparflow.study.subjects import all_warnings

MAX_BLOCK_ROWS = 200
_items = partial(render_page, "report/templates/items.html", tables=[], figures=[])


@dataclass(frozen=True)
class _Figures:
    """A section's figures. Its template prints them all, or some at a time."""

    folder: Path
    figures: list[IndexedFigure]

    def named(self, *starts: str) -> Self:
        return replace(self, figures=[one for one in self.figures if one.name.startswith(starts)])

    def __html__(self) -> str:
        images = [
            (one, data_url((self.folder / one.screen_copy).read_bytes())) for one in self.figures
        ]
        return _items(figures=images)


def write_report(results: Results, path: Path) -> None:
    """Write the report. The figures must have been written before."""
    figures = read_index(results.folder)
    on_first_screen = stand_in(results, figures)
    own = dict(_analysis_sections(results, [one for one in figures if one is not on_first_screen]))
    used = {family for kind in results.keys.kinds.values() for family in families_of(kind)}
    section = partial(render_section, keys=results.keys)
    provenance = shown_provenance(results.folder)
    warnings = all_warnings(provenance["warnings"], rows_of(results.tables["recordings"]))
    if warnings:
        own["warnings"] = section("report/templates/warnings.html", warnings=warnings)
    topics = topics_of(results)
    notes = [note for note in sensor_notes(results) if note.is_notable]
    cautions = cautions_of(results, topics, notes, bool(warnings))
    sections = {
        "summary": first_screen(results, topics, cautions, notes, figures),
        "findings": section(
            "report/templates/findings.html",
            overview=cohort_counts(results),
            described_epochs=results.described_epochs(),
            notes=[note_text(note) for note in notes],
            cautions=cautions,
            files=[f.files[0] for f in figures if f.section == "summary" or f is on_first_screen],
            topics=topics,
            sections=own,
        ),
        **own,
        "flow": section("report/templates/flow.html", flow=flow_of(results)),
        "methods": section("report/templates/methods.html", methods=methods_text(results)),
        "features": section(
            "report/templates/features.html", families=[f for f in FAMILIES if f in used]
        ),
        "provenance": section("report/templates/provenance.html", provenance=provenance),
    }
    page = render_page(
        "report/templates/report.html",
        keys=results.keys,
        sections=sections,
        simulated_label=SIMULATED,
        version=__version__,
    )
    write_text(path, page)


def topics_of(results: Results) -> list[Topic]:
    topics = [
        (analysis, topic)
        for analysis, part in part_modules(results.analyses, "findings.py")
        for topic in part.topics(results)
    ]
    return [
        replace(topic, section=analysis.anchor, anchor=f"finding-{number}")
        for number, (analysis, topic) in enumerate(topics, 1)
    ]


def _analysis_sections(
    results: Results, every_figure: list[IndexedFigure]
) -> Iterator[tuple[str, tuple[str, Markup]]]:
    """The anchor, title and text of each analysis that has something to show."""
    every_table = build_tables(results)
    more = {
        one.name: part.values(results) for one, part in part_modules(results.analyses, "section.py")
    }
    for analysis, _ in part_files(results.analyses, "section.html"):
        tables = [shortened(table) for table in every_table if table.section == analysis.anchor]
        figures = [figure for figure in every_figure if figure.section == analysis.anchor]
        if tables or figures or analysis.name in more:
            yield (
                analysis.anchor,
                render_section(
                    f"analyses/{analysis.name}/section.html",
                    results=results,
                    keys=results.keys,
                    tables=Markup(_items(tables=tables)),
                    figures=_Figures(results.folder, figures),
                    **more.get(analysis.name, {}),
                ),
            )


def shortened(table: Table) -> Table:
    """Cut a long table, such as one with a row per subject, so that the report still opens."""
    total = sum(len(block.rows) for block in table.blocks)
    blocks = [replace(block, rows=block.rows[:MAX_BLOCK_ROWS]) for block in table.blocks]
    shown = sum(len(block.rows) for block in blocks)
    if shown == total:
        return table
    note = (
        f"Only {shown} of its {total} rows are shown, sorted and filtered here. The whole table "
        f"is {table.name} in the folder publication."
    )
    return replace(table, blocks=blocks, caption=f"{table.caption} {note}")
