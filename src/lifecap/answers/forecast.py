"""How many units in the field will fail, period by period."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lifecap.answers.driver import Run, in_two_statements, run
from lifecap.answers.request import Fixed, Given, Request, Seed, announced
from lifecap.errors import FitError, LifecapError
from lifecap.models.family_set import Families
from lifecap.models.population import Population
from lifecap.notices import Notice, notice
from lifecap.progress import report_progress
from lifecap.reporting.wording.forecast import ForecastResult
from lifecap.reporting.wording.messages import warned, words
from lifecap.results.forecast import FamilyForecast, Period
from lifecap.samples.layouts import SampleLike
from lifecap.targets.forecast import FutureFailures

# Every draw is followed through every age and period, and chance smooths the bounds anyway.
FORECAST_DRAWS = 8192
# As for other answers, an age lies far outside the data when it is over twice their end.
_FAR = 2


@announced
def forecast(
    sample: SampleLike,
    family: Families = None,
    horizon: float | None = None,
    *,
    period: float | None = None,
    shipments: float | Sequence[float] | None = None,
    confidence_level: float = 0.95,
    fixed: Fixed = None,
    draws: int = FORECAST_DRAWS,
    rng: Seed = 0,
) -> ForecastResult:
    """Predict how many of the sample's survivors will fail within a further time.

    Parameters
    ----------
    sample
        From `read_sample` or a sample class, or SciPy's `CensoredData`. Every unit that has not
        failed is taken to be in service, at the age at which it was last seen.
    family
        A family, or a list of them for the widest bounds. By default, the plausible ones.
    horizon
        The time from now, in the data's unit. It must be given.
    period
        The length of a period, of which there may be 120. By default 1, if there are shipments or
        the horizon is a whole number up to 60, and otherwise a tenth of the horizon.
    shipments
        New units that enter service at the start of each period: one number, or one for each.
    confidence_level
        That of each one-sided bound.
    fixed, draws, rng
        As for `performance_index`.

    Returns
    -------
    ForecastResult

    Raises
    ------
    FitError
        With the reason, when no family can be fitted.

    References
    ----------
    The bounds are quantiles of the survivors' binomial counts, mixed over the confidence
    distribution. See the manual's page on units in the field.

    Examples
    --------
    >>> import lifecap
    >>> chargers = lifecap.read_sample(lifecap.example_path("chargers.csv"))
    >>> result = lifecap.forecast(chargers, "weibull", 6)
    >>> round(result.estimate), result.lower_bound, result.upper_bound
    (138, 101, 183)
    """
    given = Given.checked(sample, family, fixed)
    if horizon is None:
        raise LifecapError("Give the horizon by keyword, as in horizon=12.")
    target = FutureFailures.checked(horizon, period, shipments)
    request = Request.checked([given], "default", confidence_level, draws, rng)
    if not (given.sample.summary.withdrawn or any(target.shipments)):
        raise LifecapError("Every unit has failed, so there is none to forecast. Give shipments.")
    return in_two_statements(request, lambda own: _describe(_run(own, target), target))


def _run(request: Request, target: FutureFailures) -> Run:
    try:
        return run(request, target)
    except FitError as error:
        # The driver's advice, to count without a family, is of no use here.
        reason = str(error).partition(" With no family named")[0]
        advice = (
            "A forecast needs a fit. A Weibull with a fixed shape has one even without failures."
        )
        raise FitError(f"{reason} {advice}") from None


def _describe(found: Run, target: FutureFailures) -> ForecastResult:
    (population,), level = found.populations, found.level
    life = population.fitted

    def numbers(own: Any) -> tuple[float, int, int]:
        return float(own.value[0]), int(own.lower(level)[0]), int(own.upper(level)[0])

    report_progress("Forecasting each period")
    rows = zip(target.starts, target.ends, target.shipments, target.by_period(life), strict=True)
    periods = [
        Period(start, end, int(shipped), *numbers(within), *numbers(total))
        for start, end, shipped, (total, within) in rows
    ]
    alternatives = []
    for own in life.candidates() if not life.is_one_family else ():
        value, lower, upper = numbers(target.confidence([own], found.model, level))
        alternatives.append(
            FamilyForecast((own.name,), value, lower, None, None, upper_bound=upper)
        )
    highest = max(alternatives, key=lambda own: own.upper_bound, default=None)
    doubts, errors = population.doubts(), found.estimate.errors
    assert errors
    return ForecastResult(
        target.ends[-1],
        population.sample.summary.withdrawn,
        int(sum(target.shipments)),
        *numbers(found.estimate),
        *numbers(target.plug_in(life))[1:],
        periods=tuple(periods),
        confidence_level=level,
        method="default",
        method_description=words(notice("widest_prediction" if alternatives else "prediction")),
        mc_se=float(np.max(errors(level))),
        seed=found.request.seed,
        family=population.family,
        parameters=population.parameters,
        fixed=population.fixed,
        sample=population.sample.summary,
        assumes=words(notice("life_is", families=population.assumed)),
        alternatives=tuple(alternatives),
        bound_set_by=highest.families[0] if highest else None,
        family_in_doubt=bool(doubts),
        doubts=tuple(map(words, doubts)),
        **warned([*doubts, *_cautions(population, target)]),
    ).attach(population)


def _cautions(population: Population, target: FutureFailures) -> list[Notice]:
    sample, found = population.sample, []
    data, last = sample.observations, sample.time_range[1]
    alive = data.survived > 0
    oldest = float(np.exp(data.log_time[alive].max(initial=-np.inf)))
    if (age := oldest + target.ends[-1]) > _FAR * last * (1 + 1e-9):
        found.append(notice("forecast_beyond_data", age=age, last=last))
    if data.failure_censored or sample.layout == "inspections":
        early = int(data.survived[data.log_time < data.log_time.max()].sum())
        found += [notice("withdrawn_in_service", units=early)] * bool(early)
    for each in population.warnings:
        # That warning is about an upper bound on the life, which is the lower one on a count.
        is_turned = each.code == "few_inspections"
        found.append(notice("forecast_few_inspections", **each.values) if is_turned else each)
    return found
