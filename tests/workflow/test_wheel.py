"""The package as it is installed, away from the checkout."""

import shutil
import sysconfig
import tomllib
import venv

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.studies import FIRST_PANELS, ROOT, call

AWKWARD = "OneDrive - Müller's (R&D) 大学 $x #1 [a] {b} 5%20"


def lend_kernels(site):
    """Copy what the checkout has compiled, but for one module, which has to compile in `site`."""
    for file in ROOT.glob("src/sparflow/**/*.nb[ci]"):
        copy = site / file.relative_to(ROOT / "src")
        if copy.parent.is_dir() and not file.name.startswith("upstrokes."):
            shutil.copy(file, copy)


def test_the_wheel_runs_a_study_in_a_folder_that_a_shell_would_misread(tmp_path):
    environment, cohort = tmp_path / AWKWARD / "env", tmp_path / AWKWARD / "my cohort"
    venv.create(environment, symlinks=True)
    (site,) = environment.glob("lib/*/site-packages")
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"), "utf-8")
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    assert call("pip", "wheel", *options, "--wheel-dir", tmp_path, ROOT).returncode == 0
    (wheel,) = tmp_path.glob("*.whl")
    assert call("pip", "install", *options, "--target", site, wheel).returncode == 0
    lend_kernels(site)

    python = environment / "bin/python"
    installed = {"python": python, "cwd": tmp_path, "PYTHONPATH": str(FIRST_PANELS)}
    call("sparflow", "simulate", cohort, "--subjects", 3, "--duration", 90, **installed)
    study = cohort / "study.yaml"
    less = {"primary_features": ["heart_rate_bpm"], "display": {"figure_formats": ["png"]}}
    less["windows"] = {"length": 18, "step": 36}
    study.write_text(yaml.safe_dump(yaml.safe_load(study.read_text()) | less, sort_keys=False))
    done = call("sparflow", "run", study, "--", "--keep-going", **installed)
    assert "Analysed 3 of 3 simulated subjects." in done.stderr, done.stderr
    assert f"profile {site}" in done.stdout + done.stderr
    assert "imulated" in (cohort / "results/report.html").read_text("utf-8")
    assert list(site.glob("sparflow/cycle/__pycache__/upstrokes.*.nbc"))


def test_the_pins_lie_within_the_ranges_and_conda_takes_them():
    lines = (ROOT / "envs/requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for needed in map(Requirement, project["dependencies"]):
        assert "==" not in str(needed.specifier)
        assert pins[canonicalize_name(needed.name)] in needed.specifier
    conda = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())
    assert {"pip": ["--requirement requirements.txt"]} in conda["dependencies"]
