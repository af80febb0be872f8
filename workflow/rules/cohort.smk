# In a group, Snakemake would go through all its inputs each time that a subject ends.
rule gather:
    input:
        parts=lambda wildcards: subject_files(TASKS.subjects, ".csv"),
    output:
        tables=tables(*TASKS.gathered),
    log:
        "logs/gather.log",
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task=lambda wildcards: TASKS.gather(),
        code=code("gather"),
    script:
        "../scripts/gather.py"


COHORT_TABLES = [*rules.gather.output]
BEFORE_FIGURES = 100

# A rule for each analysis that the study has: epoch_tests (Friedman and post-hoc), group_tests,
# agreement (Bland-Altman), rr_dynamics, quality and time_courses.
for job, analysis in TASKS.analyses.items():

    rule:
        name:
            job
        input:
            measured=tables(*TASKS.tables_for(analysis)),
        output:
            tables=tables(*analysis.writes),
        log:
            f"logs/{job}.log",
        priority: BEFORE_FIGURES
        group:
            on_a_cluster("tables")
        conda:
            ENVIRONMENT
        resources:
            **RESOURCES.of(costs.COHORT),
        params:
            task=task_of(job),
            code=code_of(analysis),
        script:
            "../scripts/analyse.py"

    COHORT_TABLES += tables(*analysis.writes)
