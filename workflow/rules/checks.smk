# Targets that run every time they are asked for, and so declare no output.

REFERENCE = Path(config["reference_dir"])
# `accept` writes in the working directory. Until it has, the one beside the Snakefile serves.
COMPARED_WITH = (
    REFERENCE if REFERENCE.exists() or not (HOME / REFERENCE).exists() else HOME / REFERENCE
)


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
        job=job("reference:show_changes", {"reference_dir": str(COMPARED_WITH)}),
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
        job=job("reference:accept_results", {"reference_dir": str(REFERENCE)}),
    shell:
        RUN_JOB


use rule diff as diff_wide with:
    input:
        rules.wide_manifest.output,
    log:
        f"{LOGS}/diff_wide.log",
    params:
        job=job("reference:show_changes", {"reference_dir": str(COMPARED_WITH / "wide")}),


use rule accept as accept_wide with:
    input:
        rules.wide_manifest.output,
    log:
        f"{LOGS}/accept_wide.log",
    params:
        job=job("reference:accept_results", {"reference_dir": str(REFERENCE / "wide")}),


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
