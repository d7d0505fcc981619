"""What there is to say about an answer, as codes and numbers. `reporting.wording` has the words."""

from dataclasses import dataclass, field, replace
from typing import Any


@dataclass(frozen=True)
class Notice:
    """A warning, an assumption or the description of a method.

    `subject` names the part of the answer that it is about, such as "Component 2".
    """

    code: str
    values: dict[str, Any] = field(default_factory=dict)
    subject: str = ""

    def about(self, subject: str) -> "Notice":
        return replace(self, subject=": ".join(filter(None, (subject, self.subject))))


def notice(code: str, **values: Any) -> Notice:
    return Notice(code, values)
