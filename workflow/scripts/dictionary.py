import sparflow.pipeline.startup  # noqa: F401
from sparflow.pipeline.job import run_job
from sparflow.report.dictionary import write_dictionary

run_job(snakemake, write_dictionary)
