"""A point of a figure leads to its subject. The tests find the point in the image's pixels."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from sparflow.analyses.epochs.figures import figures as epoch_figures
from sparflow.analyses.groups.figures import figures as group_figures
from sparflow.report import page as report
from sparflow.storage.names import anchor_of, quality_page
from tests.analyses.cohorts import made_up_results, made_up_study
from tests.analyses.drawing import write_with_index
from tests.browser import NARROW, WIDE, chromium

HIGHEST = '</script><b>"x"'
RATES = {"10": (60, 70), "9": (61, np.nan), HIGHEST: (62, 97.5), "=1+1": (63, 71), "a": (64, 72)}
FIGURES = ("boxplot_heart_rate_bpm", "groups_ppg")
BLUE_POINT = (38, 135, 190)  # The palette's blue at 85% on white.


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    def edit(table):
        if "epoch" in table:
            table["heart_rate_bpm"] = np.ravel(list(RATES.values()))

    folder = tmp_path_factory.mktemp("points")
    display = {"epoch_labels": {"task": "The task"}, "figure_formats": []}
    study = made_up_study(("rest", "task"), primary_features=["heart_rate_bpm"], display=display)
    results = made_up_results(folder, study, list(RATES), edit, list("yxxyx"))
    plans = [
        replace(next(epoch_figures(results)), section="epochs"),
        replace(next(group_figures(results)), section="groups"),
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(report, "build_tables", lambda _: [])
        write_with_index(results, plans)
        report.write_report(results, folder / "report.html")
    (folder / "quality").mkdir()
    for subject in RATES:
        (folder / quality_page(subject)).touch()
    return folder


@pytest.fixture(scope="module")
def page():
    with chromium() as browser:
        yield browser.new_page(has_touch=True)


def address(folder, subject, epoch):
    return f"{(folder / quality_page(subject)).as_uri()}#{anchor_of('ppg', epoch)}"


def highest_point(path):
    """The middle of the highest blue dot, in shares of the image's width and height."""
    pixels = np.asarray(Image.open(path).convert("RGB"), int)
    is_blue = (abs(pixels - BLUE_POINT) <= 1).all(axis=2)
    rows, columns = np.nonzero(is_blue[:-2, :-2] & is_blue[2:, 2:] & is_blue[1:-1, 1:-1])
    is_dot = rows < rows.min() + 12
    return (columns[is_dot].mean() + 1.5) / pixels.shape[1], (rows[is_dot].mean() + 1.5) / len(
        pixels
    )


@pytest.mark.parametrize(("name", "size"), [(FIGURES[0], WIDE), (FIGURES[1], NARROW)])
def test_a_click_or_tap_on_a_point_opens_its_subjects_epoch(page, folder, name, size):
    page.set_viewport_size(size)
    page.goto((folder / "report.html").as_uri())
    figure = page.locator(f"#figure-{name}")
    figure.locator("img").scroll_into_view_if_needed()
    box, (x, y) = (
        figure.locator("img").bounding_box(),
        highest_point(folder / f"figures/{name}.png"),
    )
    x, y = box["x"] + x * box["width"], box["y"] + y * box["height"]
    page.mouse.move(x, y)
    told = figure.get_by_role("status").text_content()
    assert told == f"\u2068{HIGHEST}\u2069: 97.50 bpm\nHeart rate, PPG, The task"
    ring = figure.locator(".points a").bounding_box()
    assert [ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2] == pytest.approx(
        [x, y], abs=2
    )
    page.mouse.move(0, 0)
    (page.mouse.click if size == WIDE else page.touchscreen.tap)(x, y)
    page.wait_for_url(address(folder, HIGHEST, "The task"))


def test_the_keyboard_reaches_every_point_through_one_tab_stop(page, folder):
    page.goto((folder / "report.html").as_uri())
    link = page.locator(f"#figure-{FIGURES[0]} .points a")
    link.focus()
    reached = [link.evaluate("a => a.href")]
    for key in ["ArrowDown"] * 4 + ["ArrowRight"] + ["ArrowUp"] * 3:
        page.keyboard.press(key)
        reached.append(link.evaluate("a => a.href"))
    assert reached == [
        *(address(folder, subject, "rest") for subject in reversed(RATES)),
        *(address(folder, subject, "The task") for subject in ("10", "=1+1", "a", HIGHEST)),
    ]
    page.keyboard.press("Enter")
    page.wait_for_url(reached[-1])
