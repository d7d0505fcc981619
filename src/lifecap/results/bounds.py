"""The results that bound a target: an index, a life, or the reliability under stress."""

from dataclasses import dataclass, field
from typing import Any, Self

from lifecap.models.counting import MODEL_FREE
from lifecap.results.fits import Fit
from lifecap.results.groups import Acceleration
from lifecap.results.record import Attached, Record, plain
from lifecap.samples.sample import SampleSummary


@dataclass(frozen=True)
class Alternative:
    """The answer of one of the families that the data allow. The share is the yield, or δ."""

    families: tuple[str, ...]
    estimate: float
    lower_bound: float
    share_lower_bound: float | None
    verdict: str | None


@dataclass(frozen=True)
class MethodAnswer:
    """One method on the target, or on a `parameter`. Without an answer, `note` says why.

    The bounds are one-sided, and `interval` is two-sided, each at the result's level. `coverage`
    says what is known of how often they hold. `mc_se` is their Monte Carlo error. `priors` states
    those of a Bayes method.
    """

    method: str
    label: str
    parameter: str | None = None
    estimate: float | None = None
    standard_error: float | None = None
    lower_bound: float | None = None
    upper_bound: float | None = None
    interval: tuple[float | None, float | None] | None = None
    mc_se: float = 0.0
    coverage: str = ""
    description: str = ""
    priors: str = ""
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Bounded(Record):
    """What a bound rests on, and any doubt about that.

    Attributes
    ----------
    assumes
        What the lower bound rests on, in words. None if failures were only counted.
    with_families
        With no family named, the answer of the plausible families.
    alternatives, bound_set_by
        Each family's own answer, and the one that gives the bound.
    family_in_doubt, doubts, without_family
        Whether the data speak against the families, why, and the answer with none named. The
        verdict is still that of the families, so a program should check this first.
    is_credible
        Whether the bounds are Bayesian.
    methods, parameter_methods
        The answer of each of several methods, for the target and for the parameters.
    """

    bound_set_by: str | None = None
    alternatives: tuple[Alternative, ...] = ()
    family_in_doubt: bool = False
    doubts: tuple[str, ...] = ()
    without_family: Self | None = None
    assumes: str | None = None
    with_families: Self | None = None
    is_credible: bool = False
    methods: tuple[MethodAnswer, ...] = ()
    parameter_methods: tuple[MethodAnswer, ...] = ()

    @property
    def verdict_changes(self) -> bool:
        """Whether the families that have a say disagree on the verdict."""
        return len({alternative.verdict for alternative in self.alternatives}) > 1

    @property
    def is_in_doubt(self) -> bool:
        """Whether the data speak against anything that the bound assumes."""
        return self.family_in_doubt

    @property
    def is_counted(self) -> bool:
        """Whether the bound comes from counting failures."""
        return self.bound_set_by == MODEL_FREE

    def records(self) -> list[dict[str, Any]]:
        rows = plain([*self.methods, *self.parameter_methods])
        for row in rows:
            row["interval_lower"], row["interval_upper"] = row.pop("interval") or (None, None)
        return rows or self._own_records() or plain(self.alternatives)

    def _own_records(self) -> list[dict[str, Any]]:
        return []


@dataclass(frozen=True)
class ModeAnswer:
    """The answer if this cause acted alone, and the product's if it were removed.

    `share` is the cause's part of the product's cumulative hazard at the time in question.
    """

    cause: str
    failures: int
    share: float | None
    family: str | None
    parameters: dict[str, float]
    estimate: float
    lower_bound: float
    upper_bound: float | None
    estimate_without: float | None
    lower_bound_without: float | None


@dataclass(frozen=True, kw_only=True)
class OfOneLife(Bounded):
    """`modes` has one answer for each cause of failure, and `acceleration` the stress laws."""

    modes: tuple[ModeAnswer, ...] = ()
    main_mode: str | None = None
    acceleration: Acceleration | None = None
    age: float | None = None

    @property
    def is_in_doubt(self) -> bool:
        return self.family_in_doubt or bool(self.acceleration and self.acceleration.is_in_doubt)

    def _own_records(self) -> list[dict[str, Any]]:
        return plain(self.modes)


@dataclass(frozen=True)
class IndexBounds(Bounded):
    """What the index of one sample and that of a product share."""

    estimate: float
    lower_bound: float
    upper_bound: float | None
    yield_estimate: float
    yield_lower_bound: float
    yield_upper_bound: float | None
    target: float | None
    target_yield: float | None
    p_value: float | None
    verdict: str | None
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    warnings: tuple[str, ...]
    model_free_yield_lower_bound: float | None = field(default=None, kw_only=True)
    model_free_note: str = field(default="", kw_only=True)
    data_end: float | None = field(default=None, kw_only=True)
    is_asked_as_yield: bool = field(default=False, kw_only=True)

    @property
    def is_out_of_sight(self) -> bool:
        """Whether failures were counted, and no unit was watched up to the limit."""
        return self.is_counted and self.model_free_yield_lower_bound is None


