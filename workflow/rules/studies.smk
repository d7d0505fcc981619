# Users' own studies, listed under `studies` in the config.

STUDY_OUTPUTS = expand(
    f"{RESULTS}/studies/{{study}}/{{file}}",
    study=config["studies"],
    file=["result.csv", "result.json", "report.html", "table.tex", "figures.pdf"],
)
# The diff leaves these alone: result.csv holds their numbers, each with its Monte Carlo error.
STUDY_EXTRAS = expand(
    [f"{RESULTS}/studies/{{study}}/table.csv", f"{WORK}/studies/{{study}}/section.json"],
    study=config["studies"],
)


rule study:
    input:
        study_files,
        RENDERERS,
    output:
        f"{RESULTS}/studies/{{study}}/result.csv",
        f"{RESULTS}/studies/{{study}}/result.json",
        f"{RESULTS}/studies/{{study}}/table.csv",
        f"{RESULTS}/studies/{{study}}/table.tex",
        f"{RESULTS}/studies/{{study}}/figures.pdf",
        f"{WORK}/studies/{{study}}/section.json",
        report(
            f"{RESULTS}/studies/{{study}}/report.html",
            category="Studies",
            labels={"study": "{study}"},
        ),
    log:
        f"{LOGS}/study/{{study}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        job=job("study:main", study_settings),
    shell:
        RUN_JOB
