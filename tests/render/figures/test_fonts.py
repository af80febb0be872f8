"""On a made-up machine, whose only fonts are Matplotlib's own and those that a test installs."""

import pandas as pd
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.textpath import TextPath

from sparflow.analyses.results import Results
from sparflow.render.figures.fonts import fonts_for
from sparflow.render.figures.model import FigurePlan, Panel, read_index
from sparflow.render.figures.style import figure_style, save_vectors, wrapped
from tests.analyses.cohorts import made_up_study
from tests.analyses.drawing import write_with_index


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Install a font after Matplotlib has made its list. Its characters are triangles."""
    own = [font for font in font_manager.fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", own)
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: map(str, tmp_path.glob("*.otf")))

    def install(family, characters, is_truetype=True, is_blank=False):
        pen = TTGlyphPen() if is_truetype else T2CharStringPen(1000, None)
        if not is_blank:
            pen.moveTo((0, 0))
            pen.lineTo((400, 700))
            pen.lineTo((800, 0))
            pen.closePath()
        names, font = [".notdef", "shape"], FontBuilder(1000, isTTF=is_truetype)
        font.setupGlyphOrder(names)
        font.setupCharacterMap(dict.fromkeys(map(ord, characters), "shape"))
        if is_truetype:
            font.setupGlyf(dict.fromkeys(names, pen.glyph()))
        else:
            font.setupCFF("Shapes", {}, dict.fromkeys(names, pen.getCharString()), {})
        font.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
        font.setupHorizontalHeader(ascent=800, descent=-200)
        font.setupNameTable({"familyName": family, "styleName": "Regular", "psName": "Shapes"})
        font.setupOS2()
        font.setupPost()
        font.save(tmp_path / f"{family}.otf")

    return install


def test_common_scripts_need_no_search(monkeypatch):
    monkeypatch.delattr(font_manager, "findSystemFonts")
    fonts = fonts_for("Müller τ − Покой Ηρεμία مجموعة מנוחה 😀\n")
    assert (fonts.families, fonts.missing) == (("DejaVu Sans",), set())


def test_the_fewest_installed_fonts_are_used_and_the_rest_is_missing(install, tmp_path):
    install("A part", "休")
    install("Chinese", "休息")
    install("Hindi", "आरम")
    install("Coloured emoji", "🏃", is_blank=True)
    (tmp_path / "damaged.otf").write_bytes(b"no font")
    fonts = fonts_for("休息 आरम 🏃 안")
    assert fonts.families == ("DejaVu Sans", "Hindi", "Chinese")
    assert fonts.missing == {"🏃", "안"}


@pytest.mark.parametrize(("text", "kind"), [("rest 息", b"/Type3"), ("rest", b"/CIDFontType2")])
def test_a_pdf_does_not_declare_a_postscript_font_as_truetype(install, tmp_path, text, kind):
    install("PostScript outlines", "息", is_truetype=False)
    with figure_style("息") as fonts:
        figure = Figure((1, 1))
        figure.text(0, 0, text)
        save_vectors(figure, tmp_path / "a.pdf", fonts)
    assert kind in (tmp_path / "a.pdf").read_bytes()


def test_an_accent_is_not_parted_from_its_letter():
    with figure_style():
        assert wrapped("e\u0301a\u0323\u0302o", 0.1) == "e\u0301\na\u0323\u0302\no"


@pytest.mark.parametrize("second", ["rest", "ابت"])
def test_a_difference_keeps_its_order_with_names_written_from_the_right(second):
    def outline(text):
        return TextPath((0, 0), wrapped(text, 100)).vertices

    with figure_style():
        name, difference = outline("שלב 2"), outline(f"שלב 2 − {second}")
    assert difference[: len(name) - 1] == pytest.approx(name[:-1])


@pytest.mark.filterwarnings("ignore:Glyph .* missing")
def test_the_index_names_only_missing_characters_that_are_shown(install, tmp_path):
    install("Units", "伏")
    study = made_up_study(["休"], title="題", display={"figure_formats": ["svg"]})
    results = Results(tmp_path, study, {"recordings": pd.DataFrame({"unit": ["伏特"]})})
    plan = FigurePlan("a", "", "", [Panel("休", "伏特")], 3)
    write_with_index(results, [plan])
    assert [figure.missing_characters for figure in read_index(tmp_path)] == ["休特"]
    assert "'DejaVu Sans', 'Units'" in (tmp_path / "figures/a.svg").read_text("utf-8")
