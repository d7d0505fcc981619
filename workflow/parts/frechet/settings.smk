# The slice of the config, and the files, that each job with wildcards depends on.


def frechet_chunk_settings(wildcards):
    return {
        **chunk_settings(wildcards),
        **pick(FRECHET, "test"),
        **pick(FRECHET["check"], "indices", "designs"),
    }
