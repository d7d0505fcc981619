"""An author's own words in a study or simulation: its keys `title`, `labels` and `math`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from lifecap.errors import LifecapError
from lifecap.reporting.document import Span, Text, concat, plain, spans

KEYS = ("title", "labels", "math", "columns")
_DOLLAR = re.compile(r"(?<!\\)\$")


@dataclass(frozen=True)
class Labels:
    entry: Mapping[str, Any]

    def typeset(self, text: str) -> Text:
        """With `math`, what stands between dollar signs is a formula, and \\$ is a dollar sign."""
        if not self.entry.get("math"):
            return text
        if len(parts := _DOLLAR.split(text)) % 2 == 0:
            raise LifecapError(f"{text!r} has an unpaired $. Write \\$ for a dollar sign.")
        return tuple(
            Span("math", part) if place % 2 else Span("text", part.replace(r"\$", "$"))
            for place, part in enumerate(parts)
        )

    def get(self, name: str) -> str | None:
        """The label of a name, as written. A Python file also goes by its bare name."""
        return self._given.get(_bare(name))

    def of(self, name: str, otherwise: Text | None = None) -> Text:
        if label := self.get(name):
            return self.typeset(label)
        return name if otherwise is None else otherwise

    def within(self, text: Text) -> Text:
        """With the label of each name that stands in it as a word, and not as part of a path."""
        if not self._given:
            return text
        names = "|".join(map(re.escape, sorted(self._given, key=len, reverse=True)))
        parts = re.split(rf"(?<![\w/.-])({names})(?![\w/(-]|\.\w)", plain(text))
        return concat(*(self.of(part) if place % 2 else part for place, part in enumerate(parts)))

    @property
    def _given(self) -> dict[str, str]:
        labels = self.entry.get("labels", {})
        return {_bare(str(name)): text for name, text in labels.items() if name != ""}

    def title(self, otherwise: str) -> Text:
        return self.typeset(self.entry["title"]) if "title" in self.entry else otherwise

    def check(self, names: Iterable[str] = ()) -> None:
        """Refuses a formula that HTML, LaTeX or a figure could not show. `names` are shown too."""
        for text in (self.entry.get("title", ""), *self.entry.get("labels", {}).values(), *names):
            for span in spans(self.typeset(text)):
                if span.kind == "math" and (cause := _fault(span.text)):
                    raise LifecapError(f"The formula in {text!r} cannot be typeset: {cause}")


def _bare(name: str) -> str:
    return PurePath(name).stem if name.endswith(".py") else name


def _fault(formula: str) -> str:
    """Matplotlib knows the fewest commands of the three, so it is the judge."""
    from matplotlib.mathtext import MathTextParser

    if not formula.strip():
        return "it is empty"
    if found := re.search(r"[^ -~]|(?<!\\)[%#&]", formula):
        return f"write {found[0]!r} as a LaTeX command"
    try:
        MathTextParser("path").parse(f"${formula}$")
    except ValueError as error:
        return re.sub(r"^\w+: |, found .*|\s*\(at char.*", "", str(error).strip().splitlines()[-1])
    return ""
