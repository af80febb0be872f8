import sparflow.pipeline.startup  # noqa: F401
from sparflow.pipeline.job import run_job
from sparflow.report.provenance import write_provenance

run_job(snakemake, write_provenance)
