"""Reads a warranty chart: a row for each shipment, and a column of returns for each period."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifecap.arrays import Array
from lifecap.files.cells import as_text, is_bare_number, kind_of
from lifecap.files.columns import roughly
from lifecap.files.headings import Header, top_of
from lifecap.files.input_table import Table, describe_lines
from lifecap.files.lifespans import Lifespans
from lifecap.files.numbers import to_counts
from lifecap.files.source import Cell, FileError, Reading

_NO_CHART = (
    "a warranty chart needs headings, and under them a row for each shipment, with the units "
    "shipped and then the number returned in each period"
)


class _Chart(NamedTuple):
    """Places in a table, without those of totals."""

    shipped: int
    rows: Array
    periods: Array


def find_chart(readings: list[Reading], *, is_named: bool) -> Header | None:
    """A chart's headings may be dates or numbers. Unless the caller names it, it is a triangle."""
    for reading in readings:
        top = top_of(reading)[0]
        for at, (line, cells) in enumerate(top[:-1][:20]):
            if sum(c != "" for c in cells) > 1 and sum(map(is_bare_number, top[at + 1][1])) > 1:
                grid = _grid([row for _, row in top[at + 1 :]], len(cells))
                chart = _chart_in(grid)
                if chart and (is_named or _is_triangle(grid[np.ix_(chart.rows, chart.periods)])):
                    return Header(reading, line, list(map(as_text, cells)), [], top[:at])
                break
    if is_named:
        raise FileError(_NO_CHART)
    return None


def _grid(rows: Sequence[Sequence[Cell]], width: int) -> Array:
    """NaN stands for an empty cell, and -1 for one that is no number."""
    grid = np.full((len(rows), width), np.nan)
    for own, cells in zip(grid, rows, strict=True):
        for place, cell in enumerate(cells[:width]):
            if kind_of(cell) != "empty":
                own[place] = roughly(cell) if is_bare_number(cell) else -1
    return grid


def _chart_in(grid: Array, named: int | None = None) -> _Chart | None:
    """The shipments are the first numbers that outnumber those to their right."""
    for place in range(min(grid.shape[1], 6)) if named is None else [named]:
        rows = np.flatnonzero(grid[:, place] >= 0)
        after = grid[rows, place + 1 :]
        is_count = ((after >= 0) & (after % 1 == 0)).sum(0) >= ((after < 0) | (after % 1 > 0)).sum(
            0
        )
        periods = place + 1 + np.flatnonzero(np.logical_and.accumulate(is_count))
        counts = np.nan_to_num(grid[np.ix_(rows, np.r_[place, periods])])
        if len(rows) > 2 and (counts[-1] == counts[:-1].sum(0)).all():
            rows, counts = rows[:-1], counts[:-1]
        shipped, total = counts[:, 0], counts[:, 1:].sum(1)
        if len(periods) > 2 and total.any() and (2 * counts[:, -1] == total).all():
            periods, total = periods[:-1], total / 2
        # Years, and months such as 202401, name the shipments and do not count them.
        is_label = named is None and len(rows) > 1 and np.isin(np.diff(shipped), (1, 89)).all()
        if len(periods) and shipped.sum() > total.sum() and not is_label:
            return _Chart(place, rows, periods)
    return None


def _staircases(returns: Array) -> list[Array]:
    """The cells in which a shipment was in the field, for each way that the returns allow.

    Each shipment is a period younger than the one before. Its periods end at the right edge if the
    columns are the calendar's, and start at the left edge if they are ages.
    """
    row, period = np.arange(len(returns))[:, None], np.arange(returns.shape[1])
    spare = int(np.isnan(returns[:, 0]).all())
    forms = [period >= own + spare for own in (row, row[::-1])]
    forms += [period < returns.shape[1] - own for own in (row, row[::-1])]
    fitting = [form for form in forms if not (returns[~form] > 0).any()]
    return sorted(fitting, key=lambda form: (form == np.isnan(returns)).sum())


