"""Tables as a Word document, with a journal's three rules and no others."""

from collections.abc import Sequence
from functools import cache
from io import BytesIO
from xml.sax.saxutils import escape
from zipfile import ZipFile

import docx
from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor
from docx.styles.style import ParagraphStyle
from docx.text.paragraph import Paragraph

from sparflow.render.tables.layout import (
    INDENT_EM,
    LARGEST_FONT_PT,
    NO_DATE,
    PADDING_EM,
    TablePart,
    add_undated,
    follows_numbers,
    page_parts,
    undated,
)
from sparflow.render.tables.model import Cell, Table

_TWIPS_PER_PT = 20
_FULL_WIDTH = 5000  # In fiftieths of a percent.
_A4_MM = 210, 297
_MARGIN_MM = 20
# Rules are measured in eighths of a point.
_HEAVY, _LIGHT = 8, 4
_UNBROKEN_ROWS = 15
_BODY = "word/document.xml"
_KEEP = "<w:keepNext/>"
_AT_BOTTOM = '<w:vAlign w:val="bottom"/>'


def to_word(tables: Sequence[Table]) -> bytes:
    """Each table on a page of its own. Several tables are numbered."""
    document = empty_document()
    for number, table in enumerate(tables, 1):
        add_table(document, table, f"Table {number}" if len(tables) > 1 else "")
    # The other parts are the same in every such file, and are many times a table's size.
    archive = BytesIO(_without_body())
    with ZipFile(archive, "a") as parts:
        add_undated(parts, _BODY, document.part.blob)
    return archive.getvalue()


@cache
def _without_body() -> bytes:
    return undated(BytesIO(_template()), without=_BODY)


def add_table(document: Document, table: Table, label: str, heading: str = "") -> None:
    """Add the table on a new page, with its caption and notes, and any `heading` above them."""
    marks = table.marks()
    for i, part in enumerate(page_parts(table)):
        start_page(document, part.is_landscape)
        if heading and not i:
            document.add_heading(heading)
        caption = add_caption(
            document, label, table.title + " (continued)" * bool(i), table.caption
        )
        # python-docx would fill the table cell by cell, which is very slow.
        caption._p.addnext(parse_xml(_table_xml(part, marks)))
    notes = [document.add_paragraph(note, "Table Note") for note in table.footnotes]
    for note, mark in marks.items():
        notes.append(paragraph := document.add_paragraph(style="Table Note"))
        paragraph.add_run(mark).font.superscript = True
        paragraph.add_run(f" {note}")
    for paragraph in notes[:-1]:
        paragraph.paragraph_format.keep_with_next = True


def add_caption(document: Document, label: str, title: str, text: str) -> Paragraph:
    caption = document.add_paragraph(style="Caption")
    caption.add_run(f"{label}. {title}. " if label else f"{title}. ").bold = True
    caption.add_run(text)
    return caption


def empty_document() -> Document:
    return docx.Document(BytesIO(_template()))


@cache
def _template() -> bytes:
    document = docx.Document()
    properties = document.core_properties
    properties.author = properties.comments = ""
    properties.created = properties.modified = NO_DATE
    # Drop the template's unused styles: they are most of its size, and get pasted with a table.
    for element in document.styles.element.xpath("w:style[not(@w:default)]"):
        document.styles.element.remove(element)
    document.styles["Normal"].font.name = "Times New Roman"
    add_style(document, "Caption", 10, 0, 6).paragraph_format.keep_with_next = True
    add_style(document, "Table Text", LARGEST_FONT_PT, 1.5, 1.5, builtin=False)
    add_style(document, "Table Note", 8, 3, 0, builtin=False)
    return saved(document)


def add_style(
    document: Document,
    name: str,
    size_pt: float,
    before_pt: float,
    after_pt: float,
    builtin: bool = True,
) -> ParagraphStyle:
    style: ParagraphStyle = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin)
    style.base_style = document.styles["Normal"]
    style.font.size, style.font.color.rgb = Pt(size_pt), RGBColor(0, 0, 0)
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after = Pt(before_pt), Pt(after_pt)
    spacing.line_spacing = 1
    return style


def start_page(
    document: Document, is_landscape: bool = False, margin_mm: float = _MARGIN_MM
) -> None:
    section = document.add_section() if document.paragraphs else document.sections[0]
    section.orientation = WD_ORIENT.LANDSCAPE if is_landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = map(Mm, sorted(_A4_MM, reverse=is_landscape))
    section.left_margin = section.right_margin = Mm(margin_mm)
    section.top_margin = section.bottom_margin = Mm(margin_mm)


