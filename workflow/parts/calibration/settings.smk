# The slice of the config, and the files, that each job with wildcards depends on.

from scripts.calibration.grid import cells_of


def calibration_chunk_settings(wildcards):
    group = next(g for g in CALIBRATION[wildcards.grid] if g["name"] == wildcards.name)
    return {
        **chunk_settings(wildcards),
        **pick(CALIBRATION, "draws", "level", "power_ratio"),
        "cells": cells_of(group, CALIBRATION),
    }


def calibration_chunks(grid):
    return chunks(f"calibration/{grid}", [g["name"] for g in CALIBRATION[grid]], CALIBRATION)