def _is_triangle(returns: Array) -> bool:
    returns = returns[:, : 1 + np.flatnonzero(~np.isnan(returns).all(0)).max(initial=0)]
    if min(returns.shape) < 3 or len(returns) > returns.shape[1] + 2 or (returns < 0).any():
        return False
    return any(
        ((form != np.isnan(returns)).mean() > 0.8 and np.isnan(returns[~form]).all())
        or ((returns[form] > 0).mean() > 0.6 and (returns > 1).any())
        for form in _staircases(returns)
    )


def _in_field(table: Table, returns: Array) -> Array:
    """The periods for which each shipment's returns are known."""
    filled, stairs = ~np.isnan(returns), _staircases(returns)
    spans = np.maximum.accumulate(filled, 1) & np.maximum.accumulate(filled[:, ::-1], 1)[:, ::-1]
    # Whoever writes 0 for no returns means something else by an empty cell.
    if not stairs or ((returns == 0).any() and not filled.all() and (spans == filled).all()):
        if (spans != filled).any():
            raise FileError(
                "it is unclear in which periods this shipment was in the field; write 0 for a "
                "period without returns, and leave only the other periods empty",
                int(table.lines[np.argmax((spans != filled).any(1))]),
            )
        return filled
    if (odd := (stairs[0] != filled).any(1)).any():
        table.doubts.append(
            "each shipment was taken to be one period younger than the last, though the filled "
            f"cells do not show it at {describe_lines(table.lines[odd])}. If that is wrong, write "
            "0 for a period without returns, and leave only those before the shipment empty."
        )
    return stairs[0]


def read_chart(table: Table, decimal: str) -> tuple[Lifespans, Array]:
    """An entry for the returns of each cell and the survivors of each row, and their counts."""
    named = table.used["count"].place if "count" in table.used else None
    grid = _grid(list(table.rows_at(range(len(table.lines))).values()), len(table.columns))
    if not (chart := _chart_in(grid, named)):
        raise table.refusal(_NO_CHART)
    others = np.setdiff1d(np.arange(len(grid)), chart.rows)
    totals = np.nansum(grid[np.ix_(chart.rows, chart.periods)], 0)
    for row in others[~(grid[others, chart.shipped] >= 0)]:
        own = np.nan_to_num(grid[row, chart.periods])
        is_total = row > chart.rows[-1] and (own == totals).all()
        if (own > 0).any() and not is_total:
            raise table.columns[chart.shipped].fault_at(row, "must count the units shipped")
    if len(others):
        table.notes.append(f"Left out as no shipments: {describe_lines(table.lines[others])}.")
    table.leave_out(others.tolist())
    table.used["count"] = count = table.columns[chart.shipped]
    periods = [
        c for c in map(table.columns.__getitem__, chart.periods) if c.heading or c.values.size
    ]
    periods = [column for column in periods if column not in table.labels.values()]
    table.used |= {f"returns {column.place}": column for column in periods}
    shipped, *each = (to_counts(column, decimal) for column in (count, *periods))
    in_field, returns = _in_field(table, np.transpose(each)), np.nan_to_num(each).T
    if (wrong := (returns < 0).any(1)).any():
        raise FileError("returns must be 0 or more", int(table.lines[np.argmax(wrong)]))
    if (excess := returns.sum(1) > shipped).any():
        raise count.fault_at(int(np.argmax(excess)), "is less than the units that were returned")
    is_exact = table.options.returns == "exact"
    table.notes.append(
        f"A warranty chart, with the returns in {periods[0].label} to {periods[-1].label}. Ages "
        "are in its periods, and a shipment's first period of returns is its age 0 to 1. "
        + (
            "Each return is taken to have failed at the very end of its period."
            if is_exact
            else "Each return is taken to have failed at some time within its period; --returns "
            "exact puts it at the end."
        )
    )
    age, rows = in_field.cumsum(1)[returns > 0], np.nonzero(returns > 0)[0]
    return Lifespans(
        np.r_[age - (not is_exact), in_field.sum(1)].astype(float),
        np.r_[age, np.full(len(shipped), np.inf)],
        np.r_[rows, np.arange(len(shipped))],
    ), np.r_[returns[returns > 0], shipped - returns.sum(1)]
