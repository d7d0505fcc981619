"""How long do units live?"""

from functools import partial
from typing import TYPE_CHECKING, Any

from lifecap import checks
from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(given: "Given", *, mean: bool = False, **options: Any) -> Any:
    from lifecap.answers.life import life_percentile, mean_life

    options |= {"fixed": given.fixed, "prior": given.prior}
    if mean and "percent" not in options:
        return mean_life(given.sample, given.family, **options)
    return life_percentile(given.sample, given.family, mean=mean, **options)


QUESTION = Question(
    name="life",
    help="""Bound the B10 life, another percentile, or the mean.

    With no family named, a percentile comes from counting failures, and the answer of the
    plausible families follows it. The mean rests on those families.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap life pumps.csv --percent 10 --target 400 --unit hours
      lifecap life pumps.csv --percent 1 --percent 10 --percent 50 --mean --family weibull
      lifecap life pumps.csv --mean --family weibull
    """,
    answer=answer,
    options=(
        Option(
            "percent",
            "number list",
            "The time by which this percentage of units fail. Repeat for a table.  [default: 10]",
            partial(checks.percentage, "The percent"),
        ),
        Option("mean", "flag", "The mean life: instead, or beside each --percent."),
        Option(
            "target", "number", "The time to exceed.", shared.positive("The target"), metavar="TIME"
        ),
        shared.AGE,
        shared.CONFIDENCE,
        *shared.POPULATION,
        *shared.METHODS,
        shared.DRAWS,
    ),
    reading=shared.population_columns,
    takes_priors=True,
)
