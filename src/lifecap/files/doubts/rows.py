"""Doubts about whether each row is one unit, and whether each unit has a row."""

import re
from itertools import product

import numpy as np

from lifecap.files.cells import as_text, listed
from lifecap.files.codes import SURVIVAL
from lifecap.files.columns import Column
from lifecap.files.input_table import Finding, Findings, Table, ignoring, names
from lifecap.files.roles import counts
from lifecap.files.status import to_status
from lifecap.files.vocabulary import GROUP, SERIAL, STRESS
from lifecap.samples.groups import one_spelling

# A table of lots is short. In a long one, two columns are too often in order by their nature.
_MOST_LOTS = 500
_ONCE = "If each row is other units, looked at once, say --layout inspected-once"


def same_or_other_units(table: Table) -> Findings:
    used, options = table.used, table.options
    size = used.get("remaining") or used.get("count")
    is_told = options.layout or options.columns.keys() & {"count", "remaining"}
    if not size or is_told or "failures" not in used or "removed" in used:
        return
    if not size.roles or (size.is_constant and not table.names_lots):
        which = "other" if table.layout == "inspected-once" else "the same"
        yield Finding(
            f"{size.label} was read as counting {which} units in each row. {_ONCE}; if the rows "
            f"follow the same units, --layout inspections {size.option('remaining')}",
            [size],
        )


def lots(table: Table) -> Findings:
    used, status = table.used, table.used.get("status")
    if table.options.layout or "time" not in used or len(table.lines) > _MOST_LOTS:
        return
    failures = [c for c in table.numbers if c.is_unlabelled] * table.has_only_failures
    sizes = [c for c in table.numbers if c.is_unlabelled or "remaining" in c.roles]
    sizes = [used["count"]] if "count" in used else sizes
    if status and "failures" in status.roles and "status" not in table.options.columns:
        # Zeros and ones may count the failures of large lots. If a count is used and nothing
        # failed, both readings are the same.
        failures, has_failed = [status], status.rough > 0
        if has_failed.any() == ("count" in used) and not table.names_units:
            sizes = [size for size in sizes if (size.rough[has_failed] > 4).all()]
        else:
            sizes = []
    if (removed := used.get("removed")) and removed.words == "r" and table.is_open("count"):
        # In a progressive test r counts withdrawals, but beside n it often counts failures.
        units = table.options.group_size * (len(table.lines) + np.nansum(removed.rough))
        failures = [removed] * ("removed" not in table.options.columns)
        sizes = [c for c in table.suggested("count", "number") if c.values.max() > units]
    are_lots = table.names_lots and any(re.search(r"\b(lot|batch)\b", c.words) for c in table.free)
    for size, failed in product(sizes[:9], failures[:9]):
        if counts.could_be_size(size, failed) and failed.values.min() <= 0.25 * size.values.min():
            order = np.argsort(used["time"].rough)
            shares = (np.nan_to_num(failed.rough) / np.maximum(size.rough, 1))[order]
            role = next((role for role in used if used[role] is failed), None)
            rises = len(shares) > 3 and np.mean(np.diff(shares) > 0) > 0.7
            yield Finding(
                f"{size.label} could count each row's units, and {failed.label} its failures. "
                f"{_ONCE} {size.option('count')} {failed.option('failures')}; if not, "
                + (failed.option(role) if role else ignoring([failed])),
                [size, failed],
                refuses=bool((rises or are_lots) and not role),
            )
            return


def unused_counts(table: Table) -> Findings:
    if not table.is_open("count") or {"failures", "removed"} & table.used.keys():
        return
    likely, possible = [], []
    for column in (c for c in table.numbers if counts.might_count(table, c)):
        least = column.sample.values.min()
        if counts.COUNTING.search(column.words) or counts.MAYBE_COUNTING.search(column.words):
            likely.append(column)
        elif column.is_constant or not column.is_unlabelled:
            continue
        elif counts.rows_look_grouped(table, column):
            likely.append(column)
        elif table.has_only_failures and not table.is_told_all_failed:
            possible += [column] * bool(least <= 20 or not column.is_setting)
        elif 1 <= least <= 3 and table.repeated_rows < 5 + len(column.sample.lines) / 20:
            possible.append(column)
    if found := likely or possible:
        yield Finding(
            f"{'each row was read as one unit, but ' * (not likely)}{names(found, 'or')} could be "
            f"the count column. If so, name it, as in {found[0].option('count')}; if not, say "
            "--count-column none",
            found,
            refuses=bool(likely),
        )
    for column in filter(_is_share_failed, table.numbers * ("status" not in table.used)):
        yield Finding(
            f"{column.label} seems to give the share that had failed, so a row is not one unit. "
            "Give counts, as in inspection_time,failures,removed; or, if each row is one failure "
            "after all, say --count-column none",
            refuses=True,
        )


