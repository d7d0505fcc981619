"""The section of a simulation's chapter on a paper's printed values."""

from collections import Counter
from typing import Any

from lifecap.reporting.document import Block, Cell, Heading, Paragraph, Table
from scripts.job import Job
from scripts.papers.judging import DIFFERS, NOISE, NOT_REBUILT
from scripts.papers.pooling import FAILS
from scripts.simulations.digits import concise, even
from scripts.simulations.printed import NOT_COMPARED, TRUTH
from scripts.simulations.summary import read_rows
from scripts.simulations.wording import Wording

Row = dict[str, str]


def verdict_blocks(job: Job, folder: str, wording: Wording) -> list[Block]:
    rows, columns = (read_rows(job.input(f"{folder}/{n}.csv")) for n in ("comparison", "columns"))
    truths = [row for row in rows if row["cell"] == TRUTH]
    cells = [row for row in rows if row["cell"] != TRUTH and row["verdict"] != NOT_COMPARED]
    blocks: list[Block] = [Heading("The printed values", 2), *_on_truths(truths, rows)]
    if not cells:
        return blocks
    counts, failing = Counter(c["verdict"] for c in cells), [c["verdict"] for c in columns]
    verdict = (
        f"Of {len(cells):,} printed values, {counts[NOISE]:,} agree within the noise of both "
        f"simulations, {counts[DIFFERS]:,} differ, and {counts[NOT_REBUILT]:,} could not be "
        f"rebuilt. Taken as a whole, {failing.count(FAILS)} of {len(columns)} columns fail."
    )
    gaps, _ = even(
        [
            (100 * float(c["gap"]), 100 * float(c["gap_mc_se"])) if c["gap"] else None
            for c in columns
        ],
        1,
    )
    pooled = [
        [c["column"], c["cells"], gap, _percent(c["detectable_gap"]), _verdict(c)]
        for c, gap in zip(columns, gaps, strict=True)
    ]
    each = [
        [c["cell"], _printed(c), f"{int(c['printed_replications']):,}", _rebuilt(c), _verdict(c)]
        for c in cells
    ]
    header = ("Column", "Cells", "Gap %", "Detectable %", "Verdict")
    caption = "Each column as a whole: how far the print is off, and the gap that could be shown"
    whole = Table(caption, header, _grouped(columns, pooled, wording), "prrrl")
    header = ("Cell", "Printed", "Its replications", "Rebuilt", "Verdict")
    single = Table("Each value", header, _grouped(cells, each, wording), "prrrl", len(each) > 24)
    return [*blocks, Paragraph(verdict, "neutral"), *[whole] * bool(pooled), single]


def _on_truths(truths: list[Row], rows: list[Row]) -> list[Block]:
    """Whether the paper is about the same quantity comes before all else."""
    blocks: list[Block] = [
        Paragraph(
            f"The printed true value{_about(row['table'])} is {_printed(row)}, but this config's "
            f"is {_rebuilt(row)}. The paper means another quantity or other parameters, or has a "
            "misprint. Its values for that case are not compared.",
            "warning",
        )
        for row in truths
        if row["verdict"] == DIFFERS
    ]
    agreeing = [_printed(r) + _about(r["table"]) for r in truths if r["verdict"] != DIFFERS]
    if agreeing:
        blocks.append(Paragraph(f"The true value matches the print: {'; '.join(agreeing)}."))
    checked = {row["table"] for row in truths}
    if unchecked := list(dict.fromkeys(r["table"] for r in rows if r["table"] not in checked)):
        text = (
            f"No printed true value is given{_about('; '.join(unchecked))}, so nothing shows that "
            "the paper estimates the same quantity. Add it as a line with the measure truth."
        )
        blocks.append(Paragraph(text, "warning"))
    return blocks


def _grouped(rows: list[Row], lines: list[Any], wording: Wording) -> list[Any]:
    """Under the names of their lives and cases, if there are several."""
    groups: dict[str, list[Any]] = {}
    for row, line in zip(rows, lines, strict=True):
        groups.setdefault(row["table"], []).append(line)
    if len(groups) == 1:
        return lines
    return [line for name, own in groups.items() for line in ([wording.name(name)], *own)]


def _about(table: str) -> str:
    return f" ({table})" * bool(table)


def _percent(text: str) -> str:
    return f"{100 * float(text):.1f}" if text else "–"


def _printed(row: Row) -> str:
    return row["printed"].replace("-", "−")


def _rebuilt(row: Row) -> str:
    return concise(float(row["rebuilt"]), float(row["mc_se"] or 0)) if row["rebuilt"] else "–"


def _verdict(row: Row) -> Cell:
    return Cell(row["verdict"], "differs" * (row["verdict"] in (DIFFERS, FAILS)))
