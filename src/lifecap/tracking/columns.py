"""Tests each simulated column as a whole, for a shift too small to show in any one cell.

Cells of one random stream may be correlated in any way, so their gaps in standard errors are first
averaged. Each average has a variance of at most 1, and those of different streams are independent.
"""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lifecap.tracking.cells import (
    Row,
    TablePair,
    joint_error,
    name_of,
    replications,
    threshold,
    variance,
)
from lifecap.tracking.changes import Shift, number_in

# Over this many streams, noise does not move the median standard error by this factor.
_ENOUGH_STREAMS, _ERROR_FACTOR = 20, 1.5


@dataclass(frozen=True)
class _Gap:
    """One cell's move, in standard errors from the larger variance and from the pooled one."""

    row: Row
    stream: str
    cautious: float
    pooled: float


def find_shifts(pairs: Sequence[TablePair], false_alarm: float) -> list[Shift]:
    """The strongest shift of each column, with `false_alarm` shared among all that are tried."""
    pairs = [pair for pair in pairs if "streams" in pair.layout]
    tried = {
        (pair.path, column): slices
        for pair in pairs
        for column in pair.errors
        if (slices := _slices(pair, list(_gaps(pair, column))))
    }
    limit = threshold(false_alarm / max(sum(map(len, tried.values())), 1))
    shifts = []
    for (path, column), slices in tried.items():
        scores = {rows: _score(gaps) for rows, gaps in slices.items()}
        rows = max(scores, key=lambda name: abs(scores[name]))
        if abs(scores[rows]) > limit:
            mean = statistics.fmean(gap.cautious for gap in slices[rows])
            finding = (
                f"{'up' if scores[rows] > 0 else 'down'} by {abs(mean):.2f} SE on average, "
                f"{abs(scores[rows]):.1f} SE together"
            )
            shifts.append(Shift(path, column, rows, len(slices[rows]), finding))
    return shifts + [shift for pair in pairs for shift in _rescaled_errors(pair)]


def _resimulated(pair: TablePair) -> list[tuple[Row, Row]]:
    return [rows for rows in pair.rows.values() if all(rows) and pair.is_resimulated(*rows)]


def _gaps(pair: TablePair, column: str) -> Iterator[_Gap]:
    error = pair.errors[column]
    for old, new in _resimulated(pair):
        a, b = number_in(old.get(column, "")), number_in(new.get(column, ""))
        if a is not None and b is not None and (cautious := joint_error(old, new, error)):
            m, n = replications(old), replications(new)
            pooled = math.sqrt((m * variance(old, error) + n * variance(new, error)) / (m * n))
            stream = name_of(new, pair.layout["streams"])
            yield _Gap(new, stream, (b - a) / cautious, (b - a) / pooled)


def _slices(pair: TablePair, gaps: list[_Gap]) -> dict[str, list[_Gap]]:
    """The whole column, the rows with each value of a key, and each measure within the streams."""
    keys = pair.layout.get("keys", [])
    within = [key for key in keys if key not in pair.layout["streams"]]
    slices: dict[tuple[int, ...], tuple[str, list[_Gap]]] = {}
    for chosen in ([], *([key] for key in keys), within):
        places = defaultdict(list)
        for place, gap in enumerate(gaps):
            places[name_of(gap.row, chosen)].append(place)
        for name, own in places.items():
            if (name or not chosen) and len({gaps[place].stream for place in own}) > 1:
                slices.setdefault(tuple(own), (name, [gaps[place] for place in own]))
    return dict(slices.values())


def _score(gaps: list[_Gap]) -> float:
    """Standard normal or narrower, if nothing changed.

    Where the counts differ and events are rare, the cautious gaps lean to one side and the pooled
    ones have a long tail. So both must point the same way, and the weaker counts.
    """
    streams = defaultdict(list)
    for gap in gaps:
        streams[gap.stream].append(gap)
    cautious = sum(statistics.fmean(g.cautious for g in own) for own in streams.values())
    pooled = sum(statistics.fmean(g.pooled for g in own) for own in streams.values())
    return statistics.median([cautious, pooled, 0]) / math.sqrt(len(streams))


def _rescaled_errors(pair: TablePair) -> Iterator[Shift]:
    """Errors that grew would hide any change of the values behind them."""
    for error in pair.errors.values():
        ratios = [
            (name_of(new, pair.layout["streams"]), variance(new, error) / variance(old, error))
            for old, new in _resimulated(pair)
            if replications(old) == replications(new)
            and variance(old, error)
            and variance(new, error)
        ]
        if len(dict(ratios)) >= _ENOUGH_STREAMS:
            factor = math.sqrt(statistics.median(ratio for _, ratio in ratios))
            if not 1 / _ERROR_FACTOR < factor < _ERROR_FACTOR:
                yield Shift(
                    pair.path, error, "", len(ratios), f"typically {factor:.2g} times as large"
                )
