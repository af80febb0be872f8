rule dictionary:
    input:
        tables=COHORT_TABLES,
    output:
        dictionary="tables/data_dictionary.csv",
    log:
        "logs/dictionary.log",
    group:
        on_a_cluster("tables")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task={},
        code=code("dictionary"),
    script:
        "../scripts/dictionary.py"


rule publication:
    input:
        tables=COHORT_TABLES,
    output:
        marker=MARKERS / "publication",
    log:
        "logs/publication.log",
    # It takes as long as five pages of figures.
    priority: 5
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task=lambda wildcards: TASKS.report(),
        versions=software_versions(),
        code=code("publication"),
    script:
        "../scripts/publication.py"


rule figures:
    input:
        shown_evidence,
        tables=shown_tables,
    output:
        marker=MARKERS / "figures.{analysis}",
        entries=STATE / "figures/{analysis}.json",
    log:
        "logs/figures.{analysis}.log",
    priority: lambda wildcards: TASKS.drawn[wildcards.analysis].figure_pages
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task=lambda wildcards: TASKS.figures(wildcards.analysis),
        code=lambda wildcards: code_of(TASKS.drawn[wildcards.analysis], "figures", FIGURES),
    script:
        "../scripts/figures.py"


rule figure_index:
    input:
        expand(rules.figures.output.marker, analysis=list(TASKS.drawn)),
        parts=expand(rules.figures.output.entries, analysis=list(TASKS.drawn)),
    output:
        index="figures/index.json",
    log:
        "logs/figure_index.log",
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task={},
        code=code("figure_index"),
    script:
        "../scripts/figure_index.py"


rule quality_page:
    input:
        lambda wildcards: subject_files([wildcards.subject], (".csv", ".npz")),
    output:
        page="quality/{subject}.html",
        marker=MARKERS / "detail.{subject}",
    log:
        "logs/quality_page.{subject}.log",
    group:
        on_a_cluster("subject")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.READING),
    params:
        task=lambda wildcards: TASKS.quality_page(wildcards.subject),
        code=code("quality_page"),
    script:
        "../scripts/quality_page.py"


rule review:
    input:
        quality="tables/quality.csv",
        inputs="tables/inputs.csv",
    output:
        shared="quality/shared/study.js",
        frame="quality/shared/marks.html",
    log:
        "logs/review.log",
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task=lambda wildcards: TASKS.review(),
        code=code("review"),
    script:
        "../scripts/review.py"


rule provenance:
    input:
        inputs="tables/inputs.csv",
    output:
        provenance="provenance.json",
    log:
        "logs/provenance.log",
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task=lambda wildcards: TASKS.provenance(),
        versions=software_versions(),
        code=code("provenance"),
    script:
        "../scripts/provenance.py"


rule manuscript:
    input:
        rules.figure_index.output,
        rules.provenance.output,
        tables=COHORT_TABLES,
    output:
        marker=MARKERS / "manuscript",
    log:
        "logs/manuscript.log",
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task=lambda wildcards: TASKS.report(),
        code=code("manuscript"),
    script:
        "../scripts/manuscript.py"


rule report_page:
    input:
        rules.dictionary.output,
        rules.publication.output,
        rules.figure_index.output,
        rules.provenance.output,
        rules.review.output,
        expand(rules.quality_page.output, subject=list(TASKS.subjects)),
        tables=COHORT_TABLES,
    output:
        report=STATE / "report.html",
    log:
        "logs/report_page.log",
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task=lambda wildcards: TASKS.report(),
        code=code("report"),
    script:
        "../scripts/report.py"


# The page is made beside the manuscript, and gets its name once all that it links to is there.
rule report:
    input:
        rules.manuscript.output,
        page=rules.report_page.output.report,
    output:
        report="report.html",
    log:
        "logs/report.log",
    group:
        on_a_cluster("publish")
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES.of(costs.COHORT),
    params:
        task={},
        code=code("place_report"),
    script:
        "../scripts/place_report.py"
