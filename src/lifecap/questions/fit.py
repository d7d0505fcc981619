"""Which family fits, with which parameters?"""

from typing import TYPE_CHECKING, Any

from lifecap.questions import shared
from lifecap.questions.declaration import Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(
    given: "Given", *, rng: int, confidence_level: float = 0.95, accelerate: Any = None
) -> Any:
    from lifecap.answers.fit import fit_and_test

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
