"""Runs that are killed, interrupted, doubled, or unable to write."""

import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pytest

from sparflow.storage.atomic import PARTIAL_PREFIX
from sparflow.storage.owned import FORMAT_FILE, FORMAT_VERSION
from tests.studies import (
    SMALL_REPORT,
    call,
    command,
    contents,
    import_path,
    run_study,
    write_study,
)

pytestmark = pytest.mark.xdist_group("reruns")

TABLE = "tables/epoch_features.csv"
NOBODY = 65534


def one_subject(folder):
    return write_study(folder / "study", "subject,file\nanna,a.csv\n", SMALL_REPORT)


@pytest.fixture(scope="module")
def undisturbed(finished):
    """The table of `one_subject`, whose recording is that of the first subject there."""
    return (finished / "out" / TABLE).read_text().splitlines()[:3]


@contextmanager
def running(study, output, until):
    """A run in a process group of its own, once it has a file that matches `until`."""
    with subprocess.Popen(
        command("sparflow", "run", study, "--output", output, "--cores", 1),
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # Tests that run in the background inherit a Ctrl-C that is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while not list(output.glob(until)):
                assert process.poll() is None, process.stderr.read()
                time.sleep(0.01)
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def last_words(process):
    return [line for line in process.stderr.read().splitlines()[1:] if " done" not in line]


def attempt(study, output, *more, **options):
    arguments = command("sparflow", "run", study, "--output", output, "--cores", 1, *more)
    return subprocess.run(arguments, capture_output=True, text=True, timeout=300, **options)


def assert_ends_with(done, words):
    assert done.returncode != 0
    assert words in done.stderr
    assert len(done.stderr.splitlines()) <= 6, done.stderr


def test_a_run_goes_on_after_being_killed_and_interrupted(tmp_path, undisturbed):
    study, output = one_subject(tmp_path), tmp_path / "out"
    with running(study, output, until="logs/read.*") as process:
        os.killpg(process.pid, signal.SIGSTOP)
        assert json.loads((output / FORMAT_FILE).read_text()) == {"format_version": FORMAT_VERSION}
        before = contents(output)
        assert_ends_with(attempt(study, output), "another run is writing to this folder")
        assert contents(output) == before
        os.killpg(process.pid, signal.SIGKILL)

    with running(study, output, until="logs/repair.*") as process:
        os.killpg(process.pid, signal.SIGINT)
        assert last_words(process) == ["Interrupted. The same command goes on from here."]
        assert process.wait() == 130
    (signals,) = output.glob("subjects/*/signals.npz")
    read_ns = signals.stat().st_mtime_ns

    with running(study, output, until="logs/measure.*") as process:
        # Its job lives on.
        process.kill()
        process.wait()
        run_study(study, output, TABLE, cores=1)
    assert (output / TABLE).read_text().splitlines() == undisturbed
    assert signals.stat().st_mtime_ns == read_ns
    assert not list(output.rglob("*partial*"))


def test_a_run_that_is_told_to_end_says_so_briefly(tmp_path):
    with running(one_subject(tmp_path), tmp_path / "out", until="logs/read.*") as process:
        os.killpg(process.pid, signal.SIGTERM)
        assert last_words(process) == ["Stopped. The same command goes on from here."]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("os.kill(os.getpid(), 9)", "The job 'read' was killed"),
        ("os.kill(os.getpid(), 15)", "The job 'read' was ended by the system (Terminated"),
        ("sys.modules['numpy'] = None", "The job 'read' could not start: ModuleNotFoundError"),
    ],
)
def test_jobs_that_end_before_their_logs_begin_are_named_once(tmp_path, fault, words):
    # Python imports this module as it starts, in the jobs too.
    (tmp_path / "sitecustomize.py").write_text(
        f"import os, sys\nif sys.orig_argv[-1].endswith('.read.py'):\n    {fault}\n"
    )
    study = write_study(tmp_path, "subject,file\na,a.csv\nb,b.csv\n", recordings=["a.csv", "b.csv"])
    done = call("sparflow", "run", study, PYTHONPATH=import_path(tmp_path))
    assert_ends_with(done, words)
    assert done.stderr.count("'read'") == 1


