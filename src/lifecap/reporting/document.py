"""A report as a list of blocks, from which both the HTML and the LaTeX are made.

Strings in blocks are always plain text. Only `markup` makes formulas and emphasis, and it is
applied to the project's own prose alone. An author's formulas are made spans only on request.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Span:
    kind: Literal["text", "math", "strong", "code"]
    text: str


Text = str | tuple[Span, ...]

_INLINE = re.compile(r"\$(?P<math>[^$]+)\$|\*\*(?P<strong>.+?)\*\*|`(?P<code>[^`]+)`")


def markup(source: str) -> tuple[Span, ...]:
    """Parse $formulas$, **emphasis** and `code`."""
    spans, position = [], 0
    for match in _INLINE.finditer(source):
        spans.append(Span("text", source[position : match.start()]))
        spans.append(Span(match.lastgroup, match[match.lastgroup]))  # type: ignore[arg-type, index]
        position = match.end()
    return (*spans, Span("text", source[position:]))


def spans(text: Text) -> tuple[Span, ...]:
    return (Span("text", text),) if isinstance(text, str) else text


def concat(*texts: Text) -> tuple[Span, ...]:
    return tuple(span for text in texts for span in spans(text))


def plain(text: Text) -> str:
    return "".join(span.text for span in spans(text))


@dataclass(frozen=True)
class Heading:
    text: Text
    level: int = 1
    kind = "heading"


@dataclass(frozen=True)
class Paragraph:
    """`tone` sets it off as a verdict ("met", "missed", "neutral") or a "warning"."""

    text: Text
    tone: str = ""
    kind = "paragraph"


@dataclass(frozen=True)
class Formula:
    source: str
    kind = "formula"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    kind = "bullets"


@dataclass(frozen=True)
class Cell:
    """`mark` is "differs" or "explained". `below` is a second, smaller line."""

    text: Text
    mark: str = ""
    below: str = ""


def as_cell(cell: Text | Cell) -> Cell:
    return cell if isinstance(cell, Cell) else Cell(cell)


@dataclass(frozen=True)
class Table:
    """`align` has a letter for each column: l, r, or p for text that wraps.

    A row of one cell spans the table, and heads the rows below it. A `note` follows the caption.
    A `long` table is folded in HTML and moves to the appendix in LaTeX.
    """

    caption: Text
    header: Sequence[Text]
    rows: Sequence[Sequence[Text | Cell]]
    align: str
    long: bool = False
    note: Text = ""
    kind = "table"

    def is_heading(self, row: Sequence[Text | Cell]) -> bool:
        return len(row) == 1 < len(self.align)


@dataclass(frozen=True)
class Picture:
    """LaTeX finds the figure at `pdf_path`, or unpacks `pdf` from its own source.

    `page` is its page in that file. `figure` is Matplotlib's, if it is still at hand.
    """

    caption: Text
    svg: bytes
    pdf: bytes = b""
    pdf_path: str = ""
    page: int = 1
    figure: Any = field(default=None, compare=False, repr=False)
    kind = "picture"


Block = Heading | Paragraph | Formula | Bullets | Table | Picture


@dataclass(frozen=True)
class Document:
    """In print, the contents follow the first `opening_chapters` chapters."""

    title: Text
    subtitle: str
    blocks: list[Block] = field(default_factory=list)
    has_contents: bool = False
    opening_chapters: int = 0
