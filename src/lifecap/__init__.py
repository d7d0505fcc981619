"""Lifetime performance and stress-strength reliability from censored life tests.

The public names load on first use. That keeps start-up quick, and keeps a workflow rule from
depending on code that it never runs.
"""

import importlib
from typing import TYPE_CHECKING, Any

from lifecap.version import __version__ as __version__

_MODULES = {
    "answers.estimate": ["estimate"],
    "answers.fit": ["fit", "rank_families"],
    "answers.forecast": ["forecast"],
    "answers.index": ["overall_index", "performance_index"],
    "answers.life": ["life_percentile", "mean_life"],
    "answers.lots": ["compare_lots"],
    "answers.strength": ["stress_strength"],
    "errors": ["DataError", "FitError", "LifecapError", "LifecapWarning", "PlanError"],
    "families.custom": ["family_from_cumulative_hazard", "family_from_scipy"],
    "families.registry": ["all_families", "get_family"],
    "files.reader": ["example_path", "read_sample"],
    "planning.demonstration": ["plan_demonstration"],
    "planning.failures": ["plan_failures"],
    "planning.inspections": ["plan_inspections"],
    "planning.progressive": ["plan_progressive"],
    "planning.search": ["Costs"],
    "planning.strength": ["plan_stress_strength"],
    "planning.values": ["PlanningValues"],
    "reporting.wording.estimate": ["EstimateResult"],
    "reporting.wording.fits": ["AcceleratedFit", "FitResult", "Ranking"],
    "reporting.wording.forecast": ["ForecastResult"],
    "reporting.wording.groups": ["Acceleration", "LotsResult"],
    "reporting.wording.index": ["IndexResult", "OverallResult"],
    "reporting.wording.life": ["LifeResult"],
    "reporting.wording.strength": ["StrengthResult"],
    "samples.groups": ["FailureModeSample", "GroupedSample"],
    "samples.layouts": [
        "CompleteSample",
        "InspectionSample",
        "IntervalSample",
        "ProgressiveSample",
        "RightCensoredSample",
    ],
    "tracking.installation": ["workflow_path"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}
__all__ = list(_HOMES)

# The same names again, for editors and type checkers. A test keeps the two lists alike.
if TYPE_CHECKING:
    from lifecap.answers.estimate import estimate as estimate
    from lifecap.answers.fit import fit as fit
    from lifecap.answers.fit import rank_families as rank_families
    from lifecap.answers.forecast import forecast as forecast
    from lifecap.answers.index import overall_index as overall_index
    from lifecap.answers.index import performance_index as performance_index
    from lifecap.answers.life import life_percentile as life_percentile
    from lifecap.answers.life import mean_life as mean_life
    from lifecap.answers.lots import compare_lots as compare_lots
    from lifecap.answers.strength import stress_strength as stress_strength
    from lifecap.errors import DataError as DataError
    from lifecap.errors import FitError as FitError
    from lifecap.errors import LifecapError as LifecapError
    from lifecap.errors import LifecapWarning as LifecapWarning
    from lifecap.errors import PlanError as PlanError
    from lifecap.families.custom import (
        family_from_cumulative_hazard as family_from_cumulative_hazard,
    )
    from lifecap.families.custom import family_from_scipy as family_from_scipy
    from lifecap.families.registry import all_families as all_families
    from lifecap.families.registry import get_family as get_family
    from lifecap.files.reader import example_path as example_path
    from lifecap.files.reader import read_sample as read_sample
    from lifecap.planning.demonstration import plan_demonstration as plan_demonstration
    from lifecap.planning.failures import plan_failures as plan_failures
    from lifecap.planning.inspections import plan_inspections as plan_inspections
    from lifecap.planning.progressive import plan_progressive as plan_progressive
    from lifecap.planning.search import Costs as Costs
    from lifecap.planning.strength import plan_stress_strength as plan_stress_strength
    from lifecap.planning.values import PlanningValues as PlanningValues
    from lifecap.reporting.wording.estimate import EstimateResult as EstimateResult
    from lifecap.reporting.wording.fits import AcceleratedFit as AcceleratedFit
    from lifecap.reporting.wording.fits import FitResult as FitResult
    from lifecap.reporting.wording.fits import Ranking as Ranking
    from lifecap.reporting.wording.forecast import ForecastResult as ForecastResult
    from lifecap.reporting.wording.groups import Acceleration as Acceleration
    from lifecap.reporting.wording.groups import LotsResult as LotsResult
    from lifecap.reporting.wording.index import IndexResult as IndexResult
    from lifecap.reporting.wording.index import OverallResult as OverallResult
    from lifecap.reporting.wording.life import LifeResult as LifeResult
    from lifecap.reporting.wording.strength import StrengthResult as StrengthResult
    from lifecap.samples.groups import FailureModeSample as FailureModeSample
    from lifecap.samples.groups import GroupedSample as GroupedSample
    from lifecap.samples.layouts import CompleteSample as CompleteSample
    from lifecap.samples.layouts import InspectionSample as InspectionSample
    from lifecap.samples.layouts import IntervalSample as IntervalSample
    from lifecap.samples.layouts import ProgressiveSample as ProgressiveSample
    from lifecap.samples.layouts import RightCensoredSample as RightCensoredSample
    from lifecap.tracking.installation import workflow_path as workflow_path


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
