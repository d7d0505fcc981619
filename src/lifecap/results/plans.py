"""The results of planning a test."""

from dataclasses import dataclass, field

from lifecap.results.record import Record


@dataclass(frozen=True)
class Assumed:
    """Planning values as a result records them."""

    family: str | None
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    limit: float | None
    true_index: float | None


@dataclass(frozen=True)
class PassFail:
    """`units` run for `duration`, in groups that share a position, and `allowed` may fail."""

    units: int
    duration: float
    allowed: int
    group_size: int = 1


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
    """`replications` is 0 when the outcome is exact. Failed ones count against the plan.

    `command` analyses the planned test, with FILE for its data.
    """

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
    command: str


@dataclass(frozen=True, kw_only=True)
class DemonstrationPlan(Plan):
    """The test is passed if at most `failures_allowed` of the `units` fail within `duration`.

    With a `total_time`, failed units are replaced and only that total matters. `yield_at_end` is
    the target carried to the end of the test by what the plan `assumes`. `sensitivity` holds
    chances to pass, and `wrong_shape` the confidence that a pass gives under another shape.
    """

    units: int
    duration: float
    failures_allowed: int
    total_time: float | None = None
    limit: float | None = None
    target_yield: float | None = None
    target_mean: float | None = None
    true_yield: float | None = None
    true_mean: float | None = None
    power: float | None = None
    wanted_power: float | None = None
    assumes: str | None = None
    yield_at_end: float | None = None
    wrong_shape: tuple[Variation, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PowerPlan(Plan):
    """`power` is that of `command`, and `power_without_family` that with no family named.

    If a demonstration was the best test, `failures_allowed` is set, and a count of `failures` is
    the one at which it has failed. For one product and a given limit, `demonstration` is its plan.
    """

    power: float
    wanted_power: float
    target: float
    target_yield: float
    asked_as_index: bool
    power_without_family: float | None
    power_without_family_mc_se: float = 0.0
    failures_allowed: int | None = None
    demonstration: DemonstrationPlan | None = None


@dataclass(frozen=True)
class FailuresPlan(PowerPlan):
    """`units` is None when any number of units, from `failures` up, will do.

    `stand_ins` are the parameters that were not guessed, as `power_without_family` takes them.
    """

    failures: int
    units: int | None
    stand_ins: dict[str, float] = field(default_factory=dict)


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