@dataclass(frozen=True)
class BayesTest:
    """Yi and Wijekularathna's test: the target is met if `support` exceeds `needed`."""

    losses: tuple[float, float]
    support: float
    needed: float
    mc_se: float


@dataclass(frozen=True)
class Index(IndexBounds, OfOneLife):
    """The lifetime performance index of one sample, from `performance_index`.

    Attributes
    ----------
    estimate, lower_bound, upper_bound
        The index 1 + ln(yield), with one-sided bounds at `confidence_level`.
    yield_estimate, yield_lower_bound, yield_upper_bound
        The same as shares of the units that outlive `limit`.
    target, target_yield, p_value, verdict
        The p-value tests "the index is at most the target". It is below 1 − `confidence_level`
        exactly when the lower bound exceeds the target, except in the published test for
        inspections. The verdict is "met", "not shown" or "missed".
    method, method_description, mc_se, seed
        How the bounds were found, and the Monte Carlo error of the lower one.
    warnings, notices
        Reasons for care, the gravest first: in words, and as codes with their numbers.
    family, parameters, fixed
        The named family, or the one that fits best. `parameters` is empty without an estimate.
    sample, data_end
        A summary of the data, and the last time at which a unit was seen.
    model_free_yield_lower_bound, model_free_note
        The bound that assumes nothing, or why there is none.
    moment_index, quantile_index, quantile_index_lower_bound
        (mean − limit)/standard deviation, and (median − limit)/interquartile range.
    bayes_test
        With `losses`, the posterior support for the target and the support that is needed.
    age
        If given, the answer is for the units that have reached it, and times count from there.
    methods, parameter_methods
        With several methods, each one's `estimate`, `standard_error`, `lower_bound`, `upper_bound`
        and two-sided `interval`: for the target, and for each `parameter`.
    is_asked_as_yield
        Whether the target was given as a yield. The text then leaves out the index.
    modes, main_mode, acceleration
        Each cause's answer and the dominant cause; the stress laws.
    assumes, with_families, alternatives, bound_set_by, is_credible
        What the bound rests on; with no family named, the answer of the plausible ones; each
        family's own answer, and the one that gives the bound; whether the bounds are Bayesian.
    family_in_doubt, doubts, without_family
        Whether the data speak against the family, why, and the answer without it.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> result = lifecap.performance_index(pumps, "weibull", limit=500)
    >>> result.assumes, round(result.yield_lower_bound, 2)
    ('the life is Weibull', 0.91)
    """

    limit: float
    moment_index: float | None
    family: str | None
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    sample: SampleSummary
    quantile_index: float | None = field(default=None, kw_only=True)
    quantile_index_lower_bound: float | None = field(default=None, kw_only=True)
    bayes_test: BayesTest | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class EveryComponentTest:
    """Does every component reach an equal share of the target? Each is tested at `level`."""

    component_target: float
    level: float
    p_value: float
    verdict: str


@dataclass(frozen=True)
class Overall(IndexBounds):
    """The overall index of a product of independent components, from `overall_index`.

    The bounds, the test and what they rest on have the same attributes as in `IndexResult`. That
    direct test asks whether the product as a whole meets the target.

    Attributes
    ----------
    every_component
        The intersection-union test, in which a good component cannot make up for a weak one.
    components
        Each component's own `IndexResult`, against an equal share of the target.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> result = lifecap.overall_index([pumps, pumps], "weibull", limit=[300, 500])
    >>> [round(part.yield_estimate, 2) for part in result.components]
    [0.99, 0.97]
    """

    every_component: EveryComponentTest | None
    components: tuple[Index, ...]

    def _own_records(self) -> list[dict[str, Any]]:
        keys = ("family", "limit", "estimate", "lower_bound", "yield_lower_bound", "verdict")
        return [{key: getattr(part, key) for key in keys} for part in self.components]


@dataclass(frozen=True)
class LifeAnswer:
    """One row of a table of lives. `percent` is None for the mean."""

    percent: float | None
    estimate: float | None
    lower_bound: float
    upper_bound: float | None
    verdict: str | None
    mc_se: float
    assumes: str | None


