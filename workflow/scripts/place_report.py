from pathlib import Path

import sparflow.pipeline.startup  # noqa: F401
from sparflow.pipeline.job import run_job
from sparflow.storage.atomic import atomic_path


def main(page: Path, report: Path) -> None:
    with atomic_path(report) as partial:
        partial.write_bytes(page.read_bytes())


run_job(snakemake, main)
