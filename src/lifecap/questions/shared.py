"""Options that several questions share."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from lifecap import checks
from lifecap.questions.declaration import Option


def _stresses(given: Any) -> Any:
    from lifecap.regression.laws import read_stresses

    return read_stresses(given)


def _method(name: str) -> Any:
    from lifecap.methods.registry import get_method

    return get_method(name)


CONFIDENCE = Option(
    "confidence_level",
    "number",
    "Confidence level.  [default: 0.95]",
    checks.confidence,
    flag="--confidence",
)
DRAWS = Option("draws", "integer", "Draws behind a bound.  [default: 32768]", checks.draws)
INDEX_TARGET = (
    Option("target", "number", "The index to exceed, 1 + ln(yield)."),
    Option("target_yield", "number", "The same as a share of units, such as 0.9."),
)
POPULATION = (
    Option(
        "accelerate",
        "texts",
        "Answer at a use condition, such as temp:arrhenius:40; once for each stress. "
        "LAW is arrhenius (USE in °C, or as 318K or 160F), power or linear.",
        _stresses,
        metavar="COLUMN:LAW:USE",
    ),
    Option(
        "mode_column",
        "text",
        "The column with each failure's cause. Each cause is fitted on its own.",
        metavar="COLUMN",
    ),
)
METHODS = (
    Option(
        "method",
        "texts",
        "default allows for every estimated parameter, and model-free only counts failures. For "
        "comparison: published, ml, ml-log, mps, rank-regression, umvue, bootstrap, bootstrap-t, "
        "bootstrap-normal, bootstrap-debiased, FILE.py, and with the priors bayes, hpd, linex(A), "
        "gelf(Q), balanced(W), balanced-linex(W,A), lindley, tierney-kadane. Repeat it for a "
        "table.",
        _method,
        metavar="NAME",
    ),
    Option("methods", "texts", "", _method, has_flag=False),
)
SHARED = Option(
    "shared",
    "texts",
    "A parameter that both lives have in common, such as shape.",
    flag="--share",
    metavar="NAME",
)
AGE = Option(
    "age",
    "number",
    "Answer for the units that have reached this age. Times then count from there.",
    partial(checks.not_negative, "The age"),
)


def positive(name: str) -> partial[float]:
    return partial(checks.positive, name)


def check_index_target(options: Mapping[str, Any]) -> None:
    checks.index_below_one("target", options.get("target"), options.get("target_yield"))


def population_columns(options: Mapping[str, Any]) -> dict[str, Any]:
    """The columns that POPULATION's options use."""
    stresses = _stresses(options["accelerate"]) if options.get("accelerate") else ()
    return {"mode_column": options.get("mode_column"), "by": [s.column for s in stresses] or None}
