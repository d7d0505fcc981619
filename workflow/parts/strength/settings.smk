# The slice of the config, and the files, that each job with wildcards depends on.


def strength_chunk_settings(wildcards):
    return {
        **chunk_settings(wildcards),
        **STRENGTH_JOBS[wildcards.name],
        **pick(STRENGTH, "level", "losses"),
        **pick(SIMULATION, "schemes"),
        "sampler": {"kind": SIMULATION["sampler"], **SIMULATION[SIMULATION["sampler"]]},
    }
