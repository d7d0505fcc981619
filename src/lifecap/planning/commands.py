"""The command that analyses a planned test. A plan's power is the power of that command."""

import shlex
from collections.abc import Mapping, Sequence

from lifecap.planning.values import PlanningValues


def command(question: str, files: int, options: Mapping[str, object]) -> str:
    """An option with a list is repeated for each value, and one with None is left out."""
    names = [f"FILE{place + 1}" for place in range(files)] if files > 1 else ["FILE"] * files
    words = ["lifecap", question, *names]
    for name, given in options.items():
        for value in given if isinstance(given, list) else [given] * (given is not None):
            words += [f"--{name}", _text(value)]
    return shlex.join(words)


def at_limits(limits: Sequence[float | None], options: Mapping[str, object]) -> str:
    """The command for the yield of one product, or of several components together."""
    named = {"limit": ["LIMIT" if limit is None else limit for limit in limits]}
    return command("index" if len(limits) == 1 else "components", len(limits), named | {**options})


def known(samples: Sequence[PlanningValues]) -> list[str]:
    """The values of --fix."""
    return [
        f"{place}:" * (len(samples) > 1) + f"{name}={_text(value)}"
        for place, values in enumerate(samples, 1)
        for name, value in values.fixed.items()
    ]


def _text(value: object) -> str:
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)
