"""What a look at a workbook's own markup adds to the values that a library reads from it."""

import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from lifecap.files import source
from lifecap.files.source import Appearance, FileError

# The library lays a sheet out as a full grid, at 32 bytes a cell, whether filled or not.
MAX_CELLS = 20_000_000
Place = tuple[int, int]
Attributes = dict[str, str]


@dataclass
class Survey:
    """Places are (line, column). The size reaches to the last cell with a value."""

    appearance: Appearance = field(default_factory=Appearance)
    lines: int = 0
    columns: int = 0
    # The number format of each cell whose format adds text.
    formats: dict[Place, str] = field(default_factory=dict)
    # Text to take in place of the library's value, such as an error that it drops.
    replaced: dict[Place, str] = field(default_factory=dict)
    # Formulas that should give a number, so that an empty value is a missing one.
    formulas: set[Place] = field(default_factory=set)

    def check_size(self) -> None:
        source.check_size(self.lines, self.columns)
        check_cells(self.lines * self.columns)


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise FileError(
            f"the workbook spans more than {MAX_CELLS:,} cells; delete any stray cells far from "
            "the table, read one --sheet, or save the data as CSV"
        )


def walk(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream an XML file to the handlers. Tags keep the prefix of their namespace."""

    def refuse(*_: object) -> None:
        raise ValueError("its XML declares a document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text, refuse
    with archive.open(member) as file:
        while piece := file.read(1 << 20):
            parser.Parse(piece)
    parser.Parse(b"", True)


def local(name: str) -> str:
    return name.rpartition(":")[2]


_TOKENS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[-+]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[([<>=]{1,2})\s*(-?[\d.]+)\]")


def shows_date(code: str) -> bool:
    """Whether a format has a day or a year, outside its colours and its quoted text."""
    return bool({"y", "d"} & set(_TOKENS.findall(code[:255].casefold())))


def adds_text(code: str) -> bool:
    """Whether a number format shows more than a number or a date."""
    tokens = _TOKENS.findall(code[:255])
    if any(token.casefold() in ("y", "d", "h", "s", "m", "[h]", "[hh]") for token in tokens):
        return bool(re.search(r'[+*>]"?$', code))
    return any(any(shown_with(code, value)[::2]) for value in (1.0, 0.0)) or bool(
        _CONDITION.search(code)
    )


def shown_with(code: str, value: float) -> tuple[str, bool, str]:
    """The text before a number, whether its digits are shown, and the text after it."""
    sections: list[list[str]] = [[]]
    for token in _TOKENS.findall(code[:255]):
        sections.append([]) if token == ";" else sections[-1].append(token)
    conditions = [_CONDITION.search("".join(section)) for section in sections]
    if any(conditions):
        holds = [not c or _holds(value, c[1], float(c[2])) for c in conditions]
        chosen = sections[holds.index(True)] if True in holds else ["0"]
    else:
        chosen = sections[2 if value == 0 and len(sections) > 2 else 0]
    texts, has_digits = ["", ""], False
    for token in chosen:
        if token in "0#?@" or token.casefold() == "general":
            texts[1], has_digits = "", True
        elif token[0] in '"\\':
            texts[has_digits] += token[1:].removesuffix('"')
        elif len(token) == 1 and token not in ".,%/$€£":
            texts[has_digits] += token
    return texts[0].strip(), has_digits, texts[1].strip()


def _holds(value: float, relation: str, bound: float) -> bool:
    return ("<" if value < bound else ">" if value > bound else "=") in relation
