if STUDY.keys.sensitivity:

    ruleorder: measure_unfiltered > measure

    rule measure_unfiltered:
        input:
            recordings=rules.read.output.recordings,
            main_features="subjects/{subject}/main/epoch_features.csv",
        output:
            epoch_features="subjects/{subject}/filter_off/epoch_features.csv",
        log:
            "logs/measure_unfiltered.{subject}.log",
        group:
            on_a_cluster("subject")
        conda:
            ENVIRONMENT
        resources:
            **RESOURCES.of(costs.READING_AND_MEASURING),
        params:
            task=lambda wildcards: TASKS.measure_unfiltered(wildcards.subject),
            code=code("measure_unfiltered"),
        script:
            "../scripts/measure_unfiltered.py"

    use rule gather as gather_variant with:
        input:
            parts=lambda wildcards: subject_files(
                TASKS.subjects, "epoch_features.csv", wildcards.variant
            ),
        output:
            tables=["sensitivity/{variant}/epoch_features.csv"],
        log:
            "logs/gather.{variant}.log",

    use rule epoch_tests as epoch_tests_variant with:
        input:
            measured=variant_features,
        output:
            tables=[f"sensitivity/{{variant}}/{name}.csv" for name in ("epoch_tests", "posthoc")],
        log:
            "logs/epoch_tests.{variant}.log",
        params:
            task=lambda wildcards: TASKS.analyse(
                "epoch_tests", settings=TASKS.variants[wildcards.variant].statistics
            ),
            code=code_of(TASKS.analyses["epoch_tests"]),

    rule sensitivity:
        input:
            features="tables/epoch_features.csv",
            recordings="tables/recordings.csv",
            tests=of_each_variant("epoch_tests"),
            posthoc=of_each_variant("posthoc"),
        output:
            table="tables/sensitivity.csv",
            shifts="tables/sensitivity_shifts.csv",
        log:
            "logs/sensitivity.log",
        group:
            on_a_cluster("tables")
        conda:
            ENVIRONMENT
        resources:
            **RESOURCES.of(costs.COHORT),
        params:
            task=lambda wildcards: TASKS.sensitivity(),
            code=code("sensitivity"),
        script:
            "../scripts/sensitivity.py"

    COHORT_TABLES += rules.sensitivity.output
