"""Whole runs of the workflow."""

import numpy as np
import pytest
import yaml

from sparflow.storage.csv_files import read_table
from sparflow.storage.names import quality_page
from tests.studies import ROOT, STUDY, call, run_study, write_study

SMALL_DEMO = """\
title: Small demo
simulate: {subjects: 3, seed: 2, duration_s: 90}
signals:
  abp: {kind: pressure, channel: ABP}
  ppg: {kind: ppg, channel: PLETH}
epochs:
  first: {start: 0, duration: 20}
  second: {start: 40, duration: 20}
  third: {start: 70, duration: 20}
windows: {length: 20, step: 10}
agreement: {reference: abp, test: ppg}
"""


def test_a_study_can_simulate_its_cohort(tmp_path):
    study, output = tmp_path / "study.yaml", tmp_path / "out"
    study.write_text(SMALL_DEMO)
    run_study(study, output, "tables/agreement.csv")
    epochs = read_table(output / "tables/epoch_features.csv")
    assert list(epochs.epoch) == ["first", "second", "third"] * 6
    agreement = read_table(output / "tables/agreement.csv").set_index("feature")
    assert agreement.loc["heart_rate_bpm"].bias.abs().max() < 0.5


def test_the_workflow_passes_snakemakes_lint(tmp_path):
    done = call("snakemake", "--lint", "--config", f"output={tmp_path}", cwd=ROOT)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("program", ["sparflow", "snakemake"])
def test_a_mistake_stops_the_run_before_anything_is_written(tmp_path, program):
    study, output = write_study(tmp_path, study=STUDY + "titel: x\n"), tmp_path / "out"
    arguments = {
        "sparflow": ["run", study, "--output", output],
        "snakemake": ["--cores", 1, "--configfile", study, "--config", f"output={output}"],
    }
    done = call(program, *arguments[program], cwd=ROOT)
    assert done.returncode != 0
    assert "Did you mean 'title'?" in done.stderr
    assert "Traceback" not in done.stderr
    assert not output.exists()


def test_a_corrupt_file_fails_only_its_subject(tmp_path):
    study = write_study(tmp_path / "my {study}", "subject,file\na,a.csv\nb,b.csv\n")
    (study.parent / "b.csv").write_text("abp,ppg\n" + "80,1\n" * 500 + "8x0,1\n80,1\n")
    done = call("sparflow", "run", study)
    assert done.returncode == 1
    assert "b.csv, line 502" in done.stderr
    assert "Traceback" not in done.stderr
    output = study.parent / "results"
    assert len(list(output.glob("subjects/*/main/epoch_features.csv"))) == 1
    assert not list(output.glob("tables/*"))


def test_a_real_cohort_with_a_file_for_each_epoch(data, tmp_path):
    cohort, study, output = data / "physiokit_phases", tmp_path / "study.yaml", tmp_path / "out"
    keys = yaml.safe_load((cohort / "study.yaml").read_text("utf-8"))
    keys |= {"samples": str(cohort / "samples.csv"), "primary_features": ["heart_rate_bpm"]}
    keys |= {"windows": {"length": 100, "step": 200}}
    study.write_text(yaml.safe_dump(keys, sort_keys=False))
    run_study(study, output, "tables/epoch_tests.csv", quality_page("P22"))
    assert "P22" in (output / quality_page("P22")).read_text("utf-8")
    epochs = read_table(output / "tables/epoch_features.csv")
    assert list(epochs.epoch) == ["baseline", "passive", "easy", "hard"] * 3
    assert epochs.heart_rate_bpm.between(50, 120).all()


@pytest.mark.slow
def test_snakemake_runs_rr_series_beside_waveforms_with_groups(tmp_path):
    rows = [f"{n},abp,{n}.csv,{'xy'[n % 2]}\n{n},rr,{n}.txt,\n" for n in range(4)]
    text = STUDY.replace("epochs:", "  rr: {kind: rr}\nepochs:").replace(
        "30, duration: 20", "30, duration: 1000"
    )
    text += "primary_features: [pfd]\n"
    sheet = "subject,signal,file,group\n" + "".join(rows)
    study = write_study(tmp_path, sheet, text, [f"{n}.csv" for n in range(4)])
    rr_ms = np.random.default_rng(0).normal(800, 20, 2100).round()
    for n, unit_ms in enumerate([1, 1000, 1, 1000]):
        np.savetxt(tmp_path / f"{n}.txt", rr_ms / unit_ms, "%g")
    arguments = ["--cores", 2, "--configfile", study, "--config", f"output={tmp_path / 'out'}"]
    target = "tables/data_dictionary.csv"
    done = call("snakemake", target, *arguments, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    assert "Nothing to be done" in run_study(study, tmp_path / "out", target, "--dry-run").stdout
    tables = {path.stem: read_table(path) for path in tmp_path.glob("out/tables/*.csv")}
    assert set(tables["epoch_features"].query("status == 'ok'").subject) == set("0123")
    windows = tables["rr_features"]
    assert list(windows.columns[:6]) == ["subject", "signal", "recording", "start_s", "pfd", "lle"]
    assert list(windows.subject) == list("00112233")
    assert windows[["pfd", "lle"]].nunique().tolist() == [2, 2]
    tested = tables["epoch_tests"].groupby("signal").feature.agg(set)
    assert "pfd" in tested["rr"] - tested["abp"]
    assert "height" in tested["abp"] - tested["rr"]
    assert set(tables["group_tests"].contrast) == {"level", "change"}
