import os
import sys
from functools import cache
from itertools import chain
from pathlib import Path
from urllib.parse import unquote

from sparflow.analyses.catalog import COMPUTE, FIGURES, part_files
from sparflow.errors import InputError
from sparflow.pipeline import resources as costs
from sparflow.pipeline.fingerprint import code_fingerprint, file_stamps
from sparflow.pipeline.housekeeping import MARKERS, RECORDS_BEGUN, clear_outdated, own_logs
from sparflow.pipeline.job import explained
from sparflow.pipeline.session import join_session, name_python_for_a_shell, open_session
from sparflow.pipeline.summary import DueJob, failure_lines, logged_errors, success_lines
from sparflow.pipeline.tasks import Tasks
from sparflow.report.provenance import software_versions
from sparflow.storage.owned import STATE

name_python_for_a_shell()
ROOT = Path(workflow.basedir)
if workflow.is_main_process:
    # A job on a cluster's node is not told of --directory.
    os.environ["SPARFLOW_OUTPUT"] = os.path.realpath(
        config.get("output", "." if workflow.overwrite_workdir else "results")
    )
workflow.register_envvars("SPARFLOW_OUTPUT")
OUTPUT = Path(os.environ["SPARFLOW_OUTPUT"])
# Snakemake would take braces in this path for wildcards.
ENVIRONMENT = str(ROOT / "envs/environment.yaml").replace("{", "{{").replace("}", "}}")


def study_file():
    """There is no `configfile:` directive, which would merge the demo into every other study."""
    given = [*workflow.overwrite_configfiles, ROOT / "config.yaml"]
    study = str(config.get("study", given[0]))
    if study.startswith("file://"):
        study = unquote(study.removeprefix("file://"), errors="surrogateescape")
    return Path(study).absolute()


def without_traceback(function, *arguments):
    try:
        with explained(OUTPUT):
            return function(*arguments)
    except InputError as error:
        logger.error(f"sparflow: {error}", extra={"refusal": str(error)})
        sys.exit(2)


if workflow.is_main_process:
    STUDY = without_traceback(open_session, study_file(), OUTPUT)
else:
    STUDY = join_session(OUTPUT)
TASKS = Tasks(STUDY)
# Every cluster's executor needs --jobs. Groups and requests slow the planning of any other run.
FOR_A_CLUSTER = bool(workflow.nodes) or not workflow.is_main_process
RESOURCES = costs.Estimates(TASKS, FOR_A_CLUSTER or bool(workflow.resource_settings.resources))

# Snakemake's records then lie with the results, and no user's path is read as a pattern.
os.chdir(OUTPUT)


wildcard_constraints:
    subject="[a-z0-9-]+",
    variant="[a-z0-9_-]+",
    analysis="[a-z0-9_]+",


def on_a_cluster(group):
    return group if FOR_A_CLUSTER else None


@cache
def code(script, *more):
    return code_fingerprint(ROOT / f"workflow/scripts/{script}.py", *more)


def code_of(analysis, script="analyse", part=COMPUTE):
    return code(script, *(file for _, file in part_files([analysis], part)))


def task_of(job):
    return lambda wildcards: TASKS.analyse(job)


def tables(*names):
    return [f"tables/{name}.csv" for name in names]


def recording_files(wildcards, rr):
    if STUDY.keys.simulate:
        return rules.simulate.output
    files = TASKS.recording_files(wildcards.subject, rr=rr).values()
    # Their stamps decide on a rerun, not their dates. Snakemake takes braces for wildcards, and
    # misquotes apostrophes and backslashes for a cluster.
    return [ancient(str(file)) for file in files if not set(str(file)) & set("{}'\\")]


def recording_stamps(wildcards, rr):
    return [] if STUDY.keys.simulate else stamps_before_reading(wildcards.subject, rr)


@cache
def stamps_before_reading(subject, rr):
    """Taken once, so that a file that changes during the run is read again by the next."""
    return file_stamps(TASKS.recording_files(subject, rr=rr).values())


def subject_files(keys, suffixes, variant="main"):
    """What the jobs of these subjects write, in the order of the cohort tables' rows."""
    jobs = {False: (rules.read, rules.repair, rules.measure), True: (rules.measure_rr,)}
    patterns = {
        rr: [str(file) for job in own for file in job.output if file.endswith(suffixes)]
        for rr, own in jobs.items()
    }
    return [
        pattern.format(subject=key, variant=TASKS.measured_in(variant, rr=rr))
        for key in keys
        for rr in (False, True)
        if TASKS.sources(key, rr=rr)
        for pattern in patterns[rr]
    ]


def variant_features(wildcards):
    if TASKS.variants[wildcards.variant].changes == "posthoc":
        return tables("epoch_features")
    return [f"sensitivity/{wildcards.variant}/epoch_features.csv"]


def shown_tables(wildcards):
    hidden = tables(*chain(*(one.writes for one in TASKS.hidden_from_figures(wildcards.analysis))))
    return [table for table in COHORT_TABLES if table not in hidden]


def shown_evidence(wildcards):
    is_shown = TASKS.drawn[wildcards.analysis].draws_evidence
    return subject_files(TASKS.subjects, "evidence.npz") if is_shown else []


def of_each_variant(table):
    """The main analysis comes first."""
    return [*tables(table), *(f"sensitivity/{name}/{table}.csv" for name in [*TASKS.variants][1:])]


def files_of(jobs):
    return [str(file) for job in jobs for file in (*job.output, *job.log)]


def is_whole_run():
    return any(job.rule.name == "all" for job in workflow.dag.jobs)


def start_run():
    due, wanted = files_of(workflow.dag.needrun_jobs()), files_of(workflow.dag.jobs)
    recordings = [] if STUDY.keys.simulate else chain(*STUDY.files.values())
    inputs = [*STUDY.documents().values(), *recordings]
    without_traceback(clear_outdated, OUTPUT, due, wanted, inputs, is_whole_run())
    logger.info("", extra={"due_jobs": list(map(due_job, workflow.dag.needrun_jobs()))})


def due_job(job):
    subject = job.wildcards.get("subject")
    cost = costs.MEASURING if job.name.startswith("measure") else costs.READING
    return DueJob(job.jobid, job.name, subject, RESOURCES.minutes(cost, subject))


def report_success():
    if is_whole_run():
        logger.info(success_lines(STUDY, OUTPUT))


def report_failure():
    if errors := logged_errors(own_logs(OUTPUT)):
        logger.error(failure_lines(errors))
