"""Fits beside SciPy, lifelines and R, which must all reach the same peak."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

from lifecap.answers.fit import fit
from lifecap.arrays import Array
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.maximum import maximise
from lifecap.families.weibull import FAMILY
from lifecap.regression.levels import Levels, scaled
from lifecap.regression.maximum import regress
from lifecap.samples.designs import ProgressiveDesign, TimeCensoredDesign
from lifecap.samples.groups import GroupedSample
from lifecap.samples.layouts import ProgressiveSample, RightCensoredSample
from lifecap.samples.observations import Observations
from scripts.benchmark.measurement import Measurement, Timer, in_turns, median_seconds
from scripts.benchmark.peers import as_table, fit_seconds, require_agreement

_LIFE = FAMILY.distribution({"shape": 2, "scale": 100})
_DESIGN, _BATCH, _ROWS = ProgressiveDesign((1,) * 25), 10_000, 100_000
_SURVREG_FAMILIES = ("weibull", "lognormal", "loglogistic", "exponential", "rayleigh")
_STRESSES = np.array([[0.0], [-0.5], [-1.0]])
# The peers fit so many samples of a batch, and their time is scaled.
_FEW, _SOME = 5, 300


def measure_fits() -> Iterator[Measurement]:
    rng = np.random.default_rng(0)
    batch = _DESIGN.simulate(_LIFE, _BATCH, rng)
    times, table = np.exp(batch.log_time), as_table(batch.log_time[:_SOME], np.ones(1), np.ones(1))

    def loglik(family: str, x: Array = times[0]) -> float:
        return fit(ProgressiveSample(x, _DESIGN.removed), family).loglik

    def one_fit(family: str, peer: str, theirs: Timer) -> Measurement:
        def ours() -> float:
            return median_seconds(lambda: [loglik(family, x) for x in times[:_SOME]]) / _SOME

        return in_turns(f"One censored {family} fit, m = 25", ours, peer, theirs)

    def survreg(family: str, fits: int = 1) -> Timer:
        return partial(fit_seconds, "survreg", table, loglik(family), family, fits=fits)

    for family in _SURVREG_FAMILIES:
        yield one_fit(family, "survreg", survreg(family))
    few = table[table[:, 0] < _FEW]
    yield one_fit("weibull", "lifelines", partial(fit_seconds, "lifelines", few, loglik("weibull")))

    def scipys(x: Array) -> tuple[float, ...]:
        return stats.invweibull.fit(stats.CensoredData(x, right=x), floc=0)

    frozen = stats.invweibull(*scipys(times[0]))
    theirs = (frozen.logpdf(times[0]) + frozen.logsf(times[0])).sum()
    require_agreement("SciPy", theirs, loglik("inverse_weibull"))
    yield one_fit(
        "inverse_weibull",
        "SciPy",
        lambda: median_seconds(lambda: list(map(scipys, times[:_FEW]))) / _FEW,
    )
    yield in_turns(
        f"{_BATCH:,} Weibull fits as a batch",
        partial(median_seconds, lambda: maximise(batch, FamilyModel(FAMILY)).standard_errors()),
        "survreg",
        survreg("weibull", _BATCH),
    )

    lives, stops = _LIFE.quantile(rng.random(_ROWS)), rng.uniform(20, 200, _ROWS)
    seen, failed = np.minimum(lives, stops), lives <= stops

    def large() -> float:
        return fit(RightCensoredSample(seen, failed), FAMILY).loglik

    rows = np.c_[np.zeros(_ROWS), seen, failed, np.ones(_ROWS)]
    yield in_turns(
        f"One fit of {_ROWS:,} rows",
        partial(median_seconds, large),
        "survreg",
        partial(fit_seconds, "survreg", rows, large(), "weibull"),
    )


def measure_accelerated() -> Iterator[Measurement]:
    rng = np.random.default_rng(0)
    large, small = (
        [
            TimeCensoredDesign((60.0,), (units,)).simulate(scaled(_LIFE, stress), size, rng)
            for (stress,) in _STRESSES
        ]
        for units, size in ((55, _SOME), (10, _BATCH))
    )
    # A user's file is fitted alone, and a simulation's samples together.
    alone = [[data[row : row + 1] for data in large] for row in range(_SOME)]
    yield in_turns(
        "One accelerated fit of 165 units",
        lambda: median_seconds(lambda: list(map(_regress, alone))) / _SOME,
        "survreg",
        partial(_survreg_with_stress, large, 1),
    )
    yield in_turns(
        f"{_BATCH:,} accelerated fits of 30 units as a batch",
        partial(median_seconds, partial(_regress, small)),
        "survreg",
        partial(_survreg_with_stress, small, _BATCH),
    )
    groups = {
        stress: RightCensoredSample(*as_table(d.log_time, d.failed, d.survived)[:, 1:].T)
        for (stress,), d in zip(_STRESSES, alone[0], strict=True)
    }
    whole = partial(fit, GroupedSample(groups, "load"), FAMILY, accelerate="load:linear:0.5")
    yield Measurement(
        "`fit` on those 165 units, with its intervals and its three tests of the model",
        median_seconds(whole),
    )


def _regress(levels: list[Observations]) -> tuple[Array, Array]:
    """As from survreg: the estimates with their errors."""
    fitted = regress(Levels(levels), _STRESSES, FamilyModel(FAMILY))
    return fitted.loglik, fitted.slope_covariance


def _survreg_with_stress(levels: list[Observations], fits: int) -> float | None:
    tables = [
        as_table(d.log_time[:_SOME], d.failed[:_SOME], d.survived[:_SOME], stress)
        for d, stress in zip(levels, _STRESSES, strict=True)
    ]
    loglik, _ = _regress([data[:1] for data in levels])
    return fit_seconds("survreg", np.vstack(tables), loglik[0], "weibull", fits=fits)
