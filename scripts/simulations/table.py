"""A study's tidy table, and the same numbers as LaTeX that needs no package."""

from collections.abc import Iterator
from typing import Any

from lifecap.reporting.latex import escape
from lifecap.simulation.replication import Tally
from scripts.chunks import outcomes
from scripts.job import Job
from scripts.simulations.summary import Summary, summaries

_MAIN = ("estimate", "bias", "absolute_error", "mse", "coverage", "width")
# A float holds no more lines than this on a page.
_MOST_LINES = 48


def main(job: Job) -> None:
    rows = list(_rows(job))
    job.write_table("table.csv", rows)
    floats = [text for summary in summaries(rows) for text in _floats(summary)]
    label = f"tab:{job.settings['name']}"
    text = (
        own.replace("\0", f"{label}-{n}" if n > 1 else label) for n, own in enumerate(floats, 1)
    )
    job.write("table.tex", "\n".join(text))


def _rows(job: Job) -> Iterator[dict[str, Any]]:
    for labels, tallies, shared in outcomes(job):
        total = shared["failures"].count
        # A method that never answered still gets its rows, which say so.
        own = dict.fromkeys(_MAIN, Tally(failed=total)) | tallies | shared
        for measure, tally in own.items():
            yield {
                **{key: labels[key] for key in ("life", "design", "case", "method")},
                "measure": measure,
                "value": tally.mean if tally.count else None,
                "mc_se": tally.mc_se if tally.count > 1 else None,
                **{"replications": total, "failed": tally.failed},
                **{key: labels[key] for key in ("truth", "level", "sides")},
            }


def _floats(summary: Summary) -> Iterator[str]:
    """Designs are kept whole, on as few pages as they need."""
    columns, designs = len(summary.header), list(summary.designs.items())
    step = max(1, _MOST_LINES // (1 + len(designs[0][1].lines)))
    for first in range(0, len(designs), step):
        lines = [
            r"\begin{table}[htbp]",
            r"\centering\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\caption{{{escape(summary.caption + ' Continued.' * bool(first))}}}",
            "\\label{\0}\\smallskip",
            rf"\begin{{tabular}}{{l{'r' * (columns - 1)}}}",
            r"\hline",
            _line(summary.header),
        ]
        for name, own in designs[first : first + step]:
            described = escape(f"{own.failures} failures, duration {own.duration}")
            heading = rf"\textbf{{{escape(name)}}}: {described}"
            lines += [r"\hline", rf"\multicolumn{{{columns}}}{{l}}{{{heading}}} \\"]
            lines += map(_line, own.lines)
        yield "\n".join([*lines, r"\hline", r"\end{tabular}", r"\end{table}", ""])


def _line(cells: list[str]) -> str:
    return " & ".join(map(escape, cells)) + r" \\"
