# Krishna, Dube and Garg: inverse Weibull stress-strength reliability.

STRENGTH = config["strength"]
SIMULATION = STRENGTH["simulation"]
JUTE = list(pick(STRENGTH["example"], "strength", "stress").values())
STRENGTH_JOBS = {
    f"table{setting['tables']['ab']}-k{size}": {"setting": setting, "group_size": size}
    for setting in SIMULATION["settings"]
    for size in SIMULATION["group_sizes"]
}


rule strength_example:
    input:
        prepared(JUTE),
    output:
        table("examples/strength"),
        table("tables/jute_chains"),
        f"{WORK}/strength/jute_chains.npz",
    log:
        f"{LOGS}/strength_example.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        job=job(
            "strength.example:main",
            {**pick(config, "seed"), **pick(STRENGTH, "level", "losses"), **STRENGTH["example"]},
        ),
    shell:
        RUN_JOB


rule strength_simulate:
    output:
        f"{WORK}/strength/{{name}}/{{start}}-{{stop}}.json",
    log:
        f"{LOGS}/strength_simulate/{{name}}/{{start}}-{{stop}}.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=120 if SIMULATION["sampler"] == "gibbs" else 15,
    params:
        job=job("strength.simulation:simulate_schemes", strength_chunk_settings),
    shell:
        RUN_JOB


rule strength_tables:
    input:
        chunks("strength", STRENGTH_JOBS, SIMULATION),
        source("resources/published/stress_strength_simulation.csv"),
    output:
        table("tables/stress_strength_simulation"),
        table("tables/stress_strength_truth"),
    log:
        f"{LOGS}/strength_tables.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=10,
    params:
        job=job("strength.simulation:tabulate", pick(SIMULATION, "printed_as")),
    shell:
        RUN_JOB


rule strength_figures:
    input:
        f"{WORK}/strength/jute_chains.npz",
        f"{RESULTS}/tables/stress_strength_simulation.csv",
        f"{RESULTS}/examples/strength.csv",
        prepared(JUTE, ["data"]),
    output:
        figures("strength", [*range(1, 8), "coverage", "fit", "chains"]),
    log:
        f"{LOGS}/strength_figures.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        job=job(
            "strength.figures:main",
            {
                **pick(STRENGTH, "hazard_shapes", "level"),
                **pick(STRENGTH["example"], "burn_in", "thinning", "strength", "stress"),
            },
        ),
    shell:
        RUN_JOB
