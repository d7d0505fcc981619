"""What every result can do: print itself, plot itself, and write its report."""

import html
import importlib
from copy import copy
from os import PathLike
from typing import TYPE_CHECKING, Any, ClassVar, Self

from lifecap.errors import LifecapError
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results.record import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class Result(Record):
    """The base of the public result classes. It prints as text, and as HTML in a notebook."""

    warnings: tuple[str, ...]
    # For the report: its title, and how to read the answer.
    title: ClassVar[str] = "Life-test result"
    explanation: ClassVar[str] = ""

    _unit = ""

    def __init_subclass__(cls) -> None:
        # The attributes are documented where they are declared.
        cls.__doc__ = cls.__doc__ or cls.__bases__[0].__doc__

    def headline(self, unit: str = "") -> str:
        """The answer in plain words. `unit` names the unit of time."""
        raise NotImplementedError

    def facts(self) -> Facts:
        """The lines below the headline, as pairs of a label and a text."""
        raise NotImplementedError

    def listings(self) -> list[Listing]:
        """Further tables, each as its title, its headings and its rows."""
        return []

    def in_unit(self, unit: str) -> Self:
        """A copy whose `facts` and `listings` name this unit of time."""
        other = copy(self)
        vars(other)["_unit"] = unit
        # An analysis of files holds the answer itself.
        if inner := getattr(self, "result", None):
            vars(other)["result"] = inner.in_unit(unit)
        return other

    def to_frame(self) -> "DataFrame":
        """The result's table as a pandas DataFrame; without a table, its numbers as one row."""
        try:
            pandas = importlib.import_module("pandas")
        except ImportError:
            raise LifecapError("to_frame needs pandas. Install it, or use to_dict.") from None
        scalars = {k: v for k, v in self.to_dict().items() if not isinstance(v, list)}
        return pandas.json_normalize(self.records() or [scalars])

    def plot(self, ax: "Axes | None" = None, *, unit: str = "") -> "Axes":
        """Draw the main plot of the report on matplotlib axes, or on new ones, and return those."""
        from lifecap.reporting.sheets import plot

        return plot(self, ax, unit)

    def report(self, path: str | PathLike[str], *, unit: str = "", title: str = "") -> None:
        """Write one self-contained file: LaTeX if the name ends in .tex, else HTML."""
        from lifecap.reporting.user_report import write_report

        write_report(self.in_unit(unit), path, unit=unit, title=title)

    def to_text(self, unit: str = "") -> str:
        """The whole answer, as the command prints it."""
        shown = self.in_unit(unit)
        facts = shown.facts()
        width = max((len(label) for label, _ in facts), default=0)
        parts = [self.headline(unit), "\n".join(f"{k:<{width}}  {v}" for k, v in facts)]
        for title, header, rows in shown.listings():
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
