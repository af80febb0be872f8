import numpy as np
import pytest

from sparflow.analyses.models.figures import figures
from sparflow.analyses.models.findings import topics
from sparflow.analyses.models.methods import paragraphs
from sparflow.analyses.models.tables import tables
from sparflow.render.references import Citations
from tests.analyses.drawing import drawn
from tests.analyses.models.studies import features, noise, results_of, study_with

KEYS = """\
covariates: [group, heart_rate_bpm]
primary_features: [heart_rate_bpm, height, arm_width]
display: {epoch_labels: {rest: task, task: $5_a$}, group_labels: {"=1": <b>}}"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, rate = tmp_path_factory.mktemp("models"), 6 + 4 * noise(1)
    study = study_with(folder, KEYS, group=["", *["=1"] * 3, *["007"] * 36])
    measured = features(heart_rate_bpm=rate, height=2 * rate + noise(2), arm_width=5 + noise(3))
    return results_of(folder, study, measured)


def test_the_table_has_labels_and_counts_who_is_left_out(results):
    (table,) = tables(results)
    assert [block.heading.removeprefix("$5_a$ − task: ") for block in table.blocks] == [
        "mean change",
        "difference by group (<b> − 007)",
        "slope per bpm of change in heart rate",
    ]
    rate = table.blocks[0].rows[0]
    assert rate[0].note.startswith("Not adjusted for heart rate")
    assert rate[2].numbers[0] == pytest.approx(np.mean(6 + 4 * noise(1)[1:]))
    assert [cell.text for cell in rate[-3:]] == ["39", "0", "1"]


def test_the_findings_tell_a_mediated_effect_from_a_direct_one(results):
    (topic,) = topics(results)
    verdicts = {one.lead: one for one in topic.main.sentences["Mean change"]}
    assert verdicts["Height"].predicate == "showed a change without adjustment, but not after it."
    assert verdicts["Arm width"].predicate == (
        "showed a change with and without adjustment. With only 3 subjects in a category, this may "
        "be chance."
    )
    assert "in 2 of 2 features before adjustment, and in 1 after it" in topic.answer
    assert "not counting heart rate" in topic.answer
    assert "n = 39" in verdicts["Height"].support
    assert "mediator changes the question" in topic.introduction
    for words in ("up to 1 subject", "as few as 3", "unequal in size"):
        assert words in " ".join(topic.cautions)
    assert topic.is_small


def test_a_wider_interval_alone_is_not_called_a_vanished_effect(tmp_path):
    study = study_with(tmp_path, "covariates: [heart_rate_bpm]")
    measured = features(heart_rate_bpm=50 + noise(1), height=1 + noise(2))
    (topic,) = topics(results_of(tmp_path, study, measured))
    verdicts = {one.lead: one.predicate for one in topic.main.sentences["Mean change"]}
    assert "inconclusive" in verdicts["Height"]
    assert "in 0 after it, with 1 inconclusive" in topic.answer
    assert "extrapolates" in " ".join(topic.cautions)


def test_the_forest_plot_draws_the_fitted_intervals(results):
    (plan,) = figures(results)
    intervals = [list(line.get_xdata()[:2]) for line in drawn(plan).axes[1].lines[1:5:2]]
    key = "ABP", "height", "task − rest", "mean"
    rows = [results.row("models", *key, model) for model in ("unadjusted", "adjusted")]
    assert intervals == [[row["lower"], row["upper"]] for row in rows]


def test_the_methods_say_where_the_mean_is_estimated(results):
    text = " ".join(paragraphs(results, Citations())["Statistics"])
    assert "at no change in heart rate and with equal weight for each category of group" in text


def test_a_study_without_any_value_is_shown(tmp_path):
    study = study_with(tmp_path, "covariates: [heart_rate_bpm]")
    empty = results_of(tmp_path, study, features(height=0).assign(status="too short"))
    assert topics(empty)[0].answer == "Mean change: no feature could be tested."
    assert next(tables(empty)).blocks
    assert not list(figures(empty))
    assert paragraphs(empty, Citations()) == {"Statistics": ["No contrast could be fitted."]}


def test_a_lone_covariate_is_reported_once(tmp_path):
    study = study_with(tmp_path, "covariates: [group]", group=["a", "b"] * 20)
    (topic,) = topics(results_of(tmp_path, study, features(height=np.tile([0, 9], 20) + noise(1))))
    told = topic.main.sentences["Difference by group (b − a)"][0]
    assert (told.lead, told.predicate) == ("Height", "showed a difference.")
