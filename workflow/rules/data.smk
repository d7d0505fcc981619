rule prepare_data:
    input:
        user_files(config["data"]),
    output:
        expand(f"{RESULTS}/data/{{name}}.csv", name=config["data"]),
    log:
        f"{LOGS}/prepare_data.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        job=job("data:prepare", config["data"]),
    shell:
        RUN_JOB
