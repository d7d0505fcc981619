"""What all results share: a verdict in words, a table of facts, and a form for JSON."""

import html
import importlib
import math
from dataclasses import fields, is_dataclass
from os import PathLike
from typing import Any, ClassVar, Self

from lifecap.errors import LifecapError

Facts = list[tuple[str, str]]
# A title, column headings and rows.
Listing = tuple[str, list[str], list[list[str]]]


class Attachment:
    """Carries the data and fits behind a dataclass, for its plots. They are none of its fields."""

    _bases: tuple[Any, ...] = ()

    def resting_on(self, *bases: Any) -> Self:
        object.__setattr__(self, "_bases", bases)
        return self

    @property
    def bases(self) -> tuple[Any, ...]:
        return self._bases


class Result(Attachment):
    """The base of result dataclasses. It prints as text, and as HTML in a notebook."""

    warnings: tuple[str, ...]
    # For the report: its title, and how to read the answer.
    title: ClassVar[str] = "Life-test result"
    explanation: ClassVar[str] = ""

    def headline(self, unit: str = "") -> str:
        """The answer in plain words. `unit` names the unit of time."""
        raise NotImplementedError

    def facts(self) -> Facts:
        raise NotImplementedError

    def listings(self) -> list[Listing]:
        return []

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as JSON can hold them."""
        return plain(self)

    def records(self) -> list[dict[str, Any]]:
        """The rows of the result's table, if it holds one."""
        return []

    # These three load what they need by name: it lies in a later layer, or is optional.

    def to_frame(self) -> Any:
        """The result's table as a pandas DataFrame; without a table, its numbers as one row."""
        try:
            pandas = importlib.import_module("pandas")
        except ImportError:
            raise LifecapError("to_frame needs pandas. Install it, or use to_dict.") from None
        scalars = {k: v for k, v in self.to_dict().items() if not isinstance(v, list)}
        return pandas.json_normalize(self.records() or [scalars])

    def plot(self, ax: Any = None, *, unit: str = "") -> Any:
        """Draw the main plot of the report on matplotlib axes, or on new ones, and return those."""
        return importlib.import_module("lifecap.reporting.sheets").plot(self, ax, unit)

    def report(self, path: str | PathLike[str], *, unit: str = "", title: str = "") -> None:
        """Write one self-contained file: LaTeX if the name ends in .tex, else HTML."""
        reports = importlib.import_module("lifecap.reporting.user_report")
        reports.write_report(self, path, unit=unit, title=title)

    def to_text(self, unit: str = "") -> str:
        facts = self.facts()
        width = max((len(label) for label, _ in facts), default=0)
        parts = [self.headline(unit), "\n".join(f"{k:<{width}}  {v}" for k, v in facts)]
        for title, header, rows in self.listings():
            widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
            lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows))
            parts.append("\n  ".join([title, *lines]))
        parts.append("\n".join(f"Warning: {warning}" for warning in self.warnings))
        return "\n\n".join(filter(None, parts))

    def __str__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        def row(cells: Any, tag: str = "td") -> str:
            opening = f'<{tag} style="text-align:left">'
            return "<tr>" + "".join(f"{opening}{html.escape(c)}</{tag}>" for c in cells) + "</tr>"

        parts = [f"<p><strong>{html.escape(self.headline())}</strong></p>"]
        parts.append(f"<table>{''.join(map(row, self.facts()))}</table>")
        for title, header, rows in self.listings():
            body = row(header, "th") + "".join(map(row, rows))
            parts.append(f"<p>{html.escape(title)}</p><table>{body}</table>")
        parts += [f"<p><em>Warning:</em> {html.escape(warning)}</p>" for warning in self.warnings]
        return "\n".join(parts)


def values_of(record: Any) -> dict[str, Any]:
    """A dataclass's fields by name. Unlike `asdict`, it leaves what they hold as it is."""
    return {field.name: getattr(record, field.name) for field in fields(record)}


def plain(value: Any) -> Any:
    if is_dataclass(value):
        return plain(values_of(value))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    # A parameter can be too large for a double. The result's warnings say so.
    return None if isinstance(value, float) and not math.isfinite(value) else value
