"""The calibration table: a row for each case and method, judged against the coverage targets."""

from itertools import product
from typing import Any

from scripts.chunks import columns, gather
from scripts.job import Job, Settings

MEETS, NOISE, LOW, HIGH = "meets", "within noise", "too low", "too high"
NO_TARGET, NO_ANSWER = "too few failures", "no answer"


def main(job: Job) -> None:
    rows = []
    for labels, tallies in gather(job):
        for (place, case), method in product(enumerate(labels["cases"]), ("default", "published")):
            prefix = f"{place}/{method}/"
            own = {n.removeprefix(prefix): t for n, t in tallies.items() if n.startswith(prefix)}
            row = {key: labels[key] for key in ("group", "life", "design")}
            row |= {"case": case, "method": method, **columns(own)}
            row |= {
                key: labels[key] for key in ("question", "layout", "expected_failures", "example")
            }
            rows.append(row | {"verdict": judge(row, job.settings["targets"])})
    job.write_table("*.csv", rows)


def judge(row: dict[str, Any], targets: Settings) -> str:
    coverage, answered = row["coverage"], row["replications"] - row["failed"]
    if not answered:
        return NO_ANSWER
    is_progressive = row["layout"] == "progressive"
    if not is_progressive and row["expected_failures"] < targets["fewest_failures"] - 1e-9:
        return NO_TARGET
    low, high = targets["progressive" if is_progressive else "other"]
    if low <= coverage <= high:
        return MEETS
    # The noise is that of a method whose true coverage is on the edge of the target.
    edge = low if coverage < low else high
    noise = targets["standard_errors"] * (edge * (1 - edge) / answered) ** 0.5
    return NOISE if abs(coverage - edge) <= noise else LOW if coverage < low else HIGH
