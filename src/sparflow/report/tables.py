"""Every analysis's tables, written in every format."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sparflow.analyses.catalog import part_modules
from sparflow.analyses.results import Results
from sparflow.render.pages import render_page
from sparflow.render.tables.latex import to_latex, to_latex_document
from sparflow.render.tables.markdown import to_markdown
from sparflow.render.tables.model import Table, printable
from sparflow.render.tables.word import to_word
from sparflow.storage.owned import OwnedFiles


def _to_excel(tables: Sequence[Table]) -> bytes:
    # The manuscript and the report do not wait for openpyxl.
    from sparflow.render.tables.excel import to_excel

    return to_excel(tables)


FORMATS: dict[str, Callable[[Table], bytes]] = {
    "docx": lambda table: to_word([table]),
    "tex": lambda table: to_latex(table).encode(),
    "xlsx": lambda table: _to_excel([table]),
    "md": lambda table: to_markdown(table).encode(),
    # A word processor opens such a page, and pastes it with its layout.
    "html": lambda table: render_page("render/templates/table_page.html", table=table).encode(),
}
COLLECTIONS: dict[str, Callable[[Sequence[Table]], bytes]] = {
    "all_tables.docx": to_word,
    "all_tables.tex": lambda tables: to_latex_document(tables).encode(),
    "all_tables.xlsx": _to_excel,
}


def write_publication_tables(results: Results, files: OwnedFiles) -> None:
    tables = build_tables(results)
    for table in tables:
        for suffix, render in FORMATS.items():
            with files.create(f"publication/{table.name}.{suffix}") as path:
                path.write_bytes(render(table))
    for name, collect in COLLECTIONS.items():
        with files.create(f"publication/{name}") as path:
            path.write_bytes(collect(tables))


def build_tables(results: Results) -> list[Table]:
    return [
        printable(replace(table, caption=results.caption(table.caption), section=analysis.anchor))
        for analysis, part in part_modules(results.analyses, "tables.py")
        for table in part.tables(results)
    ]
