# Users' own design tables, listed under `designs` in the config.


rule designs:
    """Your own design tables alone."""
    input:
        DESIGN_OUTPUTS,


rule design_rows:
    input:
        lambda wildcards: user_files(config["designs"][wildcards.name]),
    output:
        table("designs/{name}/table"),
    log:
        f"{LOGS}/design_rows/{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=240,
    params:
        job=design_job,
    shell:
        RUN_JOB


rule design_table:
    input:
        f"{RESULTS}/designs/{{name}}/table.csv",
        RENDERERS,
    output:
        f"{RESULTS}/designs/{{name}}/table.tex",
    log:
        f"{LOGS}/design_table/{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("designs.table:main", design_as_shown),
    shell:
        RUN_JOB
