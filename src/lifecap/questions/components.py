"""Do enough products have every component outlive its limit?"""

from typing import TYPE_CHECKING, Any

from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(*given: "Given", **options: Any) -> Any:
    from lifecap.answers.index import overall_index

    samples, families, fixed = zip(*((g.sample, g.family, g.fixed) for g in given), strict=True)
    return overall_index(samples, families, fixed=fixed, **options)


QUESTION = Question(
    name="components",
    help="""Judge a product that needs all of its components.

    Give each reading option once for all files, or once for each in their order.

    \b
    Example (`lifecap examples` copies the files):
      lifecap components appliances.csv devices.csv --limit 0.2 0.15 --target-yield 0.2
    """,
    answer=answer,
    options=(
        Option(
            "limit",
            "numbers",
            "One limit, or one for each file.",
            shared.positive("The limit"),
            is_required=True,
        ),
        *shared.INDEX_TARGET,
        shared.CONFIDENCE,
        *shared.METHODS,
        shared.DRAWS,
    ),
    files=None,
    check=shared.check_index_target,
)
