"""Table 1, the yield of each index, and Table 8, the censoring schemes."""

import math

from lifecap.samples.schemes import parse_scheme
from scripts.job import Job
from scripts.ranges import values_of


def main(job: Job) -> None:
    indices = [-math.inf, *(index for part in job.settings["indices"] for index in values_of(part))]
    job.write_table(
        "gied_conforming_rate.csv",
        ({"table": 1, "index": c, "conforming_rate": math.exp(c - 1)} for c in indices),
    )
    rows = []
    for number, scheme in job.settings["schemes"]:
        removed = parse_scheme(scheme)
        sizes = {"n": len(removed) + sum(removed), "m": len(removed)}
        rows.append({"table": 8, "scheme": number, **sizes, "removed": scheme})
    job.write_table("gied_schemes.csv", rows)
