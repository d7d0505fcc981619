"""The rules, in order, and what becomes of their findings."""

from lifecap.files.doubts import failures, lives, rows
from lifecap.files.input_table import Finding, Table
from lifecap.files.source import FileError

# Each rule gives findings. One refuses the file if the values and a heading both point to another
# reading, or if the values allow no other. Otherwise it is a doubt, which opens the answer.
RULES = (
    lives.mixed_units,  # The lives are not all in one unit.
    lives.calendar_values,  # They may be years, dates or times of day.
    failures.survivors_in_words,  # Another column calls a failed unit a survivor.
    rows.same_or_other_units,  # A sample size may be that of each row, or of them all.
    rows.lots,  # Two columns could count each row's units and their failures.
    failures.unused_flags,  # There is no status, but a column could be one.
    lives.other_life,  # Another column could be the life.
    lives.other_end,  # A column lies below the life in every row, or above it.
    lives.bounds_or_readings,  # A start and an end may not bound a failure.
    rows.unused_counts,  # A column could count each row's units.
    rows.repeated_units,  # A serial number repeats.
    failures.shared_last_time,  # There is no status, but several units share the largest time.
    rows.units_without_rows,  # A sample size or a remark speaks of more units.
    rows.near_labels,  # Two lots or causes differ only by a full stop.
)


def judge(table: Table) -> None:
    """Refuse the table, or list its doubts. A column is doubted only by the first rule to do so."""
    # A chart's columns have no other roles to take.
    rules = (rows.near_labels,) if table.layout == "warranty" else RULES
    found = [finding for rule in rules for finding in rule(table)]
    if refusal := next((own for own in found if own.refuses), None):
        # Every reading of the columns at fault is named, so that one more run can settle it.
        related = [own for own in found if set(own.columns) & set(refusal.columns)]
        said = [refusal, *(own for own in related if own is not refusal)][:3]
        line = table.header.line or 1 if refusal.row is None else int(table.lines[refusal.row])
        raise FileError(". Also, ".join(own.text for own in said), line)
    kept: list[Finding] = []
    for own in found:
        if not own.columns or set(own.columns).difference(*(other.columns for other in kept)):
            kept.append(own)
    table.doubts[:0] = [f"{own.text}." for own in kept]
