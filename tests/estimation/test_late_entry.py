import numpy as np
import pytest

import lifecap
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.likelihood import log_likelihood
from lifecap.estimation.maximum import maximise
from lifecap.estimation.model import Model
from oracles import FAMILIES, scipy_life, typical_life


def fleet(family, units=80, seed=0):
    """Entry, exit and status of units that were each watched for a while."""
    rng, life = np.random.default_rng(seed), scipy_life(family)
    share = rng.uniform(0, 0.5, units)
    entry, times = life.ppf(share), life.ppf(rng.uniform(share, 1))
    stops = life.ppf(share + 0.45)
    return entry, np.minimum(times, stops), times <= stops


def observe(entry, times, failed):
    with np.errstate(divide="ignore"):
        return lifecap.RightCensoredSample(times, failed).observations.with_entry(np.log(entry))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_fit_maximises_scipys_conditional_likelihood(family):
    entry, times, failed = fleet(family)
    model = Model(lifecap.get_family(family))

    def conditional(values):
        life = scipy_life(family, values)
        return (np.where(failed, life.logpdf(times), life.logsf(times)) - life.logsf(entry)).sum()

    maxima = maximise(observe(entry, times, failed), model)
    best = model.family.values(maxima.distribution[0])
    assert maxima.loglik[0] == pytest.approx(conditional(best), rel=1e-8)
    for name in best:
        for factor in (0.999, 1.001):
            assert conditional(best | {name: best[name] * factor}) < conditional(best)


def test_entry_at_zero_is_no_entry():
    _, times, failed = fleet("weibull")
    assert not observe(np.zeros(len(times)), times, failed).has_entry


def test_the_exponential_forgets_the_age_at_entry():
    entry, times, failed = fleet("exponential")
    model = Model(lifecap.get_family("exponential"))
    late, fresh = (
        Evidence.gather(data, model, 256, np.random.default_rng(0)).hazard(0.0).quantile(0.95)
        for data in (observe(entry, times, failed), observe(0 * entry, times - entry, failed))
    )
    assert late == pytest.approx(fresh)


def test_pooling_many_entries_keeps_the_likelihood():
    data = observe(*fleet("weibull", 20_000))
    pooled, life = data.with_pooled_survivors(), typical_life("weibull").flattened((1,))[:, None]
    assert pooled.entered.shape[1] < 600
    assert log_likelihood(pooled, life) == pytest.approx(log_likelihood(data, life), abs=1e-4)
