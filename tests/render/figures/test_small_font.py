import os

import matplotlib
import pytest
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.textpath import TextPath

from sparflow.render.figures.small_font import small_font_for


@pytest.mark.parametrize("weight", ["normal", "bold"])
def test_it_has_the_outlines_and_kerning_of_the_whole_font(weight):
    text = "AVERY Today, Müller's τ ≤ −1.5 µs"
    small, whole = (
        TextPath((0, 0), text, prop=FontProperties(family=family, weight=weight)).vertices
        for family in (small_font_for(text), ["DejaVu Sans"])
    )
    assert small == pytest.approx(whole)


@pytest.mark.parametrize("text", ["مجموعة", "e\u0301"])
def test_text_that_must_be_shaped_gets_the_whole_font(text):
    assert small_font_for(text) == []


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.95])
def test_a_copy_that_was_cut_short_is_made_again(tmp_path, monkeypatch, share):
    monkeypatch.setattr(matplotlib, "get_cachedir", lambda: tmp_path)
    monkeypatch.setattr(fontManager, "ttflist", list(fontManager.ttflist))
    small_font_for("rest")
    file = next(tmp_path.glob("sparflow/*.ttf"))
    size = file.stat().st_size
    os.truncate(file, int(share * size))
    small_font_for("rest")
    assert file.stat().st_size == size


def test_a_cache_that_cannot_be_written_does_no_harm(tmp_path, monkeypatch):
    (tmp_path / "sparflow").touch()
    monkeypatch.setattr(matplotlib, "get_cachedir", lambda: tmp_path)
    assert small_font_for("rest") == []
