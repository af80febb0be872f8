rule read:
    input:
        RECORDS_BEGUN,
        lambda wildcards: recording_files(wildcards, rr=False),
    output:
        signals="subjects/{subject}/signals.npz",
        recordings="subjects/{subject}/recordings.csv",
        inputs="subjects/{subject}/inputs.csv",
    log:
        "logs/read.{subject}.log",
    group:
        on_a_cluster("subject")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.READING),
    params:
        task=lambda wildcards: TASKS.read(wildcards.subject),
        stamps=lambda wildcards: recording_stamps(wildcards, rr=False),
        code=code("read"),
    script:
        "../scripts/read.py"


rule repair:
    input:
        signals=rules.read.output.signals,
        recordings=rules.read.output.recordings,
    output:
        stretches="subjects/{subject}/{variant}/stretches.csv",
        repairs="subjects/{subject}/{variant}/repairs.csv",
    log:
        "logs/repair.{subject}.{variant}.log",
    group:
        on_a_cluster("subject")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.READING),
    params:
        task=lambda wildcards: TASKS.repair(wildcards.subject, wildcards.variant),
        code=code("repair"),
    script:
        "../scripts/repair.py"


rule measure:
    input:
        signals=rules.read.output.signals,
        recordings=rules.read.output.recordings,
        stretches=rules.repair.output.stretches,
    output:
        epoch_features="subjects/{subject}/{variant}/epoch_features.csv",
        window_features="subjects/{subject}/{variant}/window_features.csv",
        density_profiles="subjects/{subject}/{variant}/density_profiles.csv",
        evidence="subjects/{subject}/{variant}/evidence.npz",
    log:
        "logs/measure.{subject}.{variant}.log",
    group:
        on_a_cluster("subject")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.MEASURING),
    params:
        task=lambda wildcards: TASKS.measure(wildcards.variant),
        code=code("measure"),
    script:
        "../scripts/measure.py"


rule measure_rr:
    input:
        RECORDS_BEGUN,
        lambda wildcards: recording_files(wildcards, rr=True),
    output:
        intervals="subjects/{subject}/{variant}/rr/intervals.npz",
        recordings="subjects/{subject}/{variant}/rr/recordings.csv",
        inputs="subjects/{subject}/{variant}/rr/inputs.csv",
        rr_features="subjects/{subject}/{variant}/rr/rr_features.csv",
        epoch_features="subjects/{subject}/{variant}/rr/epoch_features.csv",
        ecg_rates="subjects/{subject}/{variant}/rr/ecg_rates.csv",
        ecg_strips="subjects/{subject}/{variant}/rr/ecg_strips.npz",
        repairs="subjects/{subject}/{variant}/rr/repairs.csv",
    log:
        "logs/measure_rr.{subject}.{variant}.log",
    group:
        on_a_cluster("subject")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.MEASURING_RR),
    params:
        task=lambda wildcards: TASKS.measure_rr(wildcards.subject, wildcards.variant),
        stamps=lambda wildcards: recording_stamps(wildcards, rr=True),
        code=code("measure_rr"),
    script:
        "../scripts/measure_rr.py"
