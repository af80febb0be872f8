"""A job that draws figures is not told of the other analyses on request, and must not miss them."""

from dataclasses import replace

import pytest

from sparflow.pipeline.tasks import Tasks
from sparflow.report.figures import plan_figures
from sparflow.study.load import Study
from sparflow.study.model import StudyFile
from tests.report.manuscripts import results_of_kind


def described(results, name):
    return [
        (replace(plan, panels=()), [replace(panel, content="") for panel in plan.panels])
        for plan in plan_figures(results, name)
    ]


@pytest.mark.parametrize("kind", ["two epochs", "two signals"])
def test_an_analysis_plans_the_same_figures_from_what_its_job_gets(tmp_path, kind):
    whole = results_of_kind(kind, tmp_path)
    tasks = Tasks(Study(path=tmp_path, keys=whole.keys, subjects=[], files={}, warnings=[]))
    for name in (one.name for one in whole.analyses):
        hidden = {table for one in tasks.hidden_from_figures(name) for table in one.writes}
        tables = {table: whole.tables[table] for table in whole.tables.keys() - hidden}
        own = replace(whole, keys=StudyFile(**tasks.figures(name)["keys"]), tables=tables)
        assert described(own, name) == described(whole, name), name
