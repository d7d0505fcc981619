"""Any other function of one or two lives."""

from functools import partial
from typing import TYPE_CHECKING, Any

from lifecap import checks
from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(*given: "Given", quantity: str, **options: Any) -> Any:
    from lifecap.answers.estimate import estimate

    samples, families, fixed, priors = zip(
        *((g.sample, g.family, g.fixed, g.prior) for g in given), strict=True
    )
    family = families if len(given) > 1 else families[0]
    return estimate(samples, quantity, family, fixed=fixed, prior=priors, **options)


QUESTION = Question(
    name="estimate",
    help="""Bound the moment index, the quantile index, or your own function.

    \b
    Example (`lifecap examples` copies the files):
      lifecap estimate pumps.csv --of moment_index --limit 500 --family weibull
    """,
    answer=answer,
    options=(
        Option(
            "quantity",
            "text",
            "moment_index, quantile_index, or FILE.py with a function named target.",
            is_required=True,
            flag="--of",
            metavar="NAME",
        ),
        Option("limit", "number", "The limit, if it takes one.", shared.positive("The limit")),
        Option("target", "number", "The value to exceed.", partial(checks.finite, "The target")),
        shared.SHARED,
        shared.CONFIDENCE,
        *shared.METHODS,
        shared.DRAWS,
    ),
    files=None,
    takes_priors=True,
)
