"""Keeping an output folder free of stale results, without touching what others put there."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from sparflow.storage.atomic import PARTIAL_PREFIX, write_text
from sparflow.storage.owned import LEDGERS, STATE, WORKING_FOLDERS, OwnedFiles, not_ours

MARKERS = STATE / "done"
"""Marker files. In Snakemake's DAG, a job's marker stands for all the files that it wrote."""
RECORDS_BEGUN = Path(".snakemake/records-begun")
"""An input of the first jobs. If `.snakemake` is deleted, nothing says which settings made a
result. This file is then written anew, which makes every job run again."""
_LOGS = "logs"
# Every run needs the simulated recordings, and those of release 1.0.0 have no marker.
_KEPT_IN_PART_RUN = tuple(set(WORKING_FOLDERS) - {"simulated/"})


def forget_incomplete(output: Path) -> None:
    """Rerun jobs if Snakemake's records, or any file that a marker stands for, are gone."""
    if not (output / RECORDS_BEGUN).exists():
        write_text(output / RECORDS_BEGUN, "")
    for marker in (output / MARKERS).glob("*"):
        if not all((output / name).exists() for name in OwnedFiles(output, marker.name).names()):
            marker.unlink()


def own_logs(output: Path) -> list[Path]:
    return [output / name for name in OwnedFiles(output, _LOGS).names()]


def clear_outdated(
    output: Path, due: Iterable[str], wanted: Iterable[str], inputs: Iterable[Path], is_whole: bool
) -> None:
    """Remove the files about to be written again, and those that the study no longer has.

    A failed run then leaves no old result beside new ones. A run for only some targets (not
    `is_whole`) keeps the subjects' other files; a later run checks whether they are up to date. If
    a user's file is in the way, the error is raised before anything is removed.
    """
    ledgers = {files: set(files.names()) for files in OwnedFiles.of_every_job(output)}
    due, wanted = _with_marked(output, due), set(wanted)
    known = {name for names in ledgers.values() for name in names}
    # A study may read recordings that an earlier run simulated into this folder.
    read = {os.path.relpath(path.resolve(), output) for path in inputs}
    theirs = (known & read).union(*(files.changed() for files in ledgers))
    ours = known - theirs
    needed = due | wanted
    folders = {output / folder for name in needed for folder in Path(name).parents}
    taken = [output / name for name in needed - ours] + [f for f in folders if not f.is_dir()]
    if taken := sorted(filter(os.path.lexists, taken)):
        raise not_ours(taken)

    unwanted = known - _with_marked(output, wanted)
    gone = due | {name for name in unwanted if is_whole or not name.startswith(_KEPT_IN_PART_RUN)}
    # Markers go first, so that none outlives a file that it stands for.
    for name in sorted(gone & ours, key=lambda name: Path(name).parent != MARKERS):
        (output / name).unlink(missing_ok=True)
    _tidy(output, known)
    for files, names in ledgers.items():
        if released := names & gone:
            files.release(released)
    # Jobs claim their own files, but Snakemake may create a log for a job that never starts.
    OwnedFiles(output, _LOGS).claim(sorted(name for name in due if name.startswith(f"{_LOGS}/")))


def _with_marked(output: Path, names: Iterable[str]) -> set[str]:
    """`names`, and the files that the markers among them stand for."""
    names = set(names)
    jobs = {Path(name).name for name in names if name.startswith(f"{MARKERS}/")}
    # Release 1.0.0 had the one job `figures` in place of `figures.epochs` and the others.
    jobs |= {job.partition(".")[0] for job in jobs}
    return names.union(*(OwnedFiles(output, job).names() for job in jobs))


def _tidy(output: Path, known: set[str]) -> None:
    """Remove what killed jobs had half written, and the folders that are left empty."""
    folders = {folder for name in known for folder in Path(name).parents} | {STATE, LEDGERS}
    for folder in sorted(folders, reverse=True):
        for partial in (output / folder).glob(f"{PARTIAL_PREFIX}*"):
            partial.unlink(missing_ok=True)
        with suppress(OSError):
            (output / folder).rmdir()
