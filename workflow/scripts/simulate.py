from pathlib import Path

import sparflow.pipeline.startup  # noqa: F401
from sparflow.pipeline.job import fresh_files, run_job
from sparflow.simulate.cohort import check_room, write_cohort
from sparflow.simulate.layout import cohort_files
from sparflow.simulate.settings import SimulationSettings


def main(settings: SimulationSettings, folder: Path, marker: Path) -> None:
    with fresh_files(marker) as files:
        # Before the names are claimed, or a user's file would become ours.
        check_room(folder, settings)
        with files.writing([str(folder / name) for name in cohort_files(settings)]):
            write_cohort(folder, settings)


run_job(snakemake, main)
