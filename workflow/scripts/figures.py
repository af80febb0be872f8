from pathlib import Path

import sparflow.pipeline.startup  # noqa: F401
from sparflow.analyses.results import Results
from sparflow.pipeline.job import fresh_files, run_job
from sparflow.render.figures.model import index_text
from sparflow.report.figures import plan_figures, write_figures
from sparflow.storage.atomic import write_text
from sparflow.study.model import StudyFile


def main(analysis: str, keys: StudyFile, tables: list[Path], marker: Path, entries: Path) -> None:
    with fresh_files(marker) as files:
        results = Results.load(Path(), keys, tables)
        written = write_figures(results, plan_figures(results, analysis), files)
        write_text(entries, index_text(written))


run_job(snakemake, main)
