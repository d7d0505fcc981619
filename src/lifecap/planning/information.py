"""The expected Fisher information of progressive tests, and the covariances that follow from it.

Each failure that is seen adds E[s·sᵀ], where s is the gradient of the log hazard rate at its time
(the hazard form of the information). A progressive test sees some of the n ordered lives of its
groups, so the information is a sum over those, weighted by the chance that each is seen. Unlike
the searches' quick approximation, this is exact for any number of failures.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet
from lifecap.errors import PlanError
from lifecap.families.distribution import Distribution
from lifecap.planning.values import PlanningValues

_STEP = 1e-5


def every_scheme(groups: int, failures: int) -> Array:
    """All the ways to withdraw the groups that do not fail, one in each row."""
    cuts = np.array([(0, *own, groups) for own in combinations(range(1, groups), failures - 1)])
    return np.diff(cuts, axis=1) - 1


def covariances(values: PlanningValues, removed: Array, group_size: int = 1) -> Array:
    """The inverse information of the free parameters, for schemes with equally many groups."""
    groups = int(removed[0].sum()) + removed.shape[1]
    of_each = _information_of_ordered_lives(values, groups, group_size)
    information = np.tensordot(_chances_to_be_seen(removed, groups), of_each, 1)
    # Parameters can differ by many powers of ten, which says nothing about the conditioning.
    size = np.sqrt(np.diagonal(information, axis1=1, axis2=2))
    scale = size[:, :, None] * size[:, None, :]
    if not ((scale > 0).all() and np.linalg.eigvalsh(information / scale).min() > 1e-10):
        raise PlanError("The information cannot be inverted at these values of the parameters.")
    return np.linalg.inv(information / scale) / scale


def gradient(values: PlanningValues, quantity: Callable[[Distribution], Array]) -> Array:
    """That of a quantity in the free parameters, along the last axis."""
    family, given, slopes = values.model.family, values.parameters, []
    for own in values.model.free:
        ends = [float(own.from_role(own.to_role(given[own.name]) + s)) for s in (-_STEP, _STEP)]
        low, high = (quantity(family.distribution(given | {own.name: end})) for end in ends)
        slopes.append((high - low) / (ends[1] - ends[0]))
    return np.stack(slopes, axis=-1)


def _chances_to_be_seen(removed: Array, groups: int) -> Array:
    """For each scheme, the chance that the j-th shortest life is still on test when it ends."""
    on_test = np.cumsum(removed[:, ::-1] + 1, axis=1)[:, ::-1]
    # The chance that the test is waiting for its first failure, its second, and so on.
    waiting = np.zeros(removed.shape)
    waiting[:, 0] = 1
    chances = np.empty((len(removed), groups))
    for place in range(groups):
        seen = waiting * on_test / (groups - place)
        waiting -= seen
        waiting[:, 1:] += seen[:, :-1]
        chances[:, place] = seen.sum(axis=1)
    return chances


@quiet
def _information_of_ordered_lives(values: PlanningValues, groups: int, group_size: int) -> Array:
    """By the trapezoid rule in ln H of a group, whose order statistics are the exponential's."""
    step = min(0.1, 0.5 / np.sqrt(groups))
    cumhaz = np.exp(np.arange(np.log(1e-13 / groups), np.log(35 + np.log(groups)), step))
    rank = np.arange(1, groups + 1)[:, None]
    log_density = (rank - 1) * np.log(-np.expm1(-cumhaz)) - (groups - rank + 1) * cumhaz
    weight = step * cumhaz * np.exp(log_density - special.betaln(rank, groups - rank + 1))
    log_time = values.life.log_time_at(cumhaz / group_size)
    score = gradient(
        values, lambda life: np.log(life.growth_at_log(log_time) * life.cumhaz_at_log(log_time))
    )
    return np.tensordot(weight, score[:, :, None] * score[:, None, :], 1)
