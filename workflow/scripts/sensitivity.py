import sparflow.pipeline.startup  # noqa: F401
from sparflow.analyses.sensitivity.compute import write_sensitivity
from sparflow.pipeline.job import run_job

run_job(snakemake, write_sensitivity)
