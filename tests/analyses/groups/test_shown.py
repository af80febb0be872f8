import numpy as np
import pytest

from sparflow.analyses.groups.figures import figures as group_figures
from sparflow.analyses.groups.tables import tables as group_tables
from tests.analyses.cohorts import made_up_results, made_up_study
from tests.analyses.drawing import dots, drawn

PRIMARY = ["heart_rate_bpm", "height"]


def points(ax):
    return [list(own[:, 1]) for own in dots(ax)]


@pytest.fixture(scope="module")
def two_groups(tmp_path_factory):
    def edit(table):
        if "epoch" in table:
            table["heart_rate_bpm"] = np.repeat([70, 71, 72, 73, 60, 61, 62, 63], 2)
            table["height"] = np.outer(range(1, 9), [10, 0]).ravel() + np.tile([0, 5], 8)

    study = made_up_study("ab", primary_features=PRIMARY)
    groups = ["treated"] * 4 + ["<b>control</b>"] * 4
    return made_up_results(tmp_path_factory.mktemp("groups"), study, 8, edit, groups)


def test_two_groups_that_do_not_overlap(two_groups):
    table = next(group_tables(two_groups))
    assert [column.label for column in table.columns[1:3]] == ["<b>control</b>", "treated"]
    # Two of the 70 ways to split eight subjects are this extreme.
    assert [cell.text for cell in table.blocks[0].rows[0][1:6]] == [
        *("61.5 (1.3)", "71.5 (1.3)", "10.0 (7.0 to 13.0)", "1.00", "0.029")
    ]
    assert "treated − <b>control</b>" in table.footnotes[0]


def test_the_amplitude_of_a_ppg_is_shown_only_as_percent_change(two_groups):
    table = next(group_tables(two_groups))
    heights = [
        (b.heading, r[-2].text) for b in table.blocks for r in b.rows if r[0].text == "Height"
    ]
    assert heights == [("Change from a to b", "%")]
    rate, height = drawn(next(group_figures(two_groups))).axes
    assert [text.get_text() for text in rate.texts] == ["*", "*"]
    assert points(height)[1] == pytest.approx([100 * (5 / first - 1) for first in (10, 20, 30, 40)])


def test_the_test_that_ran_is_named_when_a_group_is_too_small(tmp_path):
    study = made_up_study((), primary_features=PRIMARY)
    results = made_up_results(tmp_path, study, 7, groups=list("aaabbbc"))
    (row,) = next(group_tables(results)).blocks[0].rows
    assert "rank-biserial" in row[4].note
    assert "'c'" in row[5].note
    (plan,) = group_figures(results)
    assert "a, n = 3; b, n = 3; c, n = 1. Mann–Whitney test, p" in plan.panels[0].statistics
    own = results.tables["window_features"].query("subject == 's6'")["heart_rate_bpm"]
    assert points(drawn(plan).axes[0])[2] == [np.median(own)]
