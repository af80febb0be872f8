"""A job runs again when its task changes."""

import random

import pytest

from sparflow.pipeline.tasks import Tasks
from sparflow.study.load import load_study
from tests.studies import STUDY, write_recording, write_study

TWO_SIGNALS = STUDY.replace(
    "epochs:", "  ppg: {kind: ppg, channel: ppg, sampling_rate: 100}\nepochs:"
)


def tasks_of(folder, *sheet_and_study):
    tasks = Tasks(load_study(write_study(folder, *sheet_and_study)))
    own = {job: list(map(getattr(tasks, job), tasks.subjects)) for job in ("read", "repair")}
    own |= {job: getattr(tasks, job)() for job in ("measure", "gather", "report")}
    own |= {job: tasks.analyse(job) for job in tasks.analyses}
    # As text, since the order of a mapping can become the order of rows.
    return {job: repr(task) for job, task in own.items()}


@pytest.mark.parametrize(
    ("setting", "told"),
    [
        ("polarity: {enabled: false}", {"read"}),
        ("repair: {mad_threshold: 4}", {"repair", "measure"}),
        ("geometry: {hough_peaks: 3}", {"measure"}),
        ("quality: {max_removed_share: 0.2}", {"quality"}),
        ("statistics: {alpha: 0.01}", {"epoch_tests", "group_tests"}),
        ("display: {significant_digits: 4}", set()),
        ("title: Another", set()),
    ],
)
def test_a_setting_reaches_only_the_jobs_that_use_it(tmp_path, setting, told):
    sheet, files = "subject,file,group\na,a.csv,x\nb,b.csv,y\n", ("a.csv", "b.csv")
    before, after = (tasks_of(tmp_path, sheet, study, files) for study in (STUDY, STUDY + setting))
    assert {job for job in before if before[job] != after[job]} == told | {"report"}


@pytest.mark.parametrize(
    ("setting", "redrawn"),
    [
        ("title: Another", set()),
        ("planning: {differences: {height: 2}}", {"planning"}),
        ("reliability: {epochs: [rest, task]}", {"reliability"}),
        ("display: {significant_digits: 4}", {"summary", "epochs", "attractors", "time_courses"}),
    ],
)
def test_a_setting_redraws_only_the_figures_that_it_concerns(tmp_path, setting, redrawn):
    def figure_tasks(study):
        tasks = Tasks(load_study(write_study(tmp_path, study=study)))
        return {name: tasks.figures(name) for name in tasks.drawn}

    before, after = figure_tasks(STUDY), figure_tasks(STUDY + setting)
    assert {name for name in after if after[name] != before.get(name)} == redrawn


def test_no_job_learns_the_order_of_the_sheet(tmp_path):
    parts = [(signal, epoch) for signal in ("abp", "ppg") for epoch in ("rest", "task")]
    rows = [
        f"{name},{signal},{epoch},{ord(name[0])}{epoch}.csv,"
        f"{group},{len(name)},{signal + epoch if left_out else ''}\n"
        for name, group in {"1": "x", "001": "y", "A": "x", "a": "y"}.items()
        for signal, epoch in parts
        for left_out in [name == "A" or (name, signal) == ("a", "ppg")]
    ]
    for file in {row.split(",")[3] for row in rows}:
        write_recording(tmp_path / file, duration_s=20)
    seen = []
    for seed in range(5):
        random.Random(seed).shuffle(rows)
        sheet = "subject,signal,epoch,file,group,age,exclude\n" + "".join(rows)
        seen.append(tasks_of(tmp_path, sheet, TWO_SIGNALS + "characteristics: [age]"))
    assert all(tasks == seen[0] for tasks in seen)
