"""Which jobs a new version of sparflow reruns, before counting those that follow from them."""

import shutil

import pytest

from sparflow.analyses.catalog import ANALYSES
from sparflow.pipeline import fingerprint
from tests.studies import ROOT

SCRIPTS = sorted((ROOT / "workflow/scripts").glob("*.py"))
MEASURING = {"read", "repair", "measure", "measure_rr"}
STATISTICS = {"gather", "sensitivity", *(analysis.name for analysis in ANALYSES if analysis.reads)}


def fingerprints():
    fingerprint._imports.cache_clear()
    jobs = {script.stem: [script] for script in SCRIPTS}
    analyse = jobs.pop("analyse")
    for name in STATISTICS - {"gather", "sensitivity"}:
        jobs[name] = [*analyse, fingerprint.PACKAGE / "analyses" / name / "compute.py"]
    jobs["figures"] += fingerprint.PACKAGE.glob("analyses/*/figures.py")
    return {job: fingerprint.code_fingerprint(*code) for job, code in jobs.items()}


@pytest.fixture(scope="module")
def usual():
    return fingerprints()


@pytest.fixture
def package(tmp_path, monkeypatch):
    skipped = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(fingerprint.PACKAGE, tmp_path / "sparflow", ignore=skipped)
    monkeypatch.setattr(fingerprint, "PACKAGE", copy)
    yield copy
    fingerprint._imports.cache_clear()


def differing(usual):
    return {job for job, digest in fingerprints().items() if digest != usual[job]}


@pytest.mark.parametrize(
    ("file", "rerun"),
    [
        ("read/readers/matlab/version73.py", {"read", "measure_rr"}),
        ("preprocess/repair.py", {"repair"}),
        ("measures/geometry/hough.py", {"measure"}),
        ("rr/lyapunov.py", {"measure_rr"}),
        ("stats/friedman.py", {"epochs"}),
        ("report/templates/report.css", {"report"}),
        # It holds the version, which these print.
        ("__init__.py", {"quality_page", "provenance", "report"}),
    ],
)
def test_a_changed_file_reruns_its_stage_and_no_other_that_measures(usual, package, file, rerun):
    with (package / file).open("a") as changed:
        changed.write("\n")
    assert rerun <= differing(usual) <= set(usual) - (MEASURING - rerun)


@pytest.mark.parametrize(
    ("parts", "rerun"),
    [
        ("analyses/*/tables.py", {"publication", "report"}),
        ("analyses/*/*figure*.py", {"figures"}),
        ("analyses/*/findings.py", {"report"}),
        ("analyses/*/methods.py", {"publication", "report"}),
        ("analyses/*/section.*", {"report"}),
        ("analyses/*/wording.py", {"publication", "figures", "report"}),
        ("analyses/*/columns.yaml", {"dictionary"}),
        ("render/templates/style.css", {"publication", "quality_page", "report"}),
        ("analyses/agreement/compute.py", {"agreement"}),
    ],
)
def test_a_caption_reruns_no_statistics_and_a_statistic_no_other(usual, package, parts, rerun):
    for file in package.glob(parts):
        file.write_text(file.read_text("utf-8") + "\n", "utf-8")
    assert rerun <= differing(usual) <= set(usual) - ((MEASURING | STATISTICS) - rerun)


def test_a_caption_redraws_only_the_figures_of_its_analysis(package):
    def figure_jobs():
        script, parts = ROOT / "workflow/scripts/figures.py", package.glob("analyses/*/figures.py")
        return {part.parent.name: fingerprint.code_fingerprint(script, part) for part in parts}

    before = figure_jobs()
    with (package / "analyses/agreement/figures.py").open("a") as changed:
        changed.write("\n")
    assert {name for name, code in figure_jobs().items() if code != before[name]} == {"agreement"}


def test_another_place_and_another_launcher_rerun_nothing(usual, package):
    (package / "cli/run.py").write_text("")
    assert not differing(usual)


def test_a_new_library_reruns_the_jobs_that_import_it(usual, monkeypatch):
    installed = fingerprint.installed_version
    monkeypatch.setattr(
        fingerprint, "installed_version", lambda n: "0" if n == "wfdb" else installed(n)
    )
    assert differing(usual) & MEASURING == {"read", "measure_rr"}
