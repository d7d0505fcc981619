# Targets that run every time they are asked for, and so declare no output.

WIDE_REFERENCE = {"reference_dir": f"{config['reference_dir']}/wide"}


localrules:
    diff,
    diff_wide,
    accept,
    accept_wide,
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
        job=job("reference:show_changes", pick(config, "reference_dir")),
    shell:
        RUN_JOB


rule accept:
    """Make the fresh results the reference."""
    input:
        rules.manifest.output,
    log:
        f"{LOGS}/accept.log",
    conda:
        ENVIRONMENT
    params:
        job=job("reference:accept_results", pick(config, "reference_dir")),
    shell:
        RUN_JOB


use rule diff as diff_wide with:
    input:
        rules.wide_manifest.output,
    log:
        f"{LOGS}/diff_wide.log",
    params:
        job=job("reference:show_changes", WIDE_REFERENCE),


use rule accept as accept_wide with:
    input:
        rules.wide_manifest.output,
    log:
        f"{LOGS}/accept_wide.log",
    params:
        job=job("reference:accept_results", WIDE_REFERENCE),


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
