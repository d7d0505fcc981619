"""Turns a chapter's Jinja template into blocks.

The templates use a little Markdown: # headings, - bullets, $$ formulas, and what `markup` reads.
`show(*blocks)` places tables or pictures, whose content never passes through that markup.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from lifecap.reporting.document import (
    Block,
    Bullets,
    Cell,
    Formula,
    Heading,
    Paragraph,
    Table,
    markup,
)

_PLACED = "\0"


def chapter(template: Path, **context: Any) -> list[Block]:
    placed: list[Block] = []

    def show(*blocks: Block) -> str:
        first = len(placed)
        placed.extend(blocks)
        return "".join(f"\n\n{_PLACED}{place}\n\n" for place in range(first, len(placed)))

    environment = jinja2.Environment(undefined=jinja2.StrictUndefined, lstrip_blocks=True)
    environment.filters |= {"count_of": "{:,.0f}".format, "fixed": fixed, "percent": percent}
    environment.filters["power_of_ten"] = power_of_ten
    environment.globals |= {
        "show": show,
        "with_error": with_error,
        "percent_with_error": percent_with_error,
    }
    text = environment.from_string(template.read_text(encoding="utf-8")).render(context)
    parts = filter(None, map(str.strip, re.split(r"\n\s*\n", text)))
    return joined(placed[int(p[1:])] if p.startswith(_PLACED) else _parse(p) for p in parts)


def joined(given: Iterable[Block]) -> list[Block]:
    """Lists of bullets that follow each other become one."""
    blocks: list[Block] = []
    for block in given:
        if isinstance(block, Bullets) and blocks and isinstance(blocks[-1], Bullets):
            blocks[-1] = Bullets([*blocks[-1].items, *block.items])
        else:
            blocks.append(block)
    return blocks


def _parse(part: str) -> Block:
    line = _one_line(part)
    if line.startswith("$$"):
        return Formula(line.strip("$ "))
    if heading := re.match(r"(#+) (.*)", line):
        return Heading(markup(heading[2]), len(heading[1]))
    if line.startswith("- "):
        return Bullets([markup(_one_line(item)) for item in re.split(r"(?m)^- ", part)[1:]])
    if line.startswith("> "):
        return Paragraph(markup(line[2:]), "neutral")
    return Paragraph(markup(line))


def _one_line(text: str) -> str:
    """Unlike str.split, this keeps the spaces that must not break."""
    return re.sub(r"[ \n]+", " ", text).strip()


def fixed(value: float, digits: int = 4) -> str:
    return "–" if value != value else f"{value:.{digits}f}".replace("-", "−")


def percent(share: float, digits: int = 1) -> str:
    return f"{fixed(100 * share, digits)}%" if share == share else "–"


def power_of_ten(value: float) -> str:
    """A tiny number to one digit, as a formula."""
    digit, exponent = f"{value:.0e}".split("e")
    return rf"${digit} \times 10^{{{int(exponent)}}}$"


def with_error(value: float, error: float, digits: int = 4) -> str:
    """With up to two more digits if the error would show as 0. The spaces do not break."""
    digits = next((d for d in range(digits, digits + 3) if round(error, d)), digits)
    return f"{fixed(value, digits)}\xa0±\xa0{fixed(error, digits)}" if value == value else "–"


def percent_with_error(share: float, error: float) -> str:
    return f"{with_error(100 * share, 100 * error, 1)}%" if share == share else "–"


def extremes(rows: pd.DataFrame, column: str, error: str) -> str:
    """The range of a simulated share, each end with its standard error."""
    if (rows := rows.dropna(subset=column)).empty:
        return "–"
    ends = dict.fromkeys((rows[column].idxmin(), rows[column].idxmax()))
    return " to ".join(percent_with_error(rows.at[i, column], rows.at[i, error]) for i in ends)


def table(
    caption: str,
    header: Sequence[str],
    rows: Sequence[Sequence[Any]],
    align: str,
    long: bool = False,
) -> Table:
    cells = [[c if isinstance(c, Cell | str | tuple) else f"{c:g}" for c in row] for row in rows]
    return Table(markup(caption), list(map(markup, header)), cells, align, long)


HELPERS = {"table": table, "extremes": extremes}
