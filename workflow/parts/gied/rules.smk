# Yi and Wijekularathna: the generalized inverted exponential under first-failure censoring.

GIED = config["gied"]


rule gied_examples:
    input:
        prepared(GIED["examples"]),
    output:
        table("examples/gied"),
        table("tables/gied_gini"),
        table("tables/gied_samples"),
    log:
        f"{LOGS}/gied_examples.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("gied.examples:main", {**pick(config, "seed"), **pick(GIED, "alpha", "examples")}),
    shell:
        RUN_JOB


rule gied_lookup_tables:
    output:
        table("tables/gied_conforming_rate"),
        table("tables/gied_schemes"),
    log:
        f"{LOGS}/gied_lookup_tables.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("gied.lookup:main", pick(GIED, "indices", "schemes")),
    shell:
        RUN_JOB


rule gied_simulate:
    output:
        f"{WORK}/gied/{{kind,coverage|risk|power}}/{{name}}/{{start}}-{{stop}}.json",
    log:
        f"{LOGS}/gied_simulate/{{kind}}/{{name}}/{{start}}-{{stop}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=15,
    params:
        job=job("gied.simulation:simulate_table", gied_chunk_settings),
    shell:
        RUN_JOB


rule gied_table:
    input:
        gied_chunks,
    output:
        table("tables/gied_{kind,coverage|risk|power}"),
    log:
        f"{LOGS}/gied_table/{{kind}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=10,
    params:
        job=job("gied.simulation:tabulate", {}),
    shell:
        RUN_JOB


rule gied_figures:
    input:
        f"{RESULTS}/tables/gied_gini.csv",
        f"{RESULTS}/tables/gied_power.csv",
        f"{RESULTS}/examples/gied.csv",
        prepared(GIED["examples"], ["data"]),
    output:
        figures("gied", ["gini", "power", "fit"]),
    log:
        f"{LOGS}/gied_figures.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("gied.figures:main", pick(GIED, "examples")),
    shell:
        RUN_JOB
