"""The verdict on each printed number, taken by itself."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

ROUNDING, NOISE = "matches to rounding", "within simulation noise"
EXPLAINED, DIFFERS, NOT_REBUILT = "explained by an erratum", "differs", "not rebuilt"


@dataclass(frozen=True)
class Entry:
    """A printed number, as text so that it keeps its digits, and what was rebuilt.

    `sd` is the spread of one replication, if the number is simulated. `as_published` is what the
    slip `erratum` gives, to within `slack`. `note` names a doubt about the rebuilt value.

    Entries of one table and `column` are also tested together, against `exact` if they have it.
    Those with the same `draws` were printed from the same random numbers, and the noise of the
    others has the given `correlation`.
    """

    paper: str
    table: str
    cell: str
    printed: str
    rebuilt: str = ""
    mc_se: str = ""
    replications: str = ""
    sd: float | None = None
    printed_replications: int = 0
    as_published: str = ""
    slack: float = 0.0
    erratum: str = ""
    note: str = ""
    is_misprint: bool = False
    column: str = ""
    exact: str = ""
    draws: str = ""
    correlation: float = 0.0


def half_digit(printed: str) -> float:
    """The most by which rounding can have moved a printed number."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def threshold(false_alarm: float, tests: int) -> float:
    """With this many standard errors, noise fails any of the tests with at most that chance."""
    return -statistics.NormalDist().inv_cdf(false_alarm / 2 / max(tests, 1))


def judge_cells(entries: Sequence[Entry], false_alarm: float) -> list[dict[str, Any]]:
    """A row for each entry. The allowance holds however the cells depend on each other."""
    z = threshold(false_alarm, sum(entry.sd is not None for entry in entries))
    return [judge(entry, z) for entry in entries]


def judge(entry: Entry, z: float) -> dict[str, Any]:
    tolerance = None
    if (printed := number(entry.printed)) is not None and math.isfinite(printed):
        tolerance = half_digit(entry.printed)
        if entry.sd is not None:
            counts = (int(entry.replications), entry.printed_replications)
            tolerance += z * entry.sd * math.sqrt(sum(1 / count for count in counts))

    def agrees(text: str, slack: float = 0.0) -> bool:
        if tolerance is None or (value := number(text)) is None:
            return text == entry.printed
        return abs(value - float(entry.printed)) <= (tolerance + slack) * (1 + 1e-9)

    erratum = entry.note
    if not entry.rebuilt:
        verdict = NOT_REBUILT
    elif agrees(entry.rebuilt):
        verdict = ROUNDING if entry.sd is None else NOISE
    elif agrees(entry.as_published, entry.slack):
        verdict, erratum = EXPLAINED, entry.erratum
    elif entry.is_misprint:
        verdict, erratum = EXPLAINED, "misprint"
    else:
        verdict = DIFFERS
    head = {key: getattr(entry, key) for key in ("paper", "table", "cell", "printed", "rebuilt")}
    tail = {key: getattr(entry, key) for key in ("as_published", "mc_se", "replications")}
    return head | {"tolerance": tolerance, "verdict": verdict, "erratum": erratum} | tail
