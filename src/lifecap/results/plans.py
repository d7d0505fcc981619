"""The results of planning a test."""

from dataclasses import dataclass

from lifecap.results.record import Record


@dataclass(frozen=True)
class Assumed:
    """Planning values as a result records them."""

    family: str
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    limit: float | None
    true_index: float | None


@dataclass(frozen=True)
class Variation:
    """How the plan does if a planning value is off."""

    change: str
    value: float
    mc_se: float
    failed_replications: int


@dataclass(frozen=True)
class Alternative:
    """Another plan of about the same power, by the search's approximation."""

    plan: str
    cost: float
    expected_duration: float
    chosen: bool


@dataclass(frozen=True)
class Plan(Record):
    """`replications` is 0 when the outcome is exact. Failed ones count against the plan."""

    mc_se: float
    replications: int
    failed_replications: int
    proven_best: bool
    confidence_level: float
    planning_values: tuple[Assumed, ...]
    sensitivity: tuple[Variation, ...]
    trade_off: tuple[Alternative, ...]
    seed: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class PowerPlan(Plan):
    power: float
    wanted_power: float
    target: float


@dataclass(frozen=True)
class FailuresPlan(PowerPlan):
    """`units` is None when any number of units, from `failures` up, will do."""

    failures: int
    units: int | None


@dataclass(frozen=True)
class InspectionPlan(PowerPlan):
    """`units` of each component are tested. `removal` is the share withdrawn at an inspection."""

    units: int
    inspections: int
    times: tuple[float, ...]
    removal: float
    expected_failures: tuple[float, ...]
    cost: float
    expected_duration: float


@dataclass(frozen=True)
class ProgressivePlan(PowerPlan):
    """`removed[i]` groups are withdrawn at the i-th failure; `scheme` is the same in short."""

    groups: int
    group_size: int
    units: int
    failures: int
    removed: tuple[int, ...]
    scheme: str
    cost: float
    expected_duration: float


@dataclass(frozen=True)
class StrengthPlan(Plan):
    """`width` is the mean width of the default interval, over the tests that have a fit."""

    strength_units: int
    stress_units: int
    strength_failures: int
    stress_failures: int
    width: float
    wanted_width: float
    reliability: float
    cost: float
