"""What a result's plots point out: its limit, its percentiles or its mean, and its target."""

import math
from dataclasses import replace
from typing import Any

from lifecap.reporting.plots import Mark
from lifecap.reporting.wording import numbers
from lifecap.results import bounds


def marks_of(result: Any, unit: str) -> list[Mark]:
    """The plots show the whole life, so a time that counts from an age is marked at their sum."""
    unit, age = unit[:20], getattr(result, "age", None) or 0.0
    more, method = " more" * bool(age), getattr(result, "method", "default")
    # The band is always the default method's, so another's bound need not lie on its edge.
    by = f" (method: {method})" * (method not in ("default", "model-free"))

    def given(name: str, time: float, note: str = "") -> Mark:
        return Mark(name, f"{name} {numbers.time_text(time, unit)}{more}{note}", age + time)

    marks = [Mark("Age", f"Age {numbers.time_text(age, unit)}", age)] * bool(age)
    if isinstance(result, bounds.Index):
        least = numbers.at_least(result.yield_lower_bound, result.target_yield)
        marks.append(given("Limit", result.limit, f": at least {least} survive{by}"))
    if isinstance(result, bounds.Life):
        asked: Any = getattr(result, "percentiles", ()) or [result]
        lives = (_life(own, result, age, unit) for own in asked)
        marks += [replace(own, text=own.text + by) for own in lives]
        marks += [] if result.target is None else [given("Target", result.target)]
    return marks


def _life(own: Any, result: bounds.Life, age: float, unit: str) -> Mark:
    name = "Mean" if own.percent is None else f"B{own.percent:g}"
    least = numbers.rounded(own.lower_bound, math.floor, target=result.target)
    texts = [numbers.rounded(own.estimate)] * bool(own.estimate)
    texts += [f"at least {least}"] * bool(own.lower_bound)
    said = ", ".join(f"{text} {unit}".strip() for text in texts)
    text = f"{name} {'remaining life' if age else 'life'}: {said or 'not known'}"
    times = (time and age + time for time in (own.estimate, own.lower_bound))
    share = None if age or own.percent is None else own.percent / 100
    return Mark(name, text, next(times), next(times), share)
