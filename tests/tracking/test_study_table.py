import statistics

import pytest

import lifecap
from lifecap.files.reader import example_path
from scripts.studies.table import study_rows

PUMPS = lifecap.read_sample(example_path("pumps.csv"))


def ask(seed, **options):
    options = {"target_yield": 0.85, "draws": 4096, "rng": seed} | options
    return lifecap.performance_index(PUMPS, family="weibull", limit=500, **options).to_dict()


def rows_of(seed, **options):
    rows = study_rows(ask(seed, **options), seed, lambda other: ask(other, **options))
    return {row["quantity"]: row for row in rows}


@pytest.mark.parametrize("quantity", ["lower_bound", "upper_bound", "p_value"])
def test_each_error_is_the_spread_over_other_seeds(quantity):
    spread = statistics.stdev(ask(seed)[quantity] for seed in range(1000, 1040))
    variance = statistics.mean(rows_of(seed)[quantity]["mc_se"] ** 2 for seed in range(5))
    assert variance**0.5 == pytest.approx(spread, rel=0.4)


def test_what_is_not_drawn_has_no_error_and_is_not_repeated():
    assert rows_of(1)["estimate"]["mc_se"] is None
    exact = {"estimate": 2.0, "mc_se": 0.0, "lots": [{"p_value": 0.3, "name": "a"}]}
    rows = study_rows(exact, 1, ask_again=None)
    assert [(row["quantity"], row["mc_se"]) for row in rows] == [
        ("estimate", None),
        ("lots.0.p_value", None),
    ]


def test_a_tail_that_no_draw_reached_is_as_uncertain_as_it_is_large():
    row = rows_of(1, target_yield=0.2)["p_value"]
    assert row["value"] == row["mc_se"] == 1 / 4096
