"""What would be submitted to a cluster. `make slurm` submits it."""

import re
import shutil

import pytest

from sparflow.cli.profiles import execution_of, find_profile
from sparflow.cli.run import PROFILES
from sparflow.errors import InputError
from tests.studies import call, write_study

SLURM = ["--profile", str(PROFILES / "slurm")]


def test_jobs_are_grouped_and_declare_their_needs(tmp_path):
    study = tmp_path / "study.yaml"
    study.write_text("simulate: {subjects: 21}\nsignals: {abp: {kind: pressure, channel: ABP}}\n")
    done = call("sparflow", "run", study, "--profile", "slurm", "--", "--dry-run")
    assert done.returncode == 0, done.stderr
    lines = (done.stdout + done.stderr).splitlines()
    groups = [line.split("Group job ")[1].split()[0] for line in lines if "Group job " in line]
    assert sorted(groups) == ["publish", "subject", "subject", "tables"]
    requests = [line for line in lines if "resources:" in line]
    undeclared = [line for line in requests if "runtime=" not in line or "mem_mb=" not in line]
    assert len(requests) > 4 * 21
    assert len(undeclared) <= 1  # the rule `all`


def test_a_local_run_forms_no_groups_but_keeps_to_a_memory_limit(tmp_path):
    limit = ["--resources", "mem_mb=4000"]
    done = call("sparflow", "run", write_study(tmp_path), "--", "--dry-run", *limit)
    assert "Group job" not in done.stdout + done.stderr
    assert re.search(r"rule measure:\n(.+\n)+? +resources: .*mem_mb=", done.stdout), done.stderr


@pytest.mark.parametrize(
    ("arguments", "cores", "added", "shares"),
    [
        (["--dry-run"], None, ["--cores", "all"], False),
        (["-c1"], None, [], False),
        (SLURM, 2, ["--local-cores", "2"], True),
        ([*SLURM, "--group-components", "subject=1"], None, [], False),
    ],
)
def test_cores_concern_only_this_machine(tmp_path, arguments, cores, added, shares):
    execution = execution_of(arguments, tmp_path / "Müller's results", is_plain=False)
    assert (execution.core_arguments(cores), execution.shares_submissions) == (added, shares)


@pytest.mark.parametrize("name", ["50%a", "it's $5", "a\\b"])
def test_a_path_that_would_be_misquoted_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot pass this path"):
        execution_of(SLURM, tmp_path / name, is_plain=False)


def test_a_profile_is_a_shipped_name_or_a_folder(tmp_path):
    (tmp_path / "config.yaml").write_text("cores: 1\n")
    assert find_profile(str(tmp_path), PROFILES) == str(tmp_path)
    with pytest.raises(InputError, match="own: slurm"):
        find_profile("slrum", PROFILES)


@pytest.mark.skipif(bool(shutil.which("sbatch")), reason="this machine has SLURM")
def test_a_machine_without_slurm_says_so(tmp_path):
    done = call("sparflow", "run", write_study(tmp_path), "--profile", "slurm")
    assert done.returncode == 2
    assert "no command sbatch" in done.stderr
