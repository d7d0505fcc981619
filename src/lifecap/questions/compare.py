"""Do the lots differ?"""

from functools import partial
from typing import TYPE_CHECKING, Any

from lifecap import checks
from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(given: "Given", *, by: str, **options: Any) -> Any:
    from lifecap.answers.lots import compare_lots

    return compare_lots(given.sample, given.family, fixed=given.fixed, **options)


QUESTION = Question(
    name="compare",
    help="""Test whether lots differ, and bound the ratio of their lives.

    With no family named, a difference must show under every family that the data allow.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap compare seals.csv --by supplier --unit hours
      lifecap compare seals.csv --by supplier --family weibull --percent 50 --json
    """,
    answer=answer,
    options=(
        Option(
            "by", "text", "The column with each unit's lot.", is_required=True, metavar="COLUMN"
        ),
        Option(
            "reference",
            "text",
            "The lot with which the others are compared.  [default: the first with failures]",
            metavar="LOT",
        ),
        Option(
            "percent",
            "number",
            "The percentile to give for each lot.  [default: 10]",
            partial(checks.percentage, "The percent"),
        ),
        shared.CONFIDENCE,
        shared.DRAWS,
    ),
    reading=lambda options: {"by": [options["by"]]},
)
