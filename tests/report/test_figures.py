import re
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.collections import PathCollection

from sparflow.analyses.agreement.figures import figures as agreement_figures
from tests.analyses.cohorts import AWKWARD_NAMES, NUMBERS, exclude, made_up_results, made_up_study
from tests.analyses.drawing import dots, drawn, first_panels, plans_of


@pytest.fixture(scope="module")
def paired(tmp_path_factory):
    def edit(table):
        exclude(table, [1], "no pulse")
        table["arm_ratio"] = np.nan

    study = made_up_study(signals=("abp", "ppg"))
    results = made_up_results(tmp_path_factory.mktemp("paired"), study, edit=edit)
    return results, plans_of(results)


def test_every_number_of_every_signal_has_one_boxplot(paired):
    panels = [p for plan in paired[1].values() if plan.section == "epochs" for p in plan.panels]
    assert sum(len(panel.legend) or 1 for panel in panels) == 2 * len(NUMBERS)


def test_signals_of_one_unit_share_a_panel_and_keep_their_own_values(paired):
    results, plans = paired
    ax = drawn(first_panels(plans["boxplots_cycle_geometry"], 1)).axes[0]
    abp, ppg = dots(ax)
    rows = results.tables["epoch_features"].query("signal == 'PPG' and subject != 's0'")
    assert sorted(ppg[:, 1]) == sorted(rows["tau_s"])
    assert (abp[:, 0] < abp[:, 0].round()).all()
    assert (ppg[:, 0] > ppg[:, 0].round()).all()


def test_a_boxplot_shows_every_value_and_boxes_the_tested_subjects(paired):
    results, plans = paired
    ax = drawn(plans["boxplot_height"]).axes[1]
    rows = results.tables["epoch_features"].query("signal == 'PPG' and status == 'ok'")
    (filled,) = dots(ax)
    (hollow,) = (c.get_offsets() for c in ax.collections if isinstance(c, PathCollection))
    tested = rows[rows["subject"] != "s0"]
    assert sorted(hollow[:, 1].compressed()) == sorted(rows["height"][rows["subject"] == "s0"])
    for position, epoch in enumerate(results.epochs):
        values = tested["height"][tested["epoch"] == epoch]
        assert sorted(filled[filled[:, 0].round() == position, 1]) == sorted(values)
        box = ax.patches[position].get_path().vertices[:, 1]
        assert [box.min(), box.max()] == pytest.approx(np.percentile(values, [25, 75]))
    assert ax.get_ylabel() == "Height (a.u.)"
    # With ranks 3, 2, 1 in seven subjects, Dunn's p is 0.0005 for the outer pair, else 0.18.
    assert [(text.get_text(), text.get_position()[0]) for text in ax.texts] == [("***", 1)]


def test_signals_share_a_scale_unless_their_units_differ(paired):
    for name, is_shared in {"boxplot_heart_rate_bpm": True, "boxplot_arm_width": False}.items():
        abp, ppg = drawn(paired[1][name]).axes
        assert (abp.get_ylim() == ppg.get_ylim()) == is_shared


def test_bland_altman_shows_reference_minus_test_with_the_tables_limits(paired):
    results, plans = paired
    high, low, _, *lines = drawn(plans["bland_altman_max_density"]).axes[1].lines
    windows = results.tables["window_features"].pivot(
        index=["subject", "start_s"], columns="signal"
    )
    abp, ppg = windows["max_density"].dropna()[["ABP", "PPG"]].to_numpy().T
    points = np.concatenate([high.get_xydata(), low.get_xydata()])
    assert sorted(map(tuple, points)) == sorted(zip((abp + ppg) / 2, abp - ppg, strict=True))
    row = results.row("agreement", "max_density", "all", "repeated")
    assert [line.get_ydata()[0] for line in lines] == [
        row["bias"],
        row["loa_lower"],
        row["loa_upper"],
    ]


@pytest.mark.parametrize(
    ("name", "reason"), [("boxplot_arm_ratio", "no values"), ("bland_altman_arm_ratio", "No pair")]
)
def test_an_empty_panel_says_why(paired, name, reason):
    assert all(reason in ax.texts[0].get_text() for ax in drawn(paired[1][name]).axes)


def test_one_subject_has_pooled_limits_and_says_so(tmp_path):
    plans = plans_of(made_up_results(tmp_path, made_up_study((), ("abp", "ppg")), 1))
    caption = plans["bland_altman_heart_rate_bpm"].caption
    assert re.search("4 pairs from 1 subject; bias .* bpm, pooled", caption)


def test_no_statistics_stand_above_the_axes(paired):
    for name in ("boxplot_height", "boxplots_beats", "bland_altman_max_density"):
        plan = paired[1][name]
        assert not re.search(
            "[=<] ?[0-9]|bias", repr([(p.subtitle, p.legend) for p in plan.panels])
        )
        assert all(panel.statistics in plan.caption for panel in plan.panels)
    # Ranks 3, 2, 1 in all seven subjects give W = 1 and a chi-square of 14, so p = exp(-7).
    assert "(B) PPG: n = 7, p < 0.001, Kendall's W = 1.00." in paired[1]["boxplot_height"].caption


@pytest.mark.parametrize(
    ("qualities", "panels", "said"),
    [
        (["high"], 1, "All pairs here have high quality"),
        (["low"], 1, "No pair here has high quality"),
        (["high", "low"], 2, "Blue circles have high quality and orange triangles have low"),
    ],
)
def test_the_high_quality_pairs_get_a_panel_only_if_it_differs(paired, qualities, panels, said):
    results, _ = paired
    pairs = results.tables["agreement_pairs"]
    changed = {"agreement_pairs": pairs.assign(quality=np.resize(qualities, len(pairs)))}
    plan = next(agreement_figures(replace(results, tables={**results.tables, **changed})))
    assert len(plan.panels) == panels
    assert said in plan.caption


@pytest.mark.parametrize(
    "epochs",
    [
        ["only"],
        ["low salt", "high salt"],
        AWKWARD_NAMES,
        ["End of the guided breathing", "Wiederherstellungsphasenende", "c"],
        [f"measurement_{i}" for i in range(10)],
    ],
)
def test_any_epochs_fit(tmp_path, epochs):
    study = made_up_study(epochs, ["a signal with a name that is longer than any one line"])
    figure = drawn(plans_of(made_up_results(tmp_path, study, 6))["boxplot_height"])
    labels = ["".join(label.get_text().split()) for label in figure.axes[0].get_xticklabels()]
    assert labels == [epoch.replace(" ", "") for epoch in epochs]
