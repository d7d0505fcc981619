"""The power of the default test: a fast approximation to search with, and the real thing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from lifecap import checks
from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError, PlanError
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import Maxima, expand_at
from lifecap.families.distribution import Distribution
from lifecap.methods.papers.progressive import exact_power
from lifecap.models.family_set import FamilySet
from lifecap.models.model import Model, Part
from lifecap.models.series import total_upper_hazard
from lifecap.notices import Notice, notice
from lifecap.planning import commands
from lifecap.planning.values import SHAPE_FACTORS, PlanningValues
from lifecap.progress import report_progress
from lifecap.reporting.wording.messages import warned
from lifecap.reporting.wording.plans import truth_text
from lifecap.results.plans import Variation
from lifecap.samples.designs import Design, ProgressiveDesign
from lifecap.samples.observations import Observations
from lifecap.simulation.replication import BATCH, Tally, in_batches

HAZARD_FACTORS = (0.8, 1.25, 1.5)
MAX_SIMULATED_FAILURES = 2000


@dataclass(frozen=True)
class Simulated:
    """A mean over simulated tests, `failed` of which had no fit. Exact if there are none."""

    value: float
    mc_se: float = 0.0
    replications: int = 0
    failed: int = 0

    def after(self, change: str) -> Variation:
        return Variation(change, self.value, self.mc_se, self.failed)

    def fields(self) -> dict[str, Any]:
        """Those of a plan with this outcome."""
        counts = {"replications": self.replications, "failed_replications": self.failed}
        return {"mc_se": self.mc_se, **counts}


def draws_for(design: Design) -> int:
    """Draws for each simulated test. Many failures make the posterior easy to integrate."""
    return 256 if isinstance(design, ProgressiveDesign) and design.failures > 60 else 512


def unmeasured(components: Sequence[PlanningValues]) -> list[Notice]:
    families = (values.model.family for values in components)
    labels = sorted({family.label for family in families if not family.is_calibrated})
    return [notice("plan_uncalibrated", family=label) for label in labels]


def analysed(
    samples: Sequence[Observations],
    values: Sequence[PlanningValues],
    draws: int,
    rng: np.random.Generator,
) -> tuple[Model, Array]:
    """The model of the replications in which every sample has a bound, and which those are."""
    parts = [Part(data, FamilySet.of(own.model)) for data, own in zip(samples, values, strict=True)]
    model = Model(parts, draws, lambda purpose: rng)
    answered = np.all([life.answered for life in model.fitted], axis=0)
    if answered.any() and not answered.all():
        # Draws are made when first needed, so none is spent on the others.
        return analysed([data[answered] for data in samples], values, draws, rng)[0], answered
    return model, answered


@quiet
def expected_fit(expected: Observations, model: FamilyModel, life: Distribution) -> Maxima:
    """The large-sample covariance of the estimates, from samples that equal their expectation."""
    log_time, failed, _ = expected.as_points
    return expand_at(expected, model, life, np.vecdot(failed, log_time) / expected.failures)


@quiet
def hazard_variance(expected: Observations, values: PlanningValues) -> Array:
    """The large-sample variance of the estimate of H at the limit; infinite if there is none."""
    fit = expected_fit(expected, values.model, values.life)
    variance = fit.variance_of(fit.stencil().cumhaz_at_log(values.log_limit))
    return np.where(fit.converged & (variance > 0), variance, np.inf)


class PowerGoal:
    """To show that the index of the components together exceeds `target`, with chance `power`.

    Plans are compared by their signal: the distance from the true ln H to the target's, in
    standard errors. In large samples the power is Φ(signal − z).
    """

    def __init__(
        self,
        components: Sequence[PlanningValues],
        target: float | None,
        target_yield: float | None,
        power: float,
        confidence_level: float,
    ) -> None:
        index = checks.index_below_one("target", target, target_yield)
        if index is None:
            raise LifecapError("A plan needs a target index or yield (--target or --target-yield).")
        self.components, self.target = components, index
        # As they were given: stand-ins for them must not reach the command.
        self.limits = [values.limit for values in components]
        # The target as the analysis is to be given it.
        self.asked = {"target": index} if target_yield is None else {"target-yield": target_yield}
        self.level = checks.confidence(confidence_level)
        self.power = checks.fraction("The power", power)
        if not 1 - self.level < self.power <= 0.999:
            raise LifecapError(
                f"The power must be above {1 - self.level:g}, which chance alone gives, "
                f"and at most 0.999, not {self.power:g}."
            )
        self.hazard = sum(values.hazard for values in components)
        if self.hazard >= (1 - index) * (1 - 1e-12):
            what = "yield" if target is None else "index"
            truth = 1 - self.hazard if target is not None else math.exp(-self.hazard)
            raise PlanError(
                f"No test can reach this power: the true {what}, {truth:.6g}, is not above the "
                f"target, {target_yield or index:.6g}. Lower the target or improve the product."
            )
        if len({values.has_family for values in components}) > 1:
            raise LifecapError("Name a family for every component, or for none.")
        self.wanted = self.signal_of(Simulated(self.power))

    def signal(self, variance: Array) -> Array:
        return math.log((1 - self.target) / self.hazard) * self.hazard / np.sqrt(variance)

    def signal_of(self, power: Simulated) -> float:
        return float(special.ndtri(self.level) + special.ndtri(np.clip(power.value, 1e-4, 0.9995)))

    def exact(self, failures: int, hazard_factor: float = 1.0) -> Simulated:
        true_index = 1 - self.hazard * hazard_factor
        return Simulated(float(exact_power(failures, true_index, self.target, 1 - self.level)))

    @property
    def has_family(self) -> bool:
        return self.components[0].has_family

    @property
    def has_known_shape(self) -> bool:
        return all(values.model.has_known_shape for values in self.components)

    def measure(self, design: Design, replications: int, rng: np.random.Generator) -> Simulated:
        if isinstance(design, ProgressiveDesign) and self.has_known_shape:
            return self.exact(design.failures)
        return self._simulate(design, [v.life for v in self.components], replications, rng)

    def exact_variations(self, failures: int) -> tuple[Variation, ...]:
        return tuple(self.exact(failures, f).after(self.off_by(f)) for f in HAZARD_FACTORS)

    def variations(
        self, design: Design, replications: int, rng: np.random.Generator, *, shapes: bool = True
    ) -> tuple[Variation, ...]:
        """The power if the index is off, or the shape, even one that is taken as known."""
        report_progress("Checking what happens if the planning values are off")

        def varied(change: str, **factor: float) -> Variation:
            lives = [values.varied(**factor) for values in self.components]
            return self._simulate(design, lives, replications, rng).after(change)

        if isinstance(design, ProgressiveDesign) and self.has_known_shape:
            found = list(self.exact_variations(design.failures))
        else:
            found = [varied(self.off_by(f), hazard_factor=f) for f in HAZARD_FACTORS]
        names = ", ".join(sorted({v.shape_name for v in self.components if v.shape_name}))
        for factor in SHAPE_FACTORS if shapes and names else ():
            same = "index" if "target" in self.asked else "yield"
            found.append(varied(f"{names} × {factor:g}, same {same}", shape_factor=factor))
        return tuple(found)

    def fields(self, power: Simulated) -> dict[str, Any]:
        """Those of any plan for this goal."""
        return {
            **power.fields(),
            "warnings": (),
            "power": power.value,
            "wanted_power": self.power,
            "target": self.target,
            "target_yield": self.asked.get("target-yield", math.exp(self.target - 1)),
            "asked_as_index": "target" in self.asked,
            "confidence_level": self.level,
        }

    def fitted_fields(
        self, power: Simulated, failures: float, counted: Simulated | None, group_size: int = 1
    ) -> dict[str, Any]:
        """Those of a plan that expects so many failures, and fits the families to them."""
        few = [notice("plan_has_few_failures")] * (failures < 5 and not self.has_known_shape)
        options = self.asked | {
            "confidence": self.level,
            "family": [values.family_word for values in self.components],
            "fix": commands.known(self.components),
            "group-size": group_size if group_size > 1 else None,
        }
        return self.fields(power) | {
            **warned([*unmeasured(self.components), *few]),
            "command": commands.at_limits(self.limits, options),
            "power_without_family": counted and counted.value,
            "power_without_family_mc_se": counted.mc_se if counted else 0.0,
        }

    def without_family(
        self, design: Design, replications: int, rng: np.random.Generator
    ) -> Simulated:
        """The power if the analysis names no family, and so counts failures."""
        report_progress("Checking the power without the family")
        draws, log_limits = draws_for(design), [values.log_limit for values in self.components]

        def trial(size: int, rng: np.random.Generator) -> dict[str, Array]:
            parts = [Part(design.simulate(values.life, size, rng)) for values in self.components]
            lives = Model(parts, draws, lambda purpose: rng).fitted
            worst = total_upper_hazard(lives, log_limits, 2 * draws, rng)
            return {"passed": worst.quantile(self.level) < 1 - self.target}

        tally = Tally().add(in_batches(trial, BATCH)(replications, rng)["passed"])
        return Simulated(tally.mean, tally.mc_se, replications)

    def off_by(self, hazard_factor: float) -> str:
        return truth_text(self.hazard * hazard_factor, "target" in self.asked)

    def _simulate(
        self, design: Design, lives: list[Distribution], replications: int, rng: np.random.Generator
    ) -> Simulated:
        """Run the real test. One that ends without a fit has not shown the target."""
        draws, log_limits = draws_for(design), [values.log_limit for values in self.components]

        def trial(size: int, rng: np.random.Generator) -> dict[str, Array]:
            samples = [design.simulate(life, size, rng) for life in lives]
            model, answered = analysed(samples, self.components, draws, rng)
            p_values = np.ones(size)
            if answered.any():
                worst = total_upper_hazard(model.fitted, log_limits, 2 * draws, rng)
                p_values[answered] = worst.share_from(1 - self.target)
            return {"passed": p_values < 1 - self.level, "failed": ~answered}

        outcome = in_batches(trial, BATCH)(replications, rng)
        tally = Tally().add(outcome["passed"])
        return Simulated(tally.mean, tally.mc_se, replications, int(outcome["failed"].sum()))
