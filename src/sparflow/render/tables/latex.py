"""Tables as LaTeX: booktabs rules on a longtable that fits the line."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from sparflow.render.direction import LEFT_TO_RIGHT
from sparflow.render.tables.layout import (
    INDENT_EM,
    LARGEST_FONT_PT,
    LONGEST_WORD,
    TablePart,
    follows_numbers,
    page_parts,
)
from sparflow.render.tables.model import Cell, Table

PACKAGES = r"\usepackage[T1]{fontenc} \usepackage{lmodern,array,booktabs,longtable,pdflscape}"
_END = r" \tabularnewline"
# Computer Modern is narrower than the font in which the columns were measured.
_FONT_WIDTH = 0.95
_COLUMN_SEPARATION_EM = 0.4
CHARACTER_MACRO = (
    r"\DeclareRobustCommand\SparflowChar[2]{\ifdefined\Umathchar#1\else"
    r"\ifcsname u8:\detokenize{#1}\endcsname#1\else"
    r"\hskip0pt plus.5em[U+\penalty9999 #2]\hskip0pt plus.5em\relax\fi\fi}"
)
"""Prints a character that the document's fonts have, and the code of any other.

A line may end between two codes, and within one only if its column is too narrow for it.
"""
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi "
    "Omega"
)
_MATH = {
    **{
        letter: f"\\{name}"
        for letter, name in zip("αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)
    },
    **dict(zip("οΑΒΕΖΗΙΚΜΝΟΡΤΧ", (rf"\mathrm{{{c}}}" for c in "oABEZHIKMNOPTX"), strict=True)),
    **{raised: f"^{{{c}}}" for raised, c in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ", "0123456789-+n", strict=True)},
    **{lowered: f"_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{"−": "-", "±": r"\pm", "×": r"\times", "·": r"\cdot", "°": r"^\circ", "√": r"\surd"},
    **{"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "≠": r"\neq", "→": r"\rightarrow"},
}
_REPLACEMENTS = {
    **{character: rf"\ensuremath{{{{{source}}}}}" for character, source in _MATH.items()},
    **{character: f"\\{character}" for character in "&%$#_{}"},
    # Directly after the end of a row, LaTeX would read these as its options.
    **{character: f"{{{character}}}" for character in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "–": r"\textendash{}",
    LEFT_TO_RIGHT: "",  # LaTeX reorders nothing, and would print the mark's code.
}
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_LATIN_1_LETTER = re.compile("[À-ÖØ-öø-ÿ]")
# pdfLaTeX has the common punctuation, and Europe's Latin letters except for the last few here.
_LIKELY_CODE = re.compile(r"[^\x00-\u017fȘșȚț–—‘’‚“”„†‡•…‰€]|[ĦħĸĿŀŉŦŧſ]")


def to_latex(table: Table) -> str:
    r"""A file for `\input`."""
    return f"% The preamble needs: {PACKAGES}\n{_environment(table)}"


def to_latex_document(tables: Sequence[Table]) -> str:
    lines = [
        r"\documentclass[a4paper]{article}",
        r"\usepackage[margin=2cm]{geometry}",
        PACKAGES,
        r"\begin{document}",
        "\\clearpage\n".join(map(_environment, tables)),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _environment(table: Table) -> str:
    marks = table.marks()
    notes = [latex_text(note) for note in table.footnotes]
    notes += [rf"\textsuperscript{{{mark}}}~{latex_text(note)}" for note, mark in marks.items()]
    title = latex_text(table.title)
    caption = rf"\caption[{title}]{{\textbf{{{title}.}} {latex_text(table.caption)}}}"
    caption += rf"\label{{tab:{table.name}}}"
    continued = rf"\caption[]{{{title} (continued).}}"
    lines = []
    parts = page_parts(table, _with_codes)
    for part in parts:
        is_first, is_last = part is parts[0], part is parts[-1]
        body = [r"\addtocounter{table}{-1}"] * (not is_first)
        body += _longtable(part, marks, caption if is_first else continued, continued)
        if is_last:
            body += [rf"{{\footnotesize\raggedright {note}\par}}" for note in notes]
        if part.is_landscape:
            body = [r"\begin{landscape}", *body, r"\end{landscape}"]
        lines += body
    source = "\n".join(lines) + "\n"
    return f"{CHARACTER_MACRO}\n{source}" if r"\SparflowChar" in source else source


def _paragraph(share: float, side: str, kind: str = "p") -> str:
    return rf">{{\{side}}}{kind}{{\dimexpr{share - 5e-5:.4f}\linewidth-2\tabcolsep}}"


def _cell(cell: Cell, marks: dict[str, str]) -> str:
    text = rf"\textbf{{{latex_text(cell.text)}}}" if cell.bold else latex_text(cell.text)
    return rf"{text}\textsuperscript{{{marks[cell.note]}}}" if cell.note else text


def _header(part: TablePart, sides: list[str]) -> list[str]:
    spanners, rules, at = [], "", 0
    for group, span in part.table.groups():
        column = _paragraph(sum(part.shares[at : at + span]), "centering", "b")
        spanners.append(rf"\multicolumn{{{span}}}{{{column}}}{{{latex_text(group)}}}")
        rules += rf"\cmidrule(lr){{{at + 1}-{at + span}}}" if group else ""
        at += span
    labels = [
        rf"\multicolumn{{1}}{{{_paragraph(share, side, 'b')}}}{{{latex_text(column.label)}}}"
        for column, share, side in zip(part.table.columns, part.shares, sides, strict=True)
    ]
    above = ["\n  & ".join(spanners) + _END, rules] if spanners else []
    return [r"\toprule", *above, "\n  & ".join(labels) + _END, r"\midrule"]


def _longtable(part: TablePart, marks: dict[str, str], caption: str, continued: str) -> list[str]:
    table = part.table
    sides = ["raggedleft" if column.numeric else "raggedright" for column in table.columns]
    indent = rf"\leftskip{INDENT_EM}em "
    sides = [side + indent * follows_numbers(table, i) for i, side in enumerate(sides)]
    header = _header(part, sides)
    # The manuscript's line width is known only to LaTeX, so it chooses the font size.
    size = rf"{1 / (sum(part.widths_em) * _FONT_WIDTH):.5f}\linewidth"
    lines = [
        rf"\begingroup\dimen0={size}",
        rf"\ifdim\dimen0>{LARGEST_FONT_PT}pt \dimen0={LARGEST_FONT_PT}pt \fi",
        r"\edef\SparflowFont{\noexpand\fontsize{\the\dimen0}{\the\dimexpr1.3\dimen0}}",
        r"\SparflowFont\selectfont",
        rf"\setlength\tabcolsep{{{_COLUMN_SEPARATION_EM}em}}\setlength\LTcapwidth\linewidth"
        r"\setlength\LTpost{4pt}",
        r"\begin{longtable}{",
        *(f"  {_paragraph(*column)}" for column in zip(part.shares, sides, strict=True)),
        "}",
        *(caption + _END, *header, r"\endfirsthead"),
        *(continued + _END, *header, r"\endhead"),
        *(r"\bottomrule", r"\endfoot"),
    ]
    across = rf"\multicolumn{{{len(sides)}}}{{{_paragraph(sum(part.shares), 'raggedright')}}}"
    for i, block in enumerate(table.blocks):
        lines += [r"\addlinespace"] * (i > 0)
        if block.heading:
            lines.append(rf"{across}{{\textit{{{latex_text(block.heading)}}}}}{_END}*")
        start = indent * bool(block.heading)
        for row in block.rows:
            lines.append(start + " & ".join(_cell(cell, marks) for cell in row) + _END)
    return [*lines, r"\end{longtable}", r"\endgroup"]


def _character(character: str) -> str:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if character.isascii() or _LATIN_1_LETTER.match(character):
        return character
    return rf"\SparflowChar{{{character}}}{{{ord(character):04X}}}"


@cache
def _with_codes(text: str) -> str:
    """`text` as pdfLaTeX will print it, with each code as a word."""
    return _LIKELY_CODE.sub(
        lambda found: found[0] if found[0] in _REPLACEMENTS else f"[U+{ord(found[0]):04X}] ",
        unicodedata.normalize("NFC", text),
    )


@cache
def latex_text(text: str) -> str:
    words = (
        (r"\allowbreak{}" if len(word) > LONGEST_WORD else "").join(map(_character, word))
        for word in unicodedata.normalize("NFC", text).split()
    )
    return _LIGATURE.sub(r"\1{}", " ".join(words))
