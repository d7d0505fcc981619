# Wu and Yeh: the exponentiated Fréchet with inspection data and several components.

FRECHET = config["frechet"]


rule frechet_example:
    input:
        prepared(FRECHET["example"]["components"]),
    output:
        table("examples/frechet"),
        table("tables/frechet_gini"),
    log:
        f"{LOGS}/frechet_example.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("frechet.example:main", {**pick(config, "seed"), **FRECHET["example"]}),
    shell:
        RUN_JOB


rule frechet_tables:
    output:
        table("tables/frechet_targets"),
        table("tables/frechet_power"),
    log:
        f"{LOGS}/frechet_tables.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("frechet.power:main", pick(FRECHET, "targets", "test", "power")),
    shell:
        RUN_JOB


rule frechet_simulate:
    output:
        f"{WORK}/frechet/check/{{start}}-{{stop}}.json",
    log:
        f"{LOGS}/frechet_simulate/{{start}}-{{stop}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=15,
    params:
        job=job("frechet.check:simulate_designs", frechet_chunk_settings),
    shell:
        RUN_JOB


rule frechet_check:
    input:
        chunks("frechet", ["check"], FRECHET["check"]),
    output:
        table("tables/frechet_power_check"),
    log:
        f"{LOGS}/frechet_check.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=10,
    params:
        job=job("frechet.check:tabulate", {}),
    shell:
        RUN_JOB


rule frechet_figures:
    input:
        f"{RESULTS}/tables/frechet_gini.csv",
        f"{RESULTS}/examples/frechet.csv",
        prepared(FRECHET["example"]["components"], ["data"]),
    output:
        figures("frechet", [*range(1, 10), "fit"]),
    log:
        f"{LOGS}/frechet_figures.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("frechet.figures:main", pick(FRECHET, "test", "figures", "example")),
    shell:
        RUN_JOB
