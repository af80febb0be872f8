from snakemake.utils import min_version

min_version("9.20")


include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/subject.smk"
include: "workflow/rules/cohort.smk"
include: "workflow/rules/sensitivity.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.report.output,
        # Snakemake would not miss a deleted table or figure while the report is there.
        rules.report.input,
        rules.report_page.input,
        rules.figure_index.input,


onstart:
    start_run()


onsuccess:
    report_success()


onerror:
    report_failure()