def saved(document: Document) -> bytes:
    archive = BytesIO()
    document.save(archive)
    return undated(archive)


def _rule(side: str, size: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{size}" w:space="0" w:color="000000"/>'


def _row(cells: list[str], is_header: bool = False) -> str:
    repeat = "<w:tblHeader/>" * is_header
    return f"<w:tr><w:trPr><w:cantSplit/>{repeat}</w:trPr>{''.join(cells)}</w:tr>"


def _table_xml(part: TablePart, marks: dict[str, str]) -> str:
    # Written as XML, since python-docx has no rules or header rows, and is slow cell by cell.
    table = part.table
    half_points = int(2 * min(LARGEST_FONT_PT, part.page_pt / sum(part.widths_em)))
    em = half_points / 2 * _TWIPS_PER_PT
    widths = [int(share * part.page_pt * _TWIPS_PER_PT) for share in part.shares]

    def run(text: str, before: str = "", after: str = "") -> str:
        look = f'<w:rPr>{before}<w:sz w:val="{half_points}"/>{after}</w:rPr>'
        return f'<w:r>{look}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'

    def box(runs: str, at: int, span: int = 1, look: str = "", paragraph: str = "") -> str:
        return (
            f'<w:tc><w:tcPr><w:tcW w:w="{sum(widths[at : at + span])}" w:type="dxa"/>'
            f'<w:gridSpan w:val="{span}"/>{look}</w:tcPr><w:p><w:pPr>'
            f'<w:pStyle w:val="TableText"/>{paragraph}</w:pPr>{runs}</w:p></w:tc>'
        )

    def aligned(at: int, is_under_heading: bool = False) -> str:
        is_indented = follows_numbers(table, at) or (is_under_heading and at == 0)
        indent = f'<w:ind w:left="{int(INDENT_EM * em)}"/>' * is_indented
        return f'{indent}<w:jc w:val="{"right" if table.columns[at].numeric else "left"}"/>'

    def body(cell: Cell, at: int, is_under_heading: bool, keeps: bool) -> str:
        runs = run(cell.text, "<w:b/>" * cell.bold)
        if cell.note:
            runs += run(marks[cell.note], after='<w:vertAlign w:val="superscript"/>')
        return box(runs, at, paragraph=_KEEP * keeps + aligned(at, is_under_heading))

    spanners, at = [], 0
    for group, span in table.groups():
        # A paragraph's border, unlike a cell's, leaves a gap before the next heading's border.
        rule = f"<w:pBdr>{_rule('bottom', _LIGHT)}</w:pBdr>" * bool(group)
        look = f'{_KEEP}{rule}<w:jc w:val="center"/>'
        spanners.append(box(run(group, "<w:b/>"), at, span, _AT_BOTTOM, look))
        at += span
    rows = [_row(spanners, is_header=True)] if spanners else []
    ruled = f"<w:tcBorders>{_rule('bottom', _LIGHT)}</w:tcBorders>{_AT_BOTTOM}"
    labels = [
        box(run(column.label, "<w:b/>"), i, 1, ruled, _KEEP + aligned(i))
        for i, column in enumerate(table.columns)
    ]
    rows.append(_row(labels, is_header=True))
    for block in table.blocks:
        if block.heading:
            rows.append(_row([box(run(block.heading, "<w:i/>"), 0, len(widths), "", _KEEP)]))
        is_short, has_notes = len(block.rows) <= _UNBROKEN_ROWS, bool(table.footnotes or marks)
        for row in block.rows:
            # A page ends between short blocks, and never between the last row and the notes.
            keeps = has_notes and block is table.blocks[-1] if row is block.rows[-1] else is_short
            cells = [body(cell, i, bool(block.heading), keeps) for i, cell in enumerate(row)]
            rows.append(_row(cells))
    padding = f'w:w="{int(PADDING_EM * em)}" w:type="dxa"'
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f"<w:tbl {nsdecls('w')}><w:tblPr>"
        f'<w:tblW w:w="{round(_FULL_WIDTH * sum(part.shares))}" w:type="pct"/>'
        f"<w:tblBorders>{_rule('top', _HEAVY)}{_rule('bottom', _HEAVY)}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left {padding}/><w:right {padding}/>'
        f"</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
