"""Do enough units outlive a limit?"""

from typing import TYPE_CHECKING, Any

from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(given: "Given", **options: Any) -> Any:
    from lifecap.answers.index import performance_index

    return performance_index(
        given.sample, given.family, fixed=given.fixed, prior=given.prior, **options
    )


QUESTION = Question(
    name="index",
    help="""Say whether enough units outlive a limit.

    With no family named, the bound comes from counting failures, and reaches no further than the
    data. The answer of the plausible families follows it, as a condition.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap index pumps.csv --limit 500 --target-yield 0.85 --unit hours
      lifecap index pumps.csv --limit 500 --method model-free
      lifecap index pumps.csv --limit 500 --family weibull --fix shape=2.5 --report pumps.html
    """,
    answer=answer,
    options=(
        Option(
            "limit",
            "number",
            "The time that units must outlive, in the data's unit.",
            shared.positive("The limit"),
            is_required=True,
        ),
        *shared.INDEX_TARGET,
        shared.AGE,
        shared.CONFIDENCE,
        *shared.POPULATION,
        *shared.METHODS,
        Option(
            "losses",
            "pair",
            "Decide by the Bayes test: the losses of failing a good product and of passing a bad "
            "one. Needs a prior.",
            shared.positive("A loss"),
            metavar="K0 K1",
        ),
        shared.DRAWS,
    ),
    takes_priors=True,
    reading=shared.population_columns,
    check=shared.check_index_target,
)
