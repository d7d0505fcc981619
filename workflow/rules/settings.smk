# The slice of the config, and the files, that each job with wildcards depends on.

from scripts.calibration.grid import cells_of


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


def frechet_chunk_settings(wildcards):
    return {
        **chunk_settings(wildcards),
        **pick(FRECHET, "test"),
        **pick(FRECHET["check"], "indices", "designs"),
    }


def strength_chunk_settings(wildcards):
    return {
        **chunk_settings(wildcards),
        **STRENGTH_JOBS[wildcards.name],
        **pick(STRENGTH, "level", "losses"),
        **pick(SIMULATION, "schemes"),
        "sampler": {"kind": SIMULATION["sampler"], **SIMULATION[SIMULATION["sampler"]]},
    }


def calibration_chunk_settings(wildcards):
    group = next(g for g in CALIBRATION[wildcards.grid] if g["name"] == wildcards.name)
    return {
        **chunk_settings(wildcards),
        **pick(CALIBRATION, "draws", "level", "power_ratio"),
        "cells": cells_of(group, CALIBRATION),
    }


def calibration_chunks(grid):
    return chunks(f"calibration/{grid}", [g["name"] for g in CALIBRATION[grid]], CALIBRATION)


def study_settings(wildcards):
    return {"seed": int(config["seed"]), **config["studies"][wildcards.study]}


def study_files(wildcards):
    return [sample["file"] for sample in config["studies"][wildcards.study]["samples"]]
