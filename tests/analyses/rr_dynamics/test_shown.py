import numpy as np
import pytest
from scipy import stats

from sparflow.analyses.results import Results
from sparflow.analyses.rr_dynamics.figures import figures as rr_figures
from sparflow.report.page import write_report
from sparflow.report.tables import build_tables
from sparflow.study.model import StudyFile
from tests.analyses.cohorts import exclude, made_up_results
from tests.analyses.drawing import drawn, plans_of, write_with_index

RR = {"rr": {"kind": "rr"}}
EPOCHS = {name: {"start": 0, "duration": 900} for name in "ab"}


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    def edit(table):
        table["pfd"] = 1 + table.index / 100
        table["pfd_256"] = 2 - table.index / 100
        ranks = [[4, 3, 2, 1], [1, 2, 4, 3], [1, 3, 4, 2], [3, 4, 2, 1], [1, 2, 3, 4]]
        table["lle"] = np.ravel(ranks + np.arange(5)[:, None]) / 10

    return made_up_results(tmp_path_factory.mktemp("rr"), StudyFile(signals=RR), 5, edit)


def test_the_figures_of_ripoli(alone):
    plans = plans_of(alone)
    assert list(plans) == ["rr_boxplots_rr", "rr_traces_rr", "rr_subject_rr", "rr_cohort_rr"]
    figures = {name: drawn(plan) for name, plan in plans.items()}
    # The subjects' ρ are −1, 0.8, 0.4, −0.8 and 1.
    assert plans["rr_subject_rr"].panels[0].title == "Subject s2"
    assert "ρ = 0.40" in plans["rr_subject_rr"].caption
    (ax,) = figures["rr_cohort_rr"].axes
    pfd, lle = ax.collections[0].get_offsets().data.T
    assert lle == pytest.approx([0.25, 0.35, 0.45, 0.55, 0.65])
    line = stats.linregress(pfd, lle)
    x, y = ax.lines[0].get_data()
    assert y == pytest.approx(line.intercept + line.slope * x)


def test_the_trace_of_pfd_has_both_window_lengths(alone):
    plan = plans_of(alone)["rr_traces_rr"]
    assert [name for name, _ in plan.panels[2].legend] == ["1024 beats", "256 beats"]
    traces = [set(np.round(line.get_ydata(), 2)) for line in drawn(plan).axes[2].lines]
    # Subject s2 has rows 8 to 11.
    assert {1.08, 1.09, 1.10, 1.11} in traces
    assert {1.92, 1.91, 1.90, 1.89} in traces


@pytest.mark.parametrize(("windows", "is_drawn"), [(1, False), (2, True)])
def test_an_ecg_needs_two_windows_for_the_figures_of_one_subject(alone, windows, is_drawn):
    tables = {**alone.tables, "rr_subjects": alone.tables["rr_subjects"].assign(n_windows=windows)}
    results = Results(
        alone.folder, StudyFile(signals={"RR": {"kind": "ecg"}}), tables, {"RR": "rr"}
    )
    names = {plan.name for plan in rr_figures(results)}
    assert names >= {"rr_boxplots_rr", "rr_cohort_rr"}
    assert ("rr_traces_rr" in names, "rr_subject_rr" in names) == (is_drawn, is_drawn)


def test_a_report_of_rr_alone_says_nothing_of_waveforms(alone):
    write_with_index(alone)
    write_report(alone, alone.folder / "report.html")
    page = (alone.folder / "report.html").read_text("utf-8").partition('id="provenance"')[0]
    assert "5 of 5 subjects</strong> in the sample sheet could be analysed" in page
    assert "0.450 (0.158)" in page
    assert not any(word in page for word in ("repairs.csv", "Sliding windows", "arm_width"))


@pytest.mark.parametrize("is_usable", [True, False])
def test_rr_beside_a_waveform_keeps_to_its_own_features(tmp_path, is_usable):
    study = StudyFile(signals=RR | {"ppg": {"kind": "ppg"}}, epochs=EPOCHS)
    edit = None if is_usable else lambda table: exclude(table, table.index, "too short")
    results = made_up_results(tmp_path, study, 4, edit, groups=list("xxyy"))
    plans = plans_of(results)
    assert [panel.title for panel in plans["boxplot_pfd"].panels] == ["RR"]
    assert [panel.title for panel in plans["boxplot_height"].panels] == ["PPG"]
    for table in build_tables(results):
        rows = [row for block in table.blocks for row in block.rows]
        assert {len(row) for row in rows} == {len(table.columns)}
        foreign = "Height" if table.name.endswith("_rr") else "Largest Lyapunov exponent"
        assert foreign not in [row[0].text for row in rows]
