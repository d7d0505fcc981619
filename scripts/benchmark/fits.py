"""Fits beside SciPy, lifelines and R, which must all reach the same peak."""

from collections.abc import Iterator

import numpy as np
from scipy import stats

from lifecap.arrays import Array
from lifecap.estimation.maximum import maximise
from lifecap.estimation.model import Model
from lifecap.families.weibull import FAMILY
from lifecap.inference.fitting import fit
from lifecap.regression.levels import Levels, scaled
from lifecap.regression.maximum import regress
from lifecap.samples.designs import ProgressiveDesign, TimeCensoredDesign
from lifecap.samples.layouts import ProgressiveSample, RightCensoredSample
from scripts.benchmark.measurement import Measurement, median_seconds
from scripts.benchmark.peers import as_table, fit_seconds, require_agreement

_LIFE = FAMILY.distribution({"shape": 2, "scale": 100})
_DESIGN, _BATCH, _ROWS = ProgressiveDesign((1,) * 25), 10_000, 100_000
_SURVREG_FAMILIES = ("weibull", "lognormal", "loglogistic", "exponential", "rayleigh")
_STRESSES = np.array([[0.0], [-0.5], [-1.0]])
# The peers fit so many samples of a batch, and their time is scaled.
_FEW, _SOME = 20, 300


def measure_fits() -> Iterator[Measurement]:
    rng = np.random.default_rng(0)
    batch = _DESIGN.simulate(_LIFE, _BATCH, rng)
    times, table = np.exp(batch.log_time), as_table(batch.log_time[:_SOME], np.ones(1), np.ones(1))

    def ours(family: str) -> tuple[float, float]:
        """The seconds of one fit, and the first log-likelihood."""

        def fit_some() -> list[float]:
            return [
                fit(ProgressiveSample(x, _DESIGN.removed), family).loglik for x in times[:_SOME]
            ]

        return median_seconds(fit_some) / _SOME, fit_some()[0]

    for family in _SURVREG_FAMILIES:
        seconds, loglik = ours(family)
        work, each = (
            f"One censored {family} fit, m = 25",
            fit_seconds("survreg", table, loglik, family),
        )
        yield Measurement(work, seconds, "survreg", each)
        if family == "weibull":
            few = table[table[:, 0] < _FEW]
            yield Measurement(work, seconds, "lifelines", fit_seconds("lifelines", few, loglik))
            seconds = median_seconds(lambda: maximise(batch, Model(FAMILY)).standard_errors())
            yield Measurement(f"{_BATCH:,} such fits", seconds, "survreg", each and each * _BATCH)

    def scipys(x: Array) -> tuple[float, ...]:
        return stats.invweibull.fit(stats.CensoredData(x, right=x), floc=0)

    (seconds, loglik), frozen = ours("inverse_weibull"), stats.invweibull(*scipys(times[0]))
    require_agreement("SciPy", (frozen.logpdf(times[0]) + frozen.logsf(times[0])).sum(), loglik)
    theirs = median_seconds(lambda: list(map(scipys, times[:_FEW])), 3) / _FEW
    yield Measurement("One censored inverse_weibull fit, m = 25", seconds, "SciPy", theirs)

    lives, stops = _LIFE.quantile(rng.random(_ROWS)), rng.uniform(20, 200, _ROWS)
    seen, failed = np.minimum(lives, stops), lives <= stops

    def large() -> float:
        return fit(RightCensoredSample(seen, failed), FAMILY).loglik

    table = np.c_[np.zeros(_ROWS), seen, failed, np.ones(_ROWS)]
    seconds, each = median_seconds(large, 15), fit_seconds("survreg", table, large(), "weibull")
    yield Measurement(f"One fit of {_ROWS:,} rows", seconds, "survreg", each)


def measure_accelerated() -> Iterator[Measurement]:
    rng, model = np.random.default_rng(0), Model(FAMILY)
    for units, size in ((55, _SOME), (10, _BATCH)):
        design = TimeCensoredDesign((60.0,), (units,))
        each = [design.simulate(scaled(_LIFE, stress), size, rng) for (stress,) in _STRESSES]
        table = np.vstack(
            [
                as_table(d.log_time[:_SOME], d.failed[:_SOME], d.survived[:_SOME], stress)
                for d, stress in zip(each, _STRESSES, strict=True)
            ]
        )
        # A user's file is fitted alone, and a simulation's samples together.
        tests = (
            [[data[row : row + 1] for data in each] for row in range(size)]
            if size == _SOME
            else [each]
        )

        def fit_all(tests: list = tests) -> list[float]:
            return [regress(Levels(test), _STRESSES, model).peaks.value[0] for test in tests]

        seconds, theirs = (
            median_seconds(fit_all),
            fit_seconds("survreg", table, fit_all()[0], "weibull"),
        )
        if size == _SOME:
            yield Measurement(
                f"One accelerated fit of {3 * units} units", seconds / size, "survreg", theirs
            )
        else:
            work = f"{size:,} accelerated fits of {3 * units} units"
            yield Measurement(work, seconds, "survreg", theirs and theirs * size)
