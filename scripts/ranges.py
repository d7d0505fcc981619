"""Sets of values in the config: a list, or {from, to, step}."""

from typing import Any


def values_of(given: Any) -> list[float]:
    if isinstance(given, list):
        return [float(value) for value in given]
    steps = int((given["to"] - given["from"]) / given["step"] + 1e-9)
    # Rounding gives 0.3 and not 0.30000000000000004, so that values can serve as keys.
    return [float(f"{round(given['from'] + i * given['step'], 12):.12g}") for i in range(steps + 1)]
