"""The config's `designs`: refusals, and a real run of the manual's entries."""

import re

import numpy as np
import pytest
import yaml
from scipy import stats

from checkout import Checkout, load_config, read_rows
from lifecap import LifecapError
from oracles import ROOT, chi_squared_power
from scripts.configuration import check_config
from scripts.designs import checks, entries, plans, schemes
from scripts.designs.table import table_of
from scripts.job import Job

MANUAL = re.search(r"(?s)```yaml\n(.*?)```", (ROOT / "docs/planning.md").read_text())[1]
GRID, RANKING = yaml.safe_load(MANUAL)["designs"].values()
LISTED = {key: RANKING[key] for key in ("rank", "family", "parameters")}


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (GRID | {"rank": "trace"}, "either plan"),
        ({"plan": "failures"}, "Give the grid"),
        (GRID | {"powr": 0.9}, "not 'powr'"),
        (GRID | {"rng": 1}, "not 'rng'"),
        (GRID | {"plan": "failures"}, "not 'costs'"),
        (GRID | {"grid": {"limit": [1, 2]}}, "both in the grid and outside"),
        (GRID | {"grid": {"limit.x": [1]}}, "limit holds no keys"),
        (GRID | {"grid": {"parameters": [1]}}, "values by name"),
        (GRID | {"grid": {"costs.tiem": [1]}}, "not 'tiem'"),
        (GRID | {"grid": {"true_yield": [0.9, 97]}}, "write 0.97"),
        ({"plan": "stress-strength", "grid": {"stress_cost": [1]}}, "Give width"),
        ({"plan": "demonstration", "grid": {"limit": [1]}}, "target-yield"),
        (LISTED, "Give schemes"),
        (LISTED | {"schemes": ["0*2,3", "0,0,3"]}, "listed twice"),
        (LISTED | {"schemes": ["0,3"], "rank": "target"}, "Name the target"),
        (RANKING | {"parameters": {"shape": 2}}, "for scale"),
        (RANKING | {"failures": 21}, "from 2 to 20"),
        (RANKING | {"groups": 90}, "over 200,000"),
        (RANKING | {"power": 0.8}, "not 'power'"),
    ],
)
def test_a_bad_entry_is_refused_with_its_cause(entry, cause):
    ((key, found),) = checks.problems({"designs": {"mine": entry}})
    assert (key, cause in found) == ("designs.mine", True), found


def test_the_schema_refuses_a_grid_without_lists(monkeypatch):
    monkeypatch.chdir(ROOT)
    with pytest.raises(LifecapError, match=r"designs\.mine\.grid\.power"):
        check_config(load_config() | {"designs": {"mine": GRID | {"grid": {"power": 0.8}}}}, ROOT)


def rows_of(entry, folder):
    plans.main(Job({"entry": entry, "seed": 1}, [], [folder / "table.csv"]))
    rows, layout = read_rows(folder / "table.csv"), entries.layout_of(entry)
    errors = layout.get("errors", {})
    assert {*layout["keys"], *errors, *errors.values(), *layout.get("derived", ())} <= set(rows[0])
    assert len(table_of(entry, rows).rows) == len(rows)
    return rows


def test_a_grid_of_failures_matches_the_chi_squared_power_and_keeps_a_row_out_of_reach(tmp_path):
    entry = {"plan": "failures", "family": "exponential", "target": 0.9, "replications": 200}
    rows = rows_of(entry | {"grid": {"true_index": [0.95, 0.8], "power": [0.8, 0.9]}}, tmp_path)
    for row in rows[:2]:
        failures, wanted = int(row["failures"]), float(row["power"])
        assert chi_squared_power(failures - 1, ratio=2) < wanted <= float(row["achieved_power"])
        assert float(row["achieved_power"]) == pytest.approx(chi_squared_power(failures, ratio=2))
    assert (rows[2]["failures"], "not above the target" in rows[2]["note"]) == ("", True)
    alone = rows_of(entry | {"grid": {"true_index": [0.95], "power": [0.9]}}, tmp_path)
    assert alone == [rows[1]]


