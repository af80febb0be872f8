import re

import matplotlib
import pytest
from PIL import Image

from sparflow.render.figures.layout import draw_panels
from sparflow.render.figures.model import Panel
from sparflow.render.figures.png import save_png
from sparflow.render.figures.style import figure_style, save_vectors


def save(path, title="50% & $5_a$"):
    with figure_style(title):
        panel = Panel(title, lambda ax: ax.plot([1, 2], "o"))
        write = save_png if path.suffix == ".png" else save_vectors
        write(draw_panels([panel], columns=3), path)
    return path.read_bytes()


@pytest.mark.parametrize("suffix", ["png", "pdf", "svg"])
def test_neither_the_date_nor_a_matplotlibrc_changes_a_file(tmp_path, monkeypatch, suffix):
    first = save(tmp_path / f"a.{suffix}")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    with matplotlib.rc_context({"axes.grid": True, "savefig.bbox": "tight"}):
        assert save(tmp_path / f"b.{suffix}") == first


def test_vector_text_is_editable_and_not_parsed(tmp_path):
    assert b">50% &amp; $5_a$</text>" in save(tmp_path / "a.svg")
    assert b"/FontFile2" in save(tmp_path / "a.pdf")


def test_an_svg_names_only_a_font_that_its_reader_can_have(tmp_path):
    families = re.findall(rb'font-family: ([^;"]*)', save(tmp_path / "a.svg"))
    assert set(families) == {b"'DejaVu Sans'"}


def test_a_single_panel_is_85_mm_at_300_dpi(tmp_path):
    save(tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
        assert image.width == pytest.approx(85 / 25.4 * 300, abs=1)


def test_a_character_that_the_house_font_lacks_comes_from_another(tmp_path):
    # Matplotlib's STIX fonts have this letter; a missing glyph would warn.
    assert b"font-family: 'DejaVu Sans', '" in save(
        tmp_path / "a.svg", "\N{CIRCLED LATIN CAPITAL LETTER A}"
    )
