# Targets that run every time they are asked for, and so declare no output.


localrules:
    diff,
    accept,
    benchmark,


rule diff:
    """Compare fresh results with the reference. Fails if something really changed."""
    input:
        rules.manifest.output,
    log:
        f"{LOGS}/diff.log",
    conda:
        ENVIRONMENT
    params:
        old=config["reference_dir"],
        new=lambda wildcards, input: os.path.dirname(input[0]),
        page=f"{RESULTS}/diff.html",
    shell:
        "python -m lifecap diff {params.old:q} {params.new:q} --report {params.page:q} | tee {log:q}"


rule accept:
    """Make the fresh results the reference."""
    input:
        rules.manifest.output,
    log:
        f"{LOGS}/accept.log",
    conda:
        ENVIRONMENT
    params:
        job=job("provenance:accept_results", pick(config, "reference_dir")),
    shell:
        RUN_JOB


rule benchmark:
    """Time lifecap beside its peers. It takes every core, so that nothing disturbs it."""
    log:
        f"{LOGS}/benchmark.log",
    conda:
        ENVIRONMENT
    threads: lambda wildcards: workflow.cores
    params:
        job=job("benchmark.main:main", {"results": RESULTS}),
    shell:
        RUN_JOB
