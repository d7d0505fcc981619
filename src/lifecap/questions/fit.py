"""Which family fits, with which parameters?"""

from typing import Any

from lifecap.questions import shared
from lifecap.questions.declaration import Given, Question


def answer(
    given: Given, *, rng: int, confidence_level: float = 0.95, accelerate: Any = None
) -> Any:
    from lifecap.inference.fitting import fit_and_test

    return fit_and_test(given.sample, given.family, given.fixed, confidence_level, accelerate, rng)


QUESTION = Question(
    name="fit",
    help="""Fit one family, or rank them all.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap fit pumps.csv
      lifecap fit guinea_pigs.csv --group-size 2 --family gied --json
    """,
    answer=answer,
    options=(shared.CONFIDENCE, *shared.POPULATION),
    reading=shared.population_columns,
)
