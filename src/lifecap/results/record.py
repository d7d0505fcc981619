"""What all results share: warnings with their codes, a verdict, and a form for JSON."""

import math
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, Self

from lifecap.notices import Notice

MET, NOT_SHOWN, MISSED = "met", "not shown", "missed"


class Attached:
    """Carries the data and fits behind a dataclass, for its plots. They are none of its fields."""

    attached: tuple[Any, ...] = ()

    def attach(self, *things: Any) -> Self:
        object.__setattr__(self, "attached", things)
        return self

    def changed(self: Any, **values: Any) -> Any:
        """A copy with other values, and the same attachments."""
        return replace(self, **values).attach(*self.attached)


@dataclass(frozen=True)
class Record(Attached):
    """Each kind has `warnings` in words. `notices` holds the same as codes and numbers."""

    notices: tuple[Notice, ...] = field(default=(), kw_only=True, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as JSON can hold them."""
        return plain(self)

    def records(self) -> list[dict[str, Any]]:
        """The rows of the result's table, if it holds one."""
        return []


def verdict_of_test(p_value: float, level: float, upper_bound: float | None, target: float) -> str:
    if p_value < 1 - level:
        return MET
    return MISSED if upper_bound is not None and upper_bound < target else NOT_SHOWN


def verdict_of_bounds(lower: float, upper: float | None, target: float | None) -> str | None:
    if target is None:
        return None
    # A counted bound can be the end of the data, which has been through a logarithm.
    if lower > target - 1e-12 * abs(target):
        return MET
    return MISSED if upper is not None and upper < target else NOT_SHOWN


def values_of(record: Any) -> dict[str, Any]:
    """A dataclass's fields by name. Unlike `asdict`, it leaves what they hold as it is."""
    return {each.name: getattr(record, each.name) for each in fields(record)}


def plain(value: Any) -> Any:
    if is_dataclass(value):
        return plain(values_of(value))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    # A parameter can be too large for a double. The result's warnings say so.
    return None if isinstance(value, float) and not math.isfinite(value) else value
