"""The papers' shorthand for removal schemes: `3,0*2,(1,0)*2` is 3, 0, 0, 1, 0, 1, 0."""

import re
from collections.abc import Iterable
from itertools import groupby

from lifecap.errors import LifecapError

_TERM = re.compile(r"(?:(\d+)|\((\d+(?:,\d+)*)\))(?:\*([1-9]\d{0,5}))?(?:,(?=.)|$)")


def parse_scheme(text: str) -> tuple[int, ...]:
    compact = "".join(text.split())
    removed: list[int] = []
    position = 0
    while position < len(compact) or not removed:
        term = _TERM.match(compact, position)
        if term is None:
            raise LifecapError(
                f"The removal scheme {text!r} cannot be read from character {position + 1}. "
                "Write it like 3,0*2,(1,0)*2."
            )
        removed += [int(value) for value in (term[1] or term[2]).split(",")] * int(term[3] or 1)
        position = term.end()
    return tuple(removed)


def format_scheme(removed: Iterable[int]) -> str:
    runs = ((int(value), len(list(run))) for value, run in groupby(removed))
    return ",".join(f"{value}*{length}" if length > 1 else str(value) for value, length in runs)