def test_a_name_that_is_taken_is_told_without_snakemakes_messages(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    assert_ends_with(attempt(one_subject(tmp_path), tmp_path), "sparflow needs this name")


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = f"mount -t tmpfs -o size=2m tmpfs '{disk}'"
    if subprocess.run(mount, shell=True, capture_output=True).returncode:
        pytest.skip("this user cannot mount a small disk")
    yield disk
    subprocess.run(["umount", disk], check=True)


def fill(disk, but_bytes):
    (disk / "filler").unlink(missing_ok=True)
    space = os.statvfs(disk)
    (disk / "filler").write_bytes(bytes(space.f_bavail * space.f_frsize - but_bytes))


@pytest.mark.slow
def test_a_run_goes_on_after_a_full_disk(tmp_path, small_disk, undisturbed):
    study, output = one_subject(tmp_path), small_disk / "out"
    # The less room, the earlier the write that fails: the launcher's, Snakemake's or a job's.
    for free_pages in (0, 7, 12):
        fill(small_disk, free_pages * resource.getpagesize())
        assert_ends_with(attempt(study, output), "The disk is full")
        assert not [*output.rglob(f"{PARTIAL_PREFIX}*"), *output.glob(TABLE)]
    (small_disk / "filler").unlink()
    run_study(study, output, TABLE, cores=1)
    assert (output / TABLE).read_text().splitlines() == undisturbed


def test_a_limit_on_file_sizes_is_told_like_a_full_disk(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    study = one_subject(tmp_path)
    # Unlike a sawtooth, noise does not pack into less than the limit.
    noise = np.random.default_rng(1).normal(100, 9, 6000)
    np.savetxt(study.with_name("a.csv"), noise, header="abp", comments="")
    done = attempt(study, tmp_path / "out", preexec_fn=limit)
    assert_ends_with(done, "The disk is full, or a quota or limit")
    assert not list(tmp_path.glob("out/subjects/*/*"))


@pytest.fixture
def ordinary_user():
    """Options for `subprocess` by which permissions count, and a folder that this user reaches."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        options = {"cwd": folder, "env": os.environ | {"HOME": "/nonexistent"}}
        if os.geteuid() == 0:
            options |= {"user": NOBODY, "group": NOBODY, "extra_groups": []}
            try:
                subprocess.run(command("sparflow", "--version"), check=True, **options)
            except (OSError, subprocess.CalledProcessError):
                pytest.skip(f"root ignores permissions, and no other user can run {sys.executable}")
        yield Path(folder), options


def test_inputs_may_be_read_only_but_not_the_output(ordinary_user, undisturbed):
    folder, options = ordinary_user
    study = one_subject(folder)
    for path in (*study.parent.iterdir(), study.parent):
        path.chmod(0o555)
    inputs = contents(study.parent)
    done = attempt(study, study.parent / "results", **options)
    assert_ends_with(done, f"{study.parent / 'results'}: it cannot be written")
    done = attempt(study, folder / "out", "--", TABLE, **options)
    assert done.returncode == 0, done.stderr
    assert (folder / "out" / TABLE).read_text().splitlines() == undisturbed
    assert contents(study.parent) == inputs


@pytest.mark.parametrize("record", [FORMAT_FILE, "provenance.json"])
def test_a_folder_of_a_newer_format_is_refused_untouched(tmp_path, record):
    output = tmp_path / "out"
    (output / record).parent.mkdir(parents=True)
    (output / record).write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))
    before = contents(output), set(output.rglob("*"))
    done = call("sparflow", "run", one_subject(tmp_path), "--output", output)
    assert_ends_with(done, "a newer sparflow wrote this folder")
    assert (contents(output), set(output.rglob("*"))) == before
