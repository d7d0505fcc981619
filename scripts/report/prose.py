"""Turns a chapter's Jinja template into blocks.

The templates use a little Markdown: # headings, - bullets, $$ formulas, and what `markup` reads.
`show(block)` places a table or picture, whose content never passes through that markup.
"""

import re
from pathlib import Path
from typing import Any

import jinja2

from lifecap.reporting.document import Block, Bullets, Formula, Heading, Paragraph, markup

_PLACED = "\0"


def chapter(template: Path, **context: Any) -> list[Block]:
    placed: list[Block] = []

    def show(block: Block) -> str:
        placed.append(block)
        return f"\n\n{_PLACED}{len(placed) - 1}\n\n"

    environment = jinja2.Environment(undefined=jinja2.StrictUndefined, lstrip_blocks=True)
    environment.filters |= {"count_of": "{:,.0f}".format, "fixed": fixed, "percent": percent}
    environment.globals |= {
        "show": show,
        "with_error": with_error,
        "percent_with_error": percent_with_error,
    }
    text = environment.from_string(template.read_text(encoding="utf-8")).render(context)
    blocks: list[Block] = []
    for part in filter(None, map(str.strip, re.split(r"\n\s*\n", text))):
        block = placed[int(part[1:])] if part.startswith(_PLACED) else _parse(part)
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
    return f"{fixed(100 * share, digits)}%"


def with_error(value: float, error: float, digits: int = 4) -> str:
    """With up to two more digits if the error would show as 0. The spaces do not break."""
    digits = next((d for d in range(digits, digits + 3) if round(error, d)), digits)
    return f"{fixed(value, digits)}\xa0±\xa0{fixed(error, digits)}" if value == value else "–"


def percent_with_error(share: float, error: float) -> str:
    return f"{with_error(100 * share, 100 * error, 1)}%" if share == share else "–"
