from pathlib import Path
from typing import Any

from pydantic import validate_call

import sparflow.pipeline.startup  # noqa: F401
from sparflow.analyses.catalog import COMPUTE, part_module
from sparflow.pipeline.job import run_job
from sparflow.storage.csv_files import read_table, write_tables


def main(
    analysis: str, arguments: dict[str, Any], measured: list[Path], tables: list[Path]
) -> None:
    compute = part_module(analysis, COMPUTE).compute
    checked = validate_call(config={"arbitrary_types_allowed": True})(compute)
    write_tables(tables, checked(**arguments, **{path.stem: read_table(path) for path in measured}))


run_job(snakemake, main)
