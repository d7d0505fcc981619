"""A study's result as rows for the diff, each simulated number with its own Monte Carlo error.

A result states one error, that of its main bound. The errors of the other numbers are measured
here by asking again with other seeds, which needs no knowledge of the question.
"""

import statistics
from collections.abc import Callable, Iterator
from typing import Any

Content = dict[str, Any]

# The answer itself and nine more. The diff allows for so few with Student's t.
REPEATS = 10
# Wording and bookkeeping, which would make a diff noisy without being results.
_NOT_COMPARED = {"version", "seed", "draws", "warnings", "note", "method_description", "name"}
_NOT_COMPARED |= {"inputs", "alternatives", "replications", "failed_replications", "not_fitted"}
_NOT_COMPARED |= {"doubts", "model_free_note", "bound_set_by", "assumes", "notices", "is_credible"}
_NOT_COMPARED |= {"label", "description", "coverage"}


def study_rows(result: Content, seed: int, ask_again: Callable[[int], Content]) -> list[Content]:
    """`result` came from `seed`. `ask_again` gives the same question's result for another seed."""
    leaves = list(_leaves(result))
    is_drawn = any(owner.get("mc_se") and not _is_bootstrap(owner) for _, _, owner in leaves)
    # Studies with neighbouring seeds must not share their repeats.
    others = [ask_again((seed + 1) * REPEATS + n) for n in range(1, REPEATS)] if is_drawn else []
    repeats = [{path: value for path, value, _ in _leaves(other)} for other in others]
    rows = []
    for path, value, owner in leaves:
        row = {"quantity": path, "value": value, "mc_se": None, "repeats": None}
        values = [v for v in (value, *(r.get(path) for r in repeats)) if isinstance(v, float)]
        if path.endswith("p_value") and _is_bootstrap(owner):
            row["mc_se"] = owner["mc_se"]
        elif isinstance(value, float) and len(set(values)) > 1:
            row |= {"mc_se": statistics.stdev(values), "repeats": len(values)}
        elif path.endswith("p_value") and is_drawn and _is_one_draw(value):
            row["mc_se"] = value
        rows.append(row)
    return rows + [
        {"quantity": f"inputs.{place}.sha256", "value": f"sha256:{file['sha256']}"}
        for place, file in enumerate(result.get("inputs", []))
    ]


def _leaves(content: Any, path: str = "", owner: Any = None) -> Iterator[tuple[str, Any, Content]]:
    """Each value with its dotted path, and the result or part of a result that holds it."""
    if isinstance(content, dict):
        for key, value in content.items():
            if key not in _NOT_COMPARED and not key.endswith("mc_se"):
                yield from _leaves(value, f"{path}.{key}", content)
    elif isinstance(content, list):
        for place, value in enumerate(content):
            yield from _leaves(value, f"{path}.{place}", owner)
    elif content is not None:
        yield path[1:], content, owner


def _is_bootstrap(result: Content) -> bool:
    """A test of fit, whose stated error is that of its p-value."""
    return "statistic" in result and "replications" in result and bool(result.get("mc_se"))


def _is_one_draw(p_value: float) -> bool:
    """A tail that no draw reached is given as one in so many, and so moves with the draws."""
    return 1e-8 < p_value <= 1e-3 and abs(1 / p_value - round(1 / p_value)) < 1e-6
