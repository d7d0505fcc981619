"""What the worked examples share: their input, and their output of one quantity a row."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.errors import DataError
from scripts.job import Job


def read_columns(job: Job, name: str, *columns: str) -> list[Array]:
    rows = job.read_table(f"data/{name}.csv")
    if set(rows[0]) != set(columns):
        raise DataError(f"data.{name} must have the columns {', '.join(columns)} for its example.")
    return [np.array([float(row[column]) for row in rows]) for column in columns]


def test_outcome(rejects: Any) -> str:
    return "rejects" if rejects else "does not reject"


class Example:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: dict[str, dict[str, Any]] = {}

    def add(self, **values: Any) -> None:
        for quantity, value in values.items():
            self.add_simulated(quantity, value, None)

    def add_simulated(
        self, quantity: str, value: Any, mc_se: float | None, replications: int | None = None
    ) -> None:
        self.rows[quantity] = {
            "example": self.name,
            "quantity": quantity,
            "value": value,
            "mc_se": mc_se,
            "replications": replications,
            **dict.fromkeys(("as_published", "erratum", "slack")),
        }

    def add_answer(self, method: str, result: Any) -> None:
        """An index as a user gets it: its estimate, verdict, lower bound and warnings."""
        self.add(**{f"{method}_index": result.estimate, f"{method}_verdict": result.verdict})
        self.add_simulated(f"{method}_bound", result.lower_bound, result.mc_se or None)
        self.carry_warnings(method, result.warnings)

    def carry_warnings(self, method: str, warnings: Sequence[str]) -> None:
        """Keep the warnings that came with an answer, as the quantities warning/method/number."""
        self.add(**{f"warning/{method}/{i}": text for i, text in enumerate(warnings, 1)})

    def explain(self, erratum: str, variant: dict[str, Any], *quantities: str) -> None:
        """Record what a known slip makes of these quantities. The comparison judges the claim."""
        for quantity in quantities:
            self.rows[quantity] |= {"as_published": variant[quantity], "erratum": erratum}

    def allow(self, quantity: str, slack: float) -> None:
        """The variant of this quantity is itself uncertain by `slack`."""
        self.rows[quantity]["slack"] = slack


def write_examples(job: Job, name: str, examples: list[Example]) -> None:
    job.write_table(f"examples/{name}.csv", (row for e in examples for row in e.rows.values()))
