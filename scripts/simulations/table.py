"""A simulation's tidy table, and its tables for a manuscript."""

from collections.abc import Iterator
from typing import Any

from lifecap.reporting.render import to_floats
from lifecap.simulation.replication import Tally
from scripts.chunks import outcomes
from scripts.job import Job
from scripts.simulations.summary import by_subject, design_table, result_tables
from scripts.simulations.wording import Wording

_MAIN = ("estimate", "bias", "absolute_error", "mse", "coverage", "width")


def main(job: Job) -> None:
    rows, wording = list(_rows(job)), Wording(job.settings["entry"])
    job.write_table("table.csv", rows)
    tables = [table for own in by_subject(rows) for table in result_tables(own, wording)]
    job.write("table.tex", to_floats([*tables, design_table(rows, wording)], job.settings["name"]))


def _rows(job: Job) -> Iterator[dict[str, Any]]:
    for labels, tallies, shared in outcomes(job):
        total = shared["failures"].count
        # A method that never answered still gets its rows, which say so.
        own = dict.fromkeys(_MAIN, Tally(failed=total)) | tallies | shared
        # One that answers without an interval has not failed to give it.
        if own["estimate"].count and not own["coverage"].count:
            del own["coverage"], own["width"]
        for measure, tally in own.items():
            yield {
                **{key: labels[key] for key in ("life", "design", "case", "method")},
                "measure": measure,
                "value": tally.mean if tally.count else None,
                "mc_se": tally.mc_se if tally.count > 1 else None,
                **{"replications": total, "failed": tally.failed},
                **{key: labels[key] for key in ("truth", "level", "sides")},
            }
