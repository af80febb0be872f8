from pathlib import Path

import sparflow.pipeline.startup  # noqa: F401
from sparflow.analyses.results import Results
from sparflow.pipeline.job import fresh_files, run_job
from sparflow.report.manuscript_files import write_manuscript
from sparflow.study.model import StudyFile


def main(keys: StudyFile, tables: list[Path], marker: Path) -> None:
    with fresh_files(marker) as files:
        write_manuscript(Results.load(Path(), keys, tables), files)


run_job(snakemake, main)
