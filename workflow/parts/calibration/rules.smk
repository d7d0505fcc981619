# How often the published and the default bounds hold.

CALIBRATION = config["calibration"]


rule calibration_simulate:
    output:
        f"{WORK}/calibration/{{grid,grid}}/{{name}}/{{start}}-{{stop}}.json",
    log:
        f"{LOGS}/calibration_simulate/{{grid}}/{{name}}/{{start}}-{{stop}}.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        job=job("simulations.simulation:simulate_cells", calibration_chunk_settings),
    shell:
        RUN_JOB


rule calibration_table:
    input:
        calibration_chunks("grid"),
    output:
        table("tables/calibration"),
    log:
        f"{LOGS}/calibration_table.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=10,
    params:
        job=job("calibration.table:main", pick(CALIBRATION, "targets")),
    shell:
        RUN_JOB


rule calibration_figures:
    input:
        f"{RESULTS}/tables/calibration.csv",
    output:
        figures("calibration", ["coverage", "price"]),
    log:
        f"{LOGS}/calibration_figures.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("calibration.figures:main", pick(CALIBRATION, "level", "targets")),
    shell:
        RUN_JOB


# The wide grid has its own manifest, which follows jobs only within its own folder.
use rule calibration_simulate as wide_simulate with:
    output:
        f"{RESULTS}/wide/work/calibration/{{grid,wide_grid}}/{{name}}/{{start}}-{{stop}}.json",
    log:
        f"{LOGS}/wide_simulate/{{grid}}/{{name}}/{{start}}-{{stop}}.log",


use rule calibration_table as wide_table with:
    input:
        calibration_chunks("wide_grid", f"{RESULTS}/wide/work"),
    output:
        f"{RESULTS}/wide/calibration.csv",
    log:
        f"{LOGS}/wide_table.log",


rule wide_report:
    input:
        rules.wide_table.output,
        source("report/calibration.md.j2"),
    output:
        f"{RESULTS}/wide/report.html",
    log:
        f"{LOGS}/wide_report.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("calibration.wide:main", pick(config, "calibration")),
    shell:
        RUN_JOB