def _is_share_failed(column: Column) -> bool:
    """Plotting positions rise in even steps, and add nothing. Uneven ones stand for counts."""
    shares = r"(%|percent|fraction|proportion|share).*(fail|surviv)|(fail|surviv).*(%|percent)"
    if not re.search(f"{shares}|reliability", column.heading.casefold()) or len(column.values) < 3:
        return False
    steps = np.diff(column.values)
    is_monotone = (steps >= 0).all() or (steps <= 0).all()
    return bool(is_monotone and np.ptp(steps) > 0.4 * np.abs(steps).mean())


def repeated_units(table: Table) -> Findings:
    """A unit's repairs are not lives of separate units, nor are its visits."""
    if {"count", "failures", "removed"} & table.used.keys():
        return
    has_lots = any(GROUP.search(c.words) or STRESS.search(c.words) for c in table.columns)
    for column in (c for c in table.free if c.kind == "text" or c.sample.is_whole):
        is_headed = SERIAL.search(column.words) and not GROUP.search(column.words)
        if not is_headed and (column.is_dated or len(column.codes) in (1, 2)):
            continue
        cells = [cell for cell in column.sample.cells if cell != ""]
        units = len(set(cells))
        # Specimens may be numbered from 1 again in each lot.
        if not 1 < units < len(cells) or (column.sample.is_serial and has_lots):
            continue
        if is_headed or (len(cells) == len(table.lines) and _are_histories(table, column)):
            yield Finding(
                f"{column.label} repeats like a unit's serial number, but each row was read as "
                "another unit. If the rows are repairs or visits, keep one row for each life; if "
                f"not, say {ignoring([column])}",
                [column],
            )
            return


def _are_histories(table: Table, column: Column) -> bool:
    """Whether the rows of each label are some failures, and at the end one survivor."""
    unit = np.unique(list(map(as_text, column.cells)), return_inverse=True)[1]
    rows = np.bincount(unit)
    if "status" not in table.used:
        # Without survivors, many labels with a few rows each, in one run, are the only sign.
        is_in_runs = np.count_nonzero(np.diff(unit)) == len(rows) - 1
        are_few = len(rows) > 4 and 1.5 < rows.mean() < 8 and np.ptp(rows) > 0
        return bool(column.is_unlabelled and is_in_runs and are_few)
    alive, time = to_status(table, table.used["status"]) == 0, np.nan_to_num(table.life.rough)
    latest, last = np.zeros(len(rows)), np.zeros(len(rows), int)
    np.maximum.at(latest, unit, time)
    np.maximum.at(last, unit, np.arange(len(unit)))
    is_end = (time == latest[unit]) | (np.arange(len(unit)) == last[unit])
    is_history = (np.bincount(unit, alive) == 1) & (np.bincount(unit, alive & is_end) == 1)
    return bool(is_history.mean() > 0.8 and np.count_nonzero(is_history & (rows > 1)) > 2)


def units_without_rows(table: Table) -> Findings:
    used = table.used
    if not {"failures", "removed"} & used.keys():
        units = np.nansum(used["count"].rough) if "count" in used else len(table.lines)
        units *= table.options.group_size
        for column in table.suggested("remaining", "number"):
            if column.is_whole and column.values.max() > units and "survivors" not in used:
                yield Finding(
                    f"{column.label} speaks of {column.values.max():,.0f} units, but the rows hold "
                    f"{units:,.0f}. If the others did not fail, they need rows too. {_ONCE}",
                    [column],
                )
    for line, text in table.remarks:
        says_more = re.search(r"\b(remaining|other|rest|further|more)\b", text, re.IGNORECASE)
        if (says_more or table.has_only_failures) and re.search(SURVIVAL, text, re.IGNORECASE):
            yield Finding(f"line {line} was not read as units, but says {text[:80]!r}")
            return


def near_labels(table: Table) -> Findings:
    for column in (*table.labels.values(), table.used.get("mode")):
        if column and column.kind == "text":
            is_cause = column is table.used.get("mode")
            spellings: dict[str, list[str]] = {}
            for label in dict.fromkeys(one_spelling(list(column.texts()), in_any_case=is_cause)):
                spellings.setdefault(label.replace(".", "").casefold(), []).append(label)
            for near in [own for key, own in spellings.items() if key and len(own) > 1][:3]:
                yield Finding(
                    f"{column.label} holds {listed(near)}, which were kept apart. If they are one, "
                    "spell them alike"
                )
