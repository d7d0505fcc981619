# The slice of the config, and the files, that each job with wildcards depends on.

from scripts.calibration.grid import cells_of


def calibration_chunk_settings(wildcards):
    group = next(g for g in CALIBRATION[wildcards.grid] if g["name"] == wildcards.name)
    return chunk_settings(wildcards) | {"cells": cells_of(group, CALIBRATION)}


def calibration_chunks(grid, work=WORK):
    paths = []
    for group in CALIBRATION[grid]:
        count = max(2, round(group.get("share", 1) * CALIBRATION["replications"]))
        section = CALIBRATION | {"replications": count}
        paths += chunks(f"calibration/{grid}", [group["name"]], section, work)
    return paths
