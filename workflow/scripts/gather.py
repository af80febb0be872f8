import sparflow.pipeline.startup  # noqa: F401
from sparflow.analyses.cohort.compute import gather_cohort
from sparflow.pipeline.job import run_job

run_job(snakemake, gather_cohort)
