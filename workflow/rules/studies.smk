# Users' own studies, listed under `studies` in the config.

STUDY_OUTPUTS = expand(
    f"{RESULTS}/studies/{{study}}/{{file}}",
    study=config["studies"],
    file=["result.csv", "result.json", "report.html"],
)


rule study:
    input:
        study_files,
        RENDERERS,
    output:
        f"{RESULTS}/studies/{{study}}/result.csv",
        f"{RESULTS}/studies/{{study}}/result.json",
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
