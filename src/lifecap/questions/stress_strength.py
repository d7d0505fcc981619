"""How often does the strength exceed the stress?"""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from lifecap import checks
from lifecap.questions import shared
from lifecap.questions.declaration import Option, Question

if TYPE_CHECKING:
    from lifecap.answers.request import Given


def answer(strength: "Given", stress: "Given", **options: Any) -> Any:
    from lifecap.answers.strength import stress_strength

    return stress_strength(
        strength.sample,
        stress.sample,
        strength_family=strength.family,
        stress_family=stress.family,
        strength_fixed=strength.fixed,
        stress_fixed=stress.fixed,
        strength_prior=strength.prior,
        stress_prior=stress.prior,
        **options,
    )


def check(options: Mapping[str, Any]) -> None:
    checks.out_of(options.get("needed"), options.get("of"))


QUESTION = Question(
    name="stress-strength",
    help="""Estimate how often the strength exceeds the stress.

    Give each reading option once for both files, or twice: first for the strength.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap stress-strength --strength jute_10mm.csv --stress jute_20mm.csv --group-size 3
      lifecap stress-strength --strength jute_10mm.csv --stress jute_20mm.csv --group-size 3 \\
        --family inverse_weibull --method bayes --loss-q 1
    """,
    answer=answer,
    options=(
        Option(
            "target",
            "number",
            "The reliability to exceed, such as 0.99.",
            partial(checks.fraction, "The target"),
        ),
        Option("needed", "integer", "At least S strengths must hold…", metavar="S"),
        Option("of", "integer", "…out of K under one shared stress.", metavar="K"),
        shared.SHARED,
        shared.CONFIDENCE,
        *shared.METHODS,
        Option(
            "loss_q",
            "number",
            "With bayes: the GELF estimate for this q. -1 is the posterior mean.",
            metavar="Q",
        ),
        Option(
            "sampler",
            "text",
            "With bayes: gibbs adds R-hat, effective sizes and trace plots.",
            choices=("importance", "gibbs"),
        ),
        shared.DRAWS,
    ),
    files=("strength", "stress"),
    takes_priors=True,
    check=check,
)
