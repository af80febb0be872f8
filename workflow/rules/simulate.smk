if STUDY.keys.simulate:

    rule simulate:
        input:
            RECORDS_BEGUN,
        output:
            marker=MARKERS / "simulate",
        log:
            "logs/simulate.log",
        conda:
            ENVIRONMENT
        resources:
            **RESOURCES.of(costs.SIMULATING),
        params:
            task=lambda wildcards: TASKS.simulate(),
            code=code("simulate"),
        script:
            "../scripts/simulate.py"
