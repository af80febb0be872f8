"""`sparflow run`: a launcher around the packaged workflow."""

import logging
import os
import shutil
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from sparflow.cli.listener import LOGGER, Failures, listening
from sparflow.cli.profiles import SUBJECT_GROUP, execution_of, find_profile
from sparflow.errors import InputError
from sparflow.pipeline.fingerprint import PACKAGE
from sparflow.pipeline.job import explain
from sparflow.pipeline.session import open_session
from sparflow.pipeline.summary import logged_errors, success_lines
from sparflow.storage.owned import STATE

# A wheel carries the workflow inside the package; a checkout has it at its top.
WORKFLOW_ROOT = PACKAGE if (PACKAGE / "Snakefile").exists() else PACKAGE.parents[1]
PROFILES = WORKFLOW_ROOT / "workflow/profiles"


def run(
    study_file: Path,
    output: Path | None,
    cores: int | None,
    profile: str | None,
    passed_on: list[str],
) -> int:
    study_file = study_file.absolute()
    output = (output or study_file.parent / "results").resolve()
    chosen = ["--profile", find_profile(profile, PROFILES)] if profile else []
    arguments = [
        # Targets must precede Snakemake's options.
        *passed_on,
        *chosen,
        *("--snakefile", str(WORKFLOW_ROOT / "Snakefile"), "--directory", str(output)),
        *("--workflow-profile", str(PROFILES / "default")),
        # As a URI, any path survives YAML and the shells of a cluster.
        *("--config", f"study={study_file.as_uri()}"),
    ]
    execution = execution_of(arguments, output, is_plain=not (passed_on or profile))
    if execution.submits_to_slurm and not shutil.which("sbatch"):
        # Snakemake would wait for ever.
        raise InputError(
            "Jobs cannot be submitted to SLURM, since this machine has no command sbatch. "
            "Run this on the cluster's login node, or leave out --profile."
        )
    study = open_session(study_file, output)
    _find_a_cache(output)
    arguments += execution.core_arguments(cores)
    launch = partial(_in_two_rounds, output) if execution.shares_submissions else _snakemake
    if passed_on:
        # With arguments after --, show Snakemake's own output.
        return launch(arguments)

    print(f"Running '{study.keys.title}' into {output}", file=sys.stderr)
    failures = Failures()
    with listening(failures):
        status = launch([*arguments, "--logger", LOGGER])
    if status == 0:
        print(success_lines(study, output))
    else:
        print(failures.report(output), file=sys.stderr)
    return status


def _find_a_cache(output: Path) -> None:
    """Snakemake, Numba and matplotlib need a cache, also for a user without a writable home."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    if not os.access(cache if os.path.lexists(cache) else cache.parent, os.W_OK):
        for name in ("XDG_CACHE_HOME", "XDG_CONFIG_HOME"):
            os.environ[name] = str(output / STATE / "cache")


def _snakemake(arguments: list[str]) -> int:
    from snakemake.cli import main

    # Snakemake's log file has the locale's encoding. A line that it cannot hold is left out of it.
    logging.raiseExceptions = False
    with _noticing_signals():
        try:
            main(arguments)
        except SystemExit as stop:
            return int(stop.code or 0)
        except OSError as error:
            raise InputError(explain(error)) from None
    return 0


@contextmanager
def _noticing_signals() -> Iterator[None]:
    """Snakemake exits the same way after a failure, Ctrl-C or SIGTERM. This tells them apart."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        # asyncio replaces Python's own handler by one that waits until the DAG is built.
        signal.signal(signal.SIGINT, partial(signal.default_int_handler))
    outlet, inlet = os.pipe()
    os.set_blocking(inlet, False)
    # Python writes the number of each signal here, whoever handles it.
    before = signal.set_wakeup_fd(inlet)
    try:
        yield
    finally:
        signal.set_wakeup_fd(before)
        os.close(inlet)
        with os.fdopen(outlet, "rb") as pipe:
            received = pipe.read()
        if signal.SIGINT in received:
            # Or asyncio would print a traceback at exit, for the task that was cut off.
            logging.getLogger("asyncio").disabled = True
            raise KeyboardInterrupt
        if signal.SIGTERM in received:
            # Printed at exit: until then, standard error leads to the listener.
            sys.exit("Stopped. The same command goes on from here.")


def _in_two_rounds(output: Path, arguments: list[str]) -> int:
    """If a subject fails, Snakemake discards all that were submitted with it. Retry them singly."""
    started, folder = time.time(), Path.cwd()
    status = _snakemake(arguments)
    subject_logs = (log for log in output.glob("logs/*.*-*.log") if log.stat().st_mtime > started)
    if status == 0 or not logged_errors(subject_logs):
        return status
    os.chdir(folder)
    return _snakemake([*arguments, "--group-components", f"{SUBJECT_GROUP}=1"])
