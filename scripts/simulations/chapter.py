"""A chapter of the report for each of the config's simulations."""

from collections import Counter
from typing import Any

from lifecap.reporting.document import Block, Cell, Heading, Paragraph, Picture, Table
from scripts.job import Job, Settings
from scripts.papers.judging import DIFFERS, NOT_REBUILT
from scripts.papers.pooling import FAILS
from scripts.report.results import Results
from scripts.simulations import entries
from scripts.simulations.describing import described
from scripts.simulations.summary import Summary, concise, read_rows, summaries

_METHODS = {
    "ml": "maximum likelihood, with Wald bounds",
    "ml-log": "maximum likelihood, with Wald bounds on the log or logit scale",
    "bootstrap": "maximum likelihood, with parametric percentile bootstrap bounds",
    "bayes": "the posterior mean, with equal-tailed credible bounds",
    "linex": "the Bayes estimate under LINEX loss, with the same credible bounds",
    "gelf": "the Bayes estimate under generalized entropy loss, with the same credible bounds",
    "published": "the method of the papers that lifecap rebuilds",
    "default": "lifecap's confidence distribution, with the family named",
    "unnamed": "lifecap's answer with no family named",
    "model-free": "the bound that assumes no family",
}


def is_wanted(config: Settings) -> bool:
    return bool(config.get("simulations"))


def blocks(results: Results) -> list[Block]:
    listed = results.config["simulations"].items()
    return [b for name, own in listed for b in _chapter(results.job, name, entries.completed(own))]


def _chapter(job: Job, name: str, entry: Settings) -> list[Block]:
    folder = f"simulations/{name}"
    rows = read_rows(job.input(f"{folder}/table.csv"))
    content: list[Block] = [
        Heading(entry.get("title", f"Simulation: {name}")),
        Paragraph(_introduction(entry, any(row["measure"] == "power" for row in rows))),
        Table("", ("Kind", "Name", "Definition"), _definitions(entry), "llp"),
    ]
    for number, summary in enumerate(own := summaries(rows), 1):
        stem = f"{folder}/figure_{number}"
        caption = "Each method under each design, with bars of one standard error."
        content += [Heading(f"Results: {summary.subject}", 2)] * (len(own) > 1)
        content += [
            Paragraph(summary.caption),
            Picture(caption, job.input(f"{stem}.svg").read_bytes(), pdf_path=f"../{stem}.pdf"),
            _table(summary),
        ]
    content += [_tests(own), Paragraph(f"Every measure is in {folder}/table.csv.")]
    return content + (_comparison(job, folder) if "printed" in entry else [])


def _introduction(entry: Settings, has_power: bool) -> str:
    given = [f"{key.replace('_', ' ')} {entry[key]:g}" for key in entry if key.startswith("target")]
    worse = f"a target that is worse than the truth by the factor {entry['power_ratio']:g}"
    power = (
        f" Power is how often the bound shows that {f'the {given[0]}' if given else worse} is met."
    )
    return (
        f"The question is {entry['question']}. All methods analyse the same simulated tests. A "
        "replication in which a method has no answer is counted as failed and not drawn again, so "
        f"its figures describe the others.{power * has_power}"
    )


def _definitions(entry: Settings) -> list[list[str]]:
    named = {"life": entries.lives_of(entry), "design": entries.named_lists(entry["designs"])}
    rows = [
        [kind, name, " | ".join(map(described, listed))]
        for kind, own in named.items()
        for name, listed in own.items()
    ]
    return rows + [["method", m, _METHODS.get(m.partition("(")[0], "")] for m in entry["methods"]]


def _table(summary: Summary) -> Table:
    rows = [
        [name * (place == 0), *line]
        for name, own in summary.designs.items()
        for place, line in enumerate(own.lines)
    ]
    return Table("", ["Design", *summary.header], rows, "pl" + "r" * (len(summary.header) - 1))


def _tests(summaries: list[Summary]) -> Table:
    """The cases of one life share their samples."""
    rows = {
        ", ".join(filter(None, (summary.life, name))): (own.failures, own.duration)
        for summary in summaries
        for name, own in summary.designs.items()
    }
    lines = [[name, *own] for name, own in rows.items()]
    return Table("The tests, on average", ("Design", "Failures", "Duration"), lines, "lrr")


def _comparison(job: Job, folder: str) -> list[Block]:
    cells, columns = (read_rows(job.input(f"{folder}/{n}.csv")) for n in ("comparison", "columns"))
    counts, failing = Counter(c["verdict"] for c in cells), [c["verdict"] for c in columns]
    agreeing = len(cells) - counts[DIFFERS] - counts[NOT_REBUILT]
    verdict = (
        f"Of {len(cells):,} printed values, {agreeing:,} agree within the noise of both "
        f"simulations, {counts[DIFFERS]:,} differ, and {counts[NOT_REBUILT]:,} could not be "
        f"rebuilt. Taken as a whole, {failing.count(FAILS)} of {len(columns)} columns fail."
    )
    pooled: list[list[Any]] = [
        [_named(c, "column"), c["cells"], _gap(c), _percent(c["detectable_gap"]), _verdict(c)]
        for c in columns
    ]
    each: list[list[Any]] = [
        [_named(c, "cell"), c["printed"], _rebuilt(c), _verdict(c)] for c in cells
    ]
    header = ("Column", "Cells", "Gap %", "Detectable %", "Verdict")
    caption = "Each column as a whole: how far the print is off, and the gap that could be shown"
    return [
        Heading("The printed values", 2),
        Paragraph(verdict, "neutral"),
        *[Table(caption, header, pooled, "prrrl")] * bool(pooled),
        Table(
            "Each value", ("Cell", "Printed", "Rebuilt", "Verdict"), each, "prrl", len(each) > 24
        ),
    ]


def _named(row: dict[str, str], key: str) -> str:
    return "; ".join(filter(None, (row["table"], row[key])))


def _gap(row: dict[str, str]) -> str:
    return concise(100 * float(row["gap"]), 100 * float(row["gap_mc_se"])) if row["gap"] else "–"


def _percent(text: str) -> str:
    return f"{100 * float(text):.1f}" if text else "–"


def _rebuilt(row: dict[str, str]) -> str:
    return concise(float(row["rebuilt"]), float(row["mc_se"])) if row["rebuilt"] else "–"


def _verdict(row: dict[str, str]) -> Cell:
    return Cell(row["verdict"], "differs" * (row["verdict"] in (DIFFERS, FAILS)))
