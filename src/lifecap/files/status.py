"""Reads which units failed from a column of codes or words."""

import re
from collections.abc import Sequence

import numpy as np

from lifecap.arrays import Array
from lifecap.files.source import Cell, FileError

_FAILED = {"f", "fail", "failed", "failure", "dead", "died", "death", "event", "broken", "broke"}
_RUNNING = {
    *("s", "susp", "suspended", "suspension", "c", "cens", "censored", "right censored"),
    *("running", "still running", "survived", "survivor", "alive", "ok", "pass", "passed"),
    *("withdrawn", "removed", "runout", "run out", "unfailed", "not failed"),
}
_YES, _NO = {"1", "true", "yes", "y"}, {"0", "false", "no", "n"}
# Under such a heading, programs disagree on whether 1 is a failure.
_INVERTED = re.compile("cens|susp|surviv|running|alive")


def _code(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:g}"
    return re.sub(
        r"(?<=\d)[.,]0+$", "", " ".join(re.split(r"[\s_]+|(?<=\w)-", cell.casefold())).strip()
    )


def looks_like_status(cells: Sequence[Cell]) -> bool:
    codes = {_code(cell) for cell in set(cells)} - {""}
    two_valued = codes <= _YES | _NO and codes & _NO and codes & _YES
    return bool(
        two_valued or codes == {"1", "2"} or (codes <= _FAILED | _RUNNING and codes & _RUNNING)
    )


def to_status(
    cells: Sequence[Cell], lines: Sequence[int], label: str, failure_code: str | None
) -> Array:
    """1 for each failure, 0 for each unit still running."""
    code_of = {cell: _code(cell) for cell in dict.fromkeys(cells)}
    codes = list(dict.fromkeys(code_of.values()))

    def fault(code: str, cause: str) -> FileError:
        row = next(row for row, cell in enumerate(cells) if code_of[cell] == code)
        return FileError(f"{label} {cause}", lines[row])

    if "" in codes:
        raise fault("", "is empty, so it is unknown whether this unit failed")
    listed = ", ".join(repr(code[:20]) for code in codes[:6])
    ask = "say which code is a failure with --failure-code"
    if failure_code is None:
        failed = _FAILED | _YES
        if _INVERTED.search(label.casefold()) and (plain := [c for c in codes if c in _YES | _NO]):
            raise fault(plain[0], f"holds {listed}, which programs use in opposite senses; {ask}")
        if unknown := [code for code in codes if code not in failed | _RUNNING | _NO]:
            raise fault(unknown[0], f"holds {listed}, so the coding is ambiguous; {ask}")
    else:
        failed = {_code(code) for code in failure_code.split(",")}
        others = [code for code in codes if code not in failed]
        if len(others) > 1 and (unknown := [code for code in others if code not in _RUNNING | _NO]):
            raise fault(
                unknown[-1],
                f"holds {listed}: more than one code besides --failure-code {failure_code}. "
                "List every code for a failure, with commas",
            )
        if others == codes and others[0] in _FAILED:
            raise fault(others[0], f"holds {listed}, but never --failure-code {failure_code}")
    return np.array([code_of[cell] in failed for cell in cells], dtype=float)
