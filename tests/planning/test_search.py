"""The searches against brute force on small problems."""

from itertools import product

import numpy as np
import pytest

import lifecap
from lifecap import Costs, PlanningValues
from lifecap.planning.information import every_scheme
from lifecap.planning.power import PowerGoal
from lifecap.planning.schedules import ScheduleSpace
from lifecap.planning.schemes import SchemeSpace, expected_duration
from lifecap.planning.strength import SizeSpace, WidthGoal
from lifecap.samples.designs import ProgressiveDesign
from oracles import FAMILIES, chi_squared_power, typical_life


@pytest.mark.parametrize("family", FAMILIES)
def test_the_expected_duration_matches_simulation(family):
    design, life = ProgressiveDesign((4, 0, 1, 0, 2), 2), typical_life(family)
    # At a rate of 1 the times are the cumulative hazards, so only the last need be inverted.
    unit_rate = lifecap.get_family("exponential").distribution({"rate": 1})
    last = design.simulate(unit_rate, 400_000, np.random.default_rng(0)).log_time[:, -1]
    ends = np.exp(life.log_time_at(np.exp(last)))
    duration = expected_duration(np.array([design.removed]), np.array([2]), life)[0]
    assert duration == pytest.approx(ends.mean(), rel=0.005)


@pytest.mark.parametrize("time_cost", [0, 0.05, 1])
def test_a_plan_that_is_proven_best_is_the_cheapest_of_all(time_cost):
    best = np.inf
    for groups, size in product(range(1, 12), (1, 2, 3)):
        for failures in range(1, groups + 1):
            if chi_squared_power(failures, ratio=4) < 0.8:
                continue
            for removed in every_scheme(groups, failures):
                # The mean life is 100, and each gap lasts that over the units at risk.
                duration = (100 / (size * np.cumsum(removed[::-1] + 1))).sum()
                best = min(best, groups * (size + 2) + time_cost * duration)
    plan = lifecap.plan_progressive(
        PlanningValues("exponential", {"rate": 0.01}, limit=5),
        target=0.8,
        costs=Costs(1, 2, time_cost),
        max_groups=11,
        max_group_size=3,
        demonstration=False,
    )
    assert plan.proven_best
    assert plan.cost == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("family", ["weibull", "lognormal", "gied"])
@pytest.mark.parametrize("costs", [Costs(), Costs(1, 3, 2), Costs(0.2, 3, 20)])
def test_the_search_over_schemes_finds_the_cheapest_of_all(family, costs):
    values = PlanningValues(family, FAMILIES[family][0], limit=1, true_index=0.9)
    goal = PowerGoal([values], 0.5, None, 0.8, 0.95)
    limits = {"max_groups": 13, "max_group_size": 3, "max_units": 30, "max_duration": np.inf}
    space = SchemeSpace(goal, costs, max_failures=13, **limits)
    rated = []
    for failures, size in product(range(3, 14), (1, 2, 3)):
        schemes = np.array([s for n in range(failures, 14) for s in every_scheme(n, failures)])
        rated.append(space.rate(schemes, np.full(len(schemes), size)))
    strongest = max(each.signal.max() for each in rated)
    for signal in strongest * np.array([0.5, 0.7, 0.9]):
        best = min(each.cost[each.signal >= signal].min(initial=np.inf) for each in rated)
        assert space.cheapest(signal).cost == pytest.approx(best, rel=0.002)


def test_the_search_over_schedules_matches_a_fine_grid_with_a_closed_form():
    goal = PowerGoal([PlanningValues("exponential", {"rate": 0.01}, limit=5)], 0.9, None, 0.8, 0.95)
    space = ScheduleSpace(
        goal, Costs(1, 0, 0.2, 1), max_units=200, max_inspections=6, max_duration=np.inf
    )
    count, end, units = np.meshgrid(np.arange(1, 7), np.arange(1, 400), np.arange(2, 201))
    step = 0.01 * end / count
    information = units * step**2 / np.expm1(step) * np.expm1(-step * count) / np.expm1(-step)
    best = (units + 0.2 * end + count)[np.log(2) * np.sqrt(information) >= goal.wanted].min()
    assert space.cheapest(goal.wanted).cost == pytest.approx(best, rel=0.01)


def test_the_search_over_sizes_finds_the_cheapest_pair():
    values = tuple(PlanningValues(name, FAMILIES[name][0]) for name in ("weibull", "lognormal"))
    space = SizeSpace(WidthGoal(values, 0.3, 0.95, 1), (3.0, 1.0), max_units=80)
    every = map(space.rate, product(range(5, 81), repeat=2))
    assert space.cheapest(1 / 0.3).cost == min(c.cost for c in every if c.signal >= 1 / 0.3)
