"""How many of the units in service will fail?"""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(given: "Given", **options: Any) -> Any:
    from lifecap.answers.forecast import forecast

    return forecast(given.sample, given.family, fixed=given.fixed, **options)


def check(options: Mapping[str, Any]) -> None:
    """Too many periods are refused before a large file is read."""
    from lifecap.targets.forecast import FutureFailures

    if "horizon" in options:
        FutureFailures.checked(*map(options.get, ("horizon", "period", "shipments")))


QUESTION = Question(
    name="forecast",
    help="""Predict how many units in service will fail.

    Every unit that has not failed is taken to be in service. The bounds allow for chance and for
    the estimated parameters. With no family named, they rest on the plausible ones.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap forecast chargers.csv --horizon 6 --unit months
      lifecap forecast chargers.csv --horizon 12 --period 3 --shipments 1500
    """,
    answer=answer,
    options=(
        Option(
            "horizon",
            "number",
            "How far ahead to look, in the data's unit of time.",
            shared.positive("The horizon"),
            is_required=True,
            metavar="TIME",
        ),
        Option(
            "period",
            "number",
            "The length of each of up to 120 periods.  [default: 1; without shipments, a tenth of "
            "a horizon that is fractional or above 60]",
            shared.positive("The period"),
            metavar="TIME",
        ),
        Option(
            "shipments",
            "numbers",
            "New units at the start of every period. Repeat it to give each period its own.",
            metavar="UNITS",
        ),
        shared.CONFIDENCE,
        replace(shared.DRAWS, help="Draws behind a bound.  [default: 8192]"),
    ),
    check=check,
)
