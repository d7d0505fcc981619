"""How long do units live?"""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(given: "Given", *, mean: bool = False, **options: Any) -> Any:
    from lifecap.answers.life import life_percentile, mean_life

    ask: Any = mean_life if mean else life_percentile
    return ask(given.sample, given.family, fixed=given.fixed, prior=given.prior, **options)


def check(options: Mapping[str, Any]) -> None:
    if options.get("mean") and "percent" in options:
        raise LifecapError("Ask for a percentile or for the mean, not both.")


QUESTION = Question(
    name="life",
    help="""Bound the B10 life, another percentile, or the mean.

    With no family named, a percentile comes from counting failures, and the answer of the
    plausible families follows it. The mean rests on those families.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap life pumps.csv --percent 10 --target 400 --unit hours
      lifecap life pumps.csv --mean --family weibull
    """,
    answer=answer,
    options=(
        Option(
            "percent",
            "number",
            "The time by which this percentage of units fail.  [default: 10]",
            partial(checks.percentage, "The percent"),
        ),
        Option("mean", "flag", "The mean life instead."),
        Option(
            "target", "number", "The time to exceed.", shared.positive("The target"), metavar="TIME"
        ),
        shared.CONFIDENCE,
        *shared.POPULATION,
        shared.METHOD,
        shared.DRAWS,
    ),
    reading=shared.population_columns,
    takes_priors=True,
    check=check,
)
