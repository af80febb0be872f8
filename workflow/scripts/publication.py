from pathlib import Path

import sparflow.pipeline.startup  # noqa: F401
from sparflow.analyses.results import Results
from sparflow.pipeline.job import fresh_files, run_job
from sparflow.report.methods import write_methods
from sparflow.report.tables import write_publication_tables
from sparflow.study.model import StudyFile


def main(keys: StudyFile, tables: list[Path], marker: Path) -> None:
    with fresh_files(marker) as files:
        results = Results.load(Path(), keys, tables)
        write_publication_tables(results, files)
        write_methods(results, files)


run_job(snakemake, main)
