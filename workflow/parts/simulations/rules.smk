# Users' own simulation studies, listed under `simulations` in the config.

SIMULATION_FOLDER = f"{RESULTS}/simulations/{{name}}"
SIMULATION_OUTPUTS = []

for name, entry in SIMULATIONS.items():
    stems = entries.figure_stems(entry)
    files = dict.fromkeys(["table.tex", *expand("{s}.{kind}", s=stems, kind=["svg", "pdf"])], {})
    files["table.csv"] = {
        "keys": ["life", "design", "case", "method", "measure"],
        "streams": ["design"],
        "errors": {"value": "mc_se"},
        "derived": ["replications", "failed"],
    }
    if "printed" in entry:
        files["comparison.csv"] = {
            "keys": ["table", "cell"],
            "errors": {"rebuilt": "mc_se"},
            "derived": ["replications", "tolerance", "verdict", "printed_replications"],
        }
        files["columns.csv"] = {
            "keys": ["table", "column"],
            "errors": {"gap": "gap_mc_se"},
            "derived": entries.POOLED_DETAILS,
        }
    SIMULATION_OUTPUTS += [track(f"simulations/{name}/{n}", **own) for n, own in files.items()]


rule simulations:
    """Your own simulation studies alone."""
    input:
        SIMULATION_OUTPUTS,


rule simulation_cell:
    input:
        lambda wildcards: user_files(simulated_cell(wildcards)),
    output:
        f"{WORK}/simulations/{{name}}/{{cell}}/{{start}}-{{stop}}.json",
    log:
        f"{LOGS}/simulation_cell/{{name}}/{{cell}}/{{start}}-{{stop}}.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        job=job(
            "simulations.simulation:simulate_cells",
            lambda wildcards: chunk_settings(wildcards) | {"cells": [simulated_cell(wildcards)]},
        ),
    shell:
        RUN_JOB


rule simulation_table:
    input:
        simulation_chunks,
        RENDERERS,
    output:
        table("simulations/{name}/table"),
        f"{SIMULATION_FOLDER}/table.tex",
    log:
        f"{LOGS}/simulation_table/{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job(
            "simulations.table:main",
            lambda wildcards: {"name": wildcards.name, "entry": shown_entry(wildcards)},
        ),
    shell:
        RUN_JOB


rule simulation_figure:
    input:
        f"{SIMULATION_FOLDER}/table.csv",
    output:
        report(f"{SIMULATION_FOLDER}/figure_{{number}}.svg", category="Figures"),
        f"{SIMULATION_FOLDER}/figure_{{number}}.pdf",
    log:
        f"{LOGS}/simulation_figure/{{name}}/{{number}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("simulations.figures:main", figure_settings),
    shell:
        RUN_JOB


use rule simulation_figure as simulation_curves with:
    output:
        report(f"{SIMULATION_FOLDER}/curves_{{number}}.svg", category="Figures"),
        f"{SIMULATION_FOLDER}/curves_{{number}}.pdf",
    log:
        f"{LOGS}/simulation_curves/{{name}}/{{number}}.log",
    params:
        job=job("simulations.figures:curves", figure_settings),


rule simulation_compare:
    input:
        f"{SIMULATION_FOLDER}/table.csv",
        lambda wildcards: user_files(printed_settings(wildcards)),
    output:
        table("simulations/{name}/comparison"),
        table("simulations/{name}/columns"),
    log:
        f"{LOGS}/simulation_compare/{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("simulations.printed:main", printed_settings),
    shell:
        RUN_JOB
