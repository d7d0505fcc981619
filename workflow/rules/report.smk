# The comparison with the papers, the manifest and the report.

COMPARED = {
    path: layout
    for part in PARTS
    for path, layout in LAYOUTS.items()
    if layout.get("part") == part and "printed" in layout
}
# The report finds these modules by their place, so a new one would change no fingerprint.
CHAPTERS = sorted(path.parent.name for path in ROOT.glob("scripts/*/chapter.py"))
RESULT_FILES = [*outputs_of(PARTS), *STUDY_OUTPUTS, *TRACKED]


rule compare:
    input:
        [f"{RESULTS}/{path}" for path in COMPARED],
        [source(f"resources/published/{layout['printed']}.csv") for layout in COMPARED.values()],
    output:
        table("comparison"),
        table("tables/comparison_columns"),
    log:
        f"{LOGS}/compare.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("comparison:main", {"layouts": COMPARED, **config["comparison"]}),
    shell:
        RUN_JOB


rule provenance:
    input:
        RESULT_FILES,
    output:
        f"{WORK}/provenance.json",
        f"{RESULTS}/plotted.csv",
    log:
        f"{LOGS}/provenance.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("provenance:record", lambda wildcards: provenance_settings(LAYOUTS)),
    shell:
        RUN_JOB


rule write_report:
    input:
        RESULT_FILES,
        STUDY_EXTRAS,
        rules.provenance.output,
        rules.prepare_data.output if CHOSEN_PAPERS else [],
        source("report/*.j2"),
        RENDERERS,
    output:
        report(f"{RESULTS}/report/report.html", category="Report"),
        f"{RESULTS}/report/report.tex",
    log:
        f"{LOGS}/write_report.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        job=job(
            "report.main:main",
            {"chapters": CHAPTERS, "layouts": COMPARED, **pick(config, "simulations")},
        ),
    shell:
        RUN_JOB


rule manifest:
    input:
        rules.provenance.output,
        rules.write_report.output,
    output:
        f"{RESULTS}/manifest.json",
    log:
        f"{LOGS}/manifest.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("provenance:add_report", {}),
    shell:
        RUN_JOB


use rule provenance as wide_manifest with:
    input:
        rules.wide_table.output,
        rules.wide_report.output,
    output:
        f"{RESULTS}/wide/manifest.json",
        f"{RESULTS}/wide/plotted.csv",
    log:
        f"{LOGS}/wide_manifest.log",
    params:
        job=job(
            "provenance:record",
            lambda wildcards: provenance_settings(
                {path.removeprefix("tables/"): layout for path, layout in LAYOUTS.items()}
            ),
        ),


rule compile_report:
    input:
        f"{RESULTS}/report/report.tex",
        RESULT_FILES,
    output:
        f"{RESULTS}/report/report.pdf",
    log:
        f"{LOGS}/compile_report.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        job=job("report.pdf:main", {}),
    shell:
        RUN_JOB
