"""The words for the notices of plans. `messages` explains the templates."""

from typing import Any

MESSAGES: dict[str, Any] = {
    "plan_has_few_failures": "With under 5 failures, the test will say little about the family.",
    "plan_uncalibrated": "The plan relies on the bounds of the {family} family, whose coverage is "
    "unmeasured. A simulation study of the planned test measures it (docs/simulations.md).",
}
