"""What a second run does, and what it leaves alone."""

import os
import re

import pytest

from sparflow.storage.csv_files import read_rows
from sparflow.storage.names import safe_key
from tests.studies import (
    FOREIGN,
    ROOT,
    SHEET,
    SMALL_REPORT,
    call,
    contents,
    copy_of_sparflow,
    results_in,
    run_study,
)

pytestmark = pytest.mark.xdist_group("reruns")

EVERYONE = {"anna", "bert", "cleo"}
JOB = re.compile(r"rule (\w+):\n((?: +\w+: .*\n)*)")


def planned(study, output, **environment):
    """The rules that are due, each with its subjects or analyses."""
    done = call("sparflow", "run", study, "--output", output, "--", "--dry-run", **environment)
    assert done.returncode == 0, done.stderr
    plan = {}
    for rule, lines in JOB.findall(done.stdout):
        plan.setdefault(rule, set()).update(re.findall(r"subject=(\w+)-", lines))
        plan[rule].update(re.findall(r"analysis=(\w+)", lines))
    return plan


def subject_jobs(plan):
    return {rule: subjects for rule, subjects in plan.items() if subjects and rule != "figures"}


def every_stage(*subjects):
    return {rule: set(subjects) for rule in ("read", "repair", "measure", "quality_page")}


def test_snakemake_itself_finds_nothing_left_to_do(study, output):
    arguments = ["--dry-run", "--configfile", study, "--config", f"output={output}"]
    done = call("snakemake", *arguments, cwd=ROOT)
    assert "Nothing to be done" in done.stdout, done.stderr


def test_a_new_subject_is_the_only_one_measured(study, output):
    study.with_name("samples.csv").write_text(SHEET.replace("anna,", "aaron,dora.csv,\nanna,"))
    plan = planned(study, output)
    assert subject_jobs(plan) == every_stage("aaron")
    assert {"gather", "epoch_tests", "figures", "report"} <= set(plan)


def test_a_changed_setting_reruns_its_stage_and_what_follows(study, output):
    study.write_text(SMALL_REPORT + "density: {cells: 80}\n")
    assert subject_jobs(planned(study, output)) == {"measure": EVERYONE, "quality_page": EVERYONE}


def test_a_new_version_reruns_only_the_stage_whose_code_differs(study, output, tmp_path):
    source = copy_of_sparflow(tmp_path)
    with (source / "sparflow/stats/friedman.py").open("a") as module:
        module.write("# A new version.\n")
    plan = planned(study, output, PYTHONPATH=str(source))
    assert {"epoch_tests", "report"} <= set(plan)
    assert not subject_jobs(plan)
    assert "gather" not in plan


def test_a_deleted_result_is_made_again(study, output):
    (output / "figures/boxplot_height.png").unlink()
    (output / "tables/data_dictionary.csv").unlink()
    plan = planned(study, output)
    following = {"figure_index", "manuscript", "report_page", "report", "all"}
    assert set(plan) == {"figures", "dictionary", *following}
    assert plan["figures"] == {"epochs"}


def test_a_run_for_the_report_alone_keeps_the_manuscript(study, output):
    (output / "report.html").unlink()
    run_study(study, output, "report.html", cores=1)
    assert (output / "report.html").exists()
    assert (output / "publication/manuscript.docx").exists()


def test_an_added_analysis_draws_only_its_own_figures(study, output):
    study.write_text(SMALL_REPORT + "planning: {differences: {height: 2}}\n")
    assert planned(study, output)["figures"] == {"planning"}


def test_a_removed_and_an_excluded_subject_leave_nothing_behind(study, output):
    assert all(list(output.rglob(f"*{safe_key(name)}*")) for name in EVERYONE)
    kept = contents(output / "subjects" / safe_key("anna"))
    sheet = SHEET.replace("bert,bert.hea,\n", "").replace("cleo.csv,", "cleo.csv,withdrew")
    study.with_name("samples.csv").write_text(sheet)
    run_study(study, output, cores=1)

    assert not [*output.rglob("*bert*"), *output.rglob("*cleo*")]
    results = results_in(output)
    # A picture's bytes may spell anything.
    texts = {n: found[0] for n, found in results.items() if n.endswith((".csv", ".html", ".json"))}
    assert not [name for name, text in texts.items() if re.search(rb"[\s,>\"]bert\b", text)]
    tables = {path.stem: list(read_rows(path)) for path in output.glob("tables/*.csv")}
    naming = {n for n, rows in tables.items() if any(r.get("subject") == "cleo" for r in rows)}
    assert naming <= {"subjects", "exclusions", "quality"}
    assert [row["reason"] for row in tables["exclusions"]] == ["withdrew"]
    # Nothing that shows the cohort is left over from the earlier run.
    gathered_ns = results["tables/subjects.csv"][1]
    shown = [n for n in results if n.startswith(("figures/", "publication/", "report"))]
    assert not [name for name in shown if results[name][1] < gathered_ns and name not in FOREIGN]
    assert contents(output / "subjects" / safe_key("anna")) == kept
    assert {name: (output / name).read_text() for name in FOREIGN} == FOREIGN


def test_a_mistake_in_the_study_leaves_the_results(study, output):
    before = contents(output)
    study.with_name("samples.csv").write_text(SHEET.replace("cleo.csv", "absent.csv"))
    assert call("sparflow", "run", study, "--output", output).returncode == 2
    assert contents(output) == before


def test_an_edited_result_is_not_overwritten(study, output):
    document = next(path for path in output.glob("publication/**/*.docx") if path.stem != "mine")
    for path in (document, output / "report.html"):
        path.write_text("an evening's work")
    before = results_in(output)
    study.write_text(SMALL_REPORT + "title: Another\n")
    done = call("sparflow", "run", study, "--output", output)
    assert done.returncode == 2
    assert f"{document}, {output / 'report.html'}: sparflow needs this name" in done.stderr
    assert "Traceback" not in done.stderr
    assert results_in(output) == before


def test_the_tables_do_not_depend_on_the_run_the_cores_or_the_order_of_rows(
    study, output, tmp_path
):
    header, *rows = SHEET.splitlines(keepends=True)
    study.with_name("samples.csv").write_text("".join([header, *reversed(rows)]))
    run_study(study, tmp_path / "again", "tables/data_dictionary.csv", cores=3)
    first = {p.name: p.read_bytes() for p in output.glob("tables/*") if p.stem != "mine"}
    assert {p.name: p.read_bytes() for p in tmp_path.glob("again/tables/*")} == first


# Last, since a file's stamps cannot be put back.
def test_a_changed_recording_is_read_again_though_size_and_date_are_the_same(study, output):
    for name in ("anna.csv", "bert.dat"):
        path = study.with_name(name)
        before, content = path.stat(), path.read_bytes()
        path.write_bytes(content[:-2] + bytes([content[-2] ^ 1]) + content[-1:])
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert subject_jobs(planned(study, output)) == every_stage("anna", "bert")
