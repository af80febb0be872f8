from pathlib import Path

import sparflow.pipeline.startup  # noqa: F401
from sparflow.analyses.results import Results
from sparflow.pipeline.job import run_job
from sparflow.report.page import write_report
from sparflow.study.model import StudyFile


def main(keys: StudyFile, tables: list[Path], report: Path) -> None:
    write_report(Results.load(Path(), keys, tables), report)


run_job(snakemake, main)
