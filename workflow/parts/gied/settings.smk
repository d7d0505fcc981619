# The slice of the config, and the files, that each job with wildcards depends on.


def gied_chunk_settings(wildcards):
    section = GIED[wildcards.kind]
    return {
        **chunk_settings(wildcards),
        **pick(GIED, "alpha", "schemes"),
        "kind": wildcards.kind,
        "batch": section.get("batch"),
        "table": next(t for t in section["tables"] if str(t["table"]) == wildcards.name),
    }


def gied_chunks(wildcards):
    section = GIED[wildcards.kind]
    return chunks(f"gied/{wildcards.kind}", [t["table"] for t in section["tables"]], section)
