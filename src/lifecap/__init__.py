"""Lifetime performance and stress-strength reliability from censored life tests.

The public names load on first use. That keeps start-up quick, and keeps a workflow rule from
depending on code that it never runs.
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

_MODULES = {
    "errors": ["DataError", "FitError", "LifecapError", "LifecapWarning", "PlanError"],
    "families.registry": ["all_families", "get_family"],
    "files.reader": ["example_path", "read_sample"],
    "inference.components": ["overall_index"],
    "inference.fitting": ["fit"],
    "inference.index": ["performance_index"],
    "inference.ranking": ["rank_families"],
    "inference.strength": ["stress_strength"],
    "planning.failures": ["plan_failures"],
    "planning.inspections": ["plan_inspections"],
    "planning.progressive": ["plan_progressive"],
    "planning.search": ["Costs"],
    "planning.strength": ["plan_stress_strength"],
    "planning.values": ["PlanningValues"],
    "samples.layouts": [
        "CompleteSample",
        "InspectionSample",
        "IntervalSample",
        "ProgressiveSample",
        "RightCensoredSample",
    ],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}
__all__ = list(_HOMES)

if TYPE_CHECKING:
    from lifecap.errors import *  # noqa: F403
    from lifecap.families.registry import *  # noqa: F403
    from lifecap.files.reader import *  # noqa: F403
    from lifecap.inference.components import *  # noqa: F403
    from lifecap.inference.fitting import *  # noqa: F403
    from lifecap.inference.index import *  # noqa: F403
    from lifecap.inference.ranking import *  # noqa: F403
    from lifecap.inference.strength import *  # noqa: F403
    from lifecap.planning.failures import *  # noqa: F403
    from lifecap.planning.inspections import *  # noqa: F403
    from lifecap.planning.progressive import *  # noqa: F403
    from lifecap.planning.search import *  # noqa: F403
    from lifecap.planning.strength import *  # noqa: F403
    from lifecap.planning.values import *  # noqa: F403
    from lifecap.samples.layouts import *  # noqa: F403


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