@dataclass(frozen=True)
class Life(OfOneLife):
    """A percentile of the life or its mean, from `life_percentile` or `mean_life`.

    The method, the family and what the bounds rest on have the same attributes as in `IndexResult`.

    Attributes
    ----------
    percent
        The share of the units that fail by this time. None for the mean.
    estimate, lower_bound, upper_bound
        The time, with one-sided bounds at `confidence_level`. A lower bound of 0 means that the
        data show nothing. What is not finite is None, and `note` says why.
    target, verdict
        The time to exceed, and "met", "not shown" or "missed".
    percentiles, mean
        Each percentile that was asked for, and the mean if it was asked for beside them.
    failure_rate, failure_rate_upper_bound
        With the mean of the exponential family: failures per unit of time.
    data_end, far_beyond
        The last time at which a unit was seen, and that from which times are put in words.

    Examples
    --------
    >>> import lifecap
    >>> pumps = lifecap.read_sample(lifecap.example_path("pumps.csv"))
    >>> result = lifecap.life_percentile(pumps, percent=10)
    >>> int(result.lower_bound), int(result.with_families.lower_bound)
    (400, 491)
    """

    percent: float | None
    estimate: float | None
    lower_bound: float
    upper_bound: float | None
    target: float | None
    verdict: str | None
    note: str
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    family: str | None
    parameters: dict[str, float]
    fixed: tuple[str, ...]
    sample: SampleSummary
    warnings: tuple[str, ...]
    data_end: float | None = field(default=None, kw_only=True)
    far_beyond: float | None = field(default=None, kw_only=True)
    percentiles: tuple[LifeAnswer, ...] = field(default=(), kw_only=True)
    mean: LifeAnswer | None = field(default=None, kw_only=True)
    failure_rate: float | None = field(default=None, kw_only=True)
    failure_rate_upper_bound: float | None = field(default=None, kw_only=True)

    def _own_records(self) -> list[dict[str, Any]]:
        rows = [*self.percentiles, *filter(None, [self.mean])]
        return super()._own_records() or plain(rows if len(rows) > 1 else [])


@dataclass(frozen=True)
class AnyTarget(Bounded):
    """A function of one or two lives, from `estimate`.

    The method and what the bounds rest on have the same attributes as in `IndexResult`.

    Attributes
    ----------
    quantity, limit
        What was estimated, and at which limit.
    estimate, lower_bound, upper_bound
        Its value, with one-sided bounds at `confidence_level`. There may be no upper one.
    samples
        A summary of each sample. `family` and `parameters` are those of the first.

    Examples
    --------
    >>> import lifecap
    >>> sample = lifecap.CompleteSample([2, 3, 5, 6, 9])
    >>> lifecap.estimate(sample, "quantile_index", "weibull", limit=1).quantity
    'Quantile index'
    """

    quantity: str
    limit: float | None
    estimate: float
    lower_bound: float
    upper_bound: float | None
    target: float | None
    verdict: str | None
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    family: str | None
    parameters: dict[str, float]
    samples: tuple[SampleSummary, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Chain(Attached):
    """How well the Gibbs chains of one quantity have mixed."""

    quantity: str
    r_hat: float
    effective_size: float
    acceptance: float


@dataclass(frozen=True)
class Strength(Bounded):
    """The chance δ that the strength exceeds the stress, from `stress_strength`.

    The method and what the interval rests on have the same attributes as in `IndexResult`.

    Attributes
    ----------
    estimate, interval
        δ, with a two-sided interval at `confidence_level`.
    failure_probability, failure_interval
        1 − δ, which keeps its digits when δ is near 1.
    target, verdict
        The target is "met" if the whole interval lies above it, and "missed" if below.
    strength, stress
        Each sample's `FitResult`.
    shared
        The parameters that the two have in common.
    needed, of
        δ is the chance that at least `needed` out of `of` strengths exceed one shared stress.
    loss_q, estimate_mc_se, chains
        For a Bayes estimate: its loss, its Monte Carlo error, and the Gibbs sampler's diagnostics.

    Examples
    --------
    >>> import lifecap
    >>> strength = lifecap.CompleteSample([61, 72, 80, 85, 93, 104])
    >>> stress = lifecap.CompleteSample([35, 44, 50, 58, 63, 75])
    >>> result = lifecap.stress_strength(strength, stress, "lognormal")
    >>> round(result.failure_probability, 2)
    0.07
    """

    estimate: float
    interval: tuple[float, float]
    failure_probability: float
    failure_interval: tuple[float, float]
    target: float | None
    verdict: str | None
    confidence_level: float
    method: str
    method_description: str
    mc_se: float
    seed: int
    strength: Fit
    stress: Fit
    warnings: tuple[str, ...]
    shared: tuple[str, ...] = field(default=(), kw_only=True)
    needed: int = field(default=1, kw_only=True)
    of: int = field(default=1, kw_only=True)
    loss_q: float | None = field(default=None, kw_only=True)
    estimate_mc_se: float = field(default=0.0, kw_only=True)
    chains: tuple[Chain, ...] = field(default=(), kw_only=True)

    def _own_records(self) -> list[dict[str, Any]]:
        return plain(self.chains)