NO_FAMILY = {"limit": 10, "target_yield": 0.9}
LIVES = {
    "strength": {"family": "exponential", "parameters": {"rate": 1}},
    "stress": {"family": "exponential", "parameters": {"rate": 4}},
}


@pytest.mark.parametrize(
    ("plan", "settings", "grid", "units"),
    [
        ("demonstration", NO_FAMILY, {"failures": [0, 1]}, ["29", "46"]),
        ("progressive", NO_FAMILY, {"true_yield": [0.98, 0.999]}, ["61", "29"]),
        ("inspections", NO_FAMILY | {"true_yield": 0.999}, {"components": [1, 3]}, ["29", "29"]),
    ],
)
def test_other_plans_have_the_binomial_units(plan, settings, grid, units, tmp_path):
    rows = rows_of({"plan": plan, "grid": grid, **settings}, tmp_path)
    assert [row["units"] for row in rows] == units
    if plan == "inspections":
        assert float(rows[1]["achieved_power"]) == pytest.approx(0.999 ** (3 * 29))


def test_a_narrower_interval_takes_more_units(tmp_path):
    entry = {"plan": "stress-strength", "replications": 200, "grid": {"width": [0.4, 0.3]}}
    wide, narrow = rows_of(entry | LIVES, tmp_path)
    assert float(wide["cost"]) < float(narrow["cost"])
    assert float(narrow["achieved_width"]) <= 0.3


def test_a_targets_variance_is_the_closed_form_and_ties_go_to_the_quickest():
    life = {"family": "exponential", "parameters": {"rate": 0.02}, "rank": "target"}
    rows = schemes.ranked(life | {"limit": 5, "schemes": ["6,0*3", "0,1", "0*3,6"]})
    assert [row["scheme"] for row in rows] == ["0*3,6", "6,0*3", "0,1"]
    assert [row["target_variance"] for row in rows] == pytest.approx(0.1**2 / np.array([4, 4, 2]))
    assert rows[2]["efficiency"] == pytest.approx(0.5)
    (median,) = schemes.ranked(life | {"percent": 50, "groups": 4, "failures": 4})
    assert median["target_variance"] == pytest.approx((np.log(2) / 0.02) ** 2 / 4)


@pytest.mark.workflow
def test_the_manuals_entries_give_tables_and_a_chapter(tmp_path):
    designs = {"sizes": GRID | {"title": "<b>5% & $x$", "replications": 400}, "schemes": RANKING}
    checkout = Checkout(tmp_path, {"parts": [], "designs": designs})
    checkout.snakemake(cores=1)
    sizes, ranking = (read_rows(checkout.results / f"designs/{name}/table.csv") for name in designs)
    assert (len(sizes), len(ranking)) == (4, 5)
    for row in sizes:
        units, end = int(row["units"]), float(row["expected_duration"])
        cost = 20 * units + 100 * int(row["inspections"]) + float(row["costs.time"]) * end
        assert float(row["cost"]) == pytest.approx(cost)
        assert float(row["achieved_power"]) >= 0.8
    counted = next(row for row in sizes if row["failures_allowed"])
    chance = 1 - float(counted["true_yield"]) ** ((float(counted["times"]) / 100) ** 2)
    power = stats.binom.cdf(int(counted["failures_allowed"]), int(counted["units"]), chance)
    assert float(counted["achieved_power"]) == pytest.approx(power)
    assert [float(row["determinant"]) for row in ranking] == sorted(
        float(row["determinant"]) for row in ranking
    )
    assert r"\toprule" in (checkout.results / "designs/sizes/table.tex").read_text()
    page = (checkout.results / "report/report.html").read_text()
    assert "&lt;b&gt;5% &amp; $x$" in page
    assert "The best of 3,876 schemes" in page
    assert "design_rows" not in checkout.pending({"designs": {"sizes": {"title": "Another"}}})
