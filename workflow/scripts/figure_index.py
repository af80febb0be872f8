from pathlib import Path

import sparflow.pipeline.startup  # noqa: F401
from sparflow.pipeline.job import run_job
from sparflow.render.figures.model import index_text, read_entries
from sparflow.storage.atomic import write_text


def main(parts: list[Path], index: Path) -> None:
    write_text(index, index_text([figure for part in parts for figure in read_entries(part)]))


run_job(snakemake, main)
