"""The pooled test of a column, on simulated prints whose truth is known, and the misprints."""

import numpy as np
import pytest
from scipy import special

from checkout import read_rows
from oracles import ROOT
from scripts.papers.judging import NOISE, Entry
from scripts.papers.pooling import AGREES, FAILS, compare
from scripts.startup.parts import load_layouts
from scripts.strength.misprints import contradiction

GROUPS = np.repeat(np.arange(6), [12, 8, 4, 3, 2, 1])


def column(printed, rebuilt, **fields):
    """Cells near 1 with a standard error of 0.02 in each run."""
    entries = [
        Entry(
            *("paper", "1", str(i), f"{a:.4f}", str(b), "0.02", "100", 0.2, 100),
            column="mse",
            **{name: value[i] if np.ndim(value) else value for name, value in fields.items()},
        )
        for i, (a, b) in enumerate(zip(printed, rebuilt, strict=True))
    ]
    return compare(entries, 0.05)


def failure_rate(draw_printed, runs=600, **fields):
    rng = np.random.default_rng(0)
    verdicts = [
        column(draw_printed(rng), rng.normal(1, 0.02, 30), **fields)[1][0]["verdict"]
        for _ in range(runs)
    ]
    return verdicts.count(FAILS) / runs


def test_a_column_fails_although_every_cell_passes():
    cells, (pooled,) = column(np.full(30, 1.03), np.ones(30))
    assert {cell["verdict"] for cell in cells} == {NOISE}
    assert (pooled["verdict"], pooled["cells_passing"]) == (FAILS, 30)
    assert (pooled["gap"], pooled["gap_mc_se"]) == pytest.approx((0.03, 0.02 / 15**0.5), rel=1e-4)


def test_gaps_that_cancel_fail_by_their_scatter():
    _, (pooled,) = column(1 + 0.06 * (-1) ** np.arange(30), np.ones(30))
    assert (pooled["verdict"], pooled["gap"]) == (FAILS, pytest.approx(0))


def test_false_alarms_and_the_detectable_gap_are_as_stated():
    assert 0.025 < failure_rate(lambda rng: rng.normal(1, 0.02, 30)) < 0.075
    gap = column(np.ones(30), np.ones(30))[1][0]["detectable_gap"]
    assert failure_rate(lambda rng: rng.normal(1 + gap, 0.02, 30)) == pytest.approx(0.9, abs=0.04)


def test_a_print_from_shared_random_numbers_fails_only_if_that_is_not_declared():
    def shared(rng):
        return 1 + 0.02 * (0.4**0.5 * rng.normal() + 0.6**0.5 * rng.normal(size=6))[GROUPS]

    declared = {"draws": GROUPS.astype(str), "correlation": 0.4}
    assert failure_rate(shared) > 0.3
    assert 0.015 < failure_rate(shared, **declared) < 0.075
    assert 0.015 < failure_rate(shared, exact="1", **declared) < 0.075


def test_a_misprint_does_not_condemn_its_column():
    _, (pooled,) = column([9, *np.ones(29)], np.ones(30), is_misprint=np.arange(30) == 0)
    assert (pooled["verdict"], pooled["cells"]) == (AGREES, 29)


def test_the_declared_correlations_are_those_of_one_stream_cut_into_samples():
    sizes, runs, count = [5, 10, 15, 20, 25, 30, 40, 50], 1500, 200
    stream = np.random.default_rng(0).standard_exponential((runs, count * 50), np.float32)
    measures = {"ml_coverage": [], "ml_smse": [], "power": [], "risk": []}
    for m in sizes:
        total = stream[:, : count * m].reshape(runs, count, m).sum(axis=2)
        covers = total < special.gammaincinv(m, 0.95)
        measures["ml_coverage"].append(covers)
        measures["ml_smse"].append((covers.reshape(runs, -1, 100).mean(axis=2) - 0.95) ** 2)
        measures["power"].append(total > special.gammaincinv(m, 0.95) * 0.5 / 0.7)
        measures["risk"].append(special.gammainc(m + 0.8, (total + 0.5) * 0.5 / 0.81))
    declared = {}
    for layout in load_layouts(ROOT).values():
        declared |= layout.get("in_print", {}).get("correlation", {})
    for name, values in measures.items():
        found = np.corrcoef(np.mean(values, axis=2))[np.triu_indices(len(sizes), 1)].mean()
        assert declared[name] == pytest.approx(found, abs=0.05), name


def test_exactly_three_printed_pairs_of_errors_are_impossible():
    rows = read_rows(ROOT / "resources/published/stress_strength_simulation.csv")
    ab, mse = ([row for row in rows if row["measure"] == name] for name in ("ab", "mse"))
    pairs = [(a["value"], b["value"], float(a["delta"])) for a, b in zip(ab, mse, strict=True)]
    assert [pair[:2] for pair in pairs if contradiction(*pair)] == [
        ("0.0379", "0.0368"),
        ("0.0536", "0.0477"),
        ("0.0034", "0.0045"),
    ]
    assert "square" in contradiction("0.0500", "0.0020", 0.3)
    assert not contradiction("0.05", "0.002", 0.3)
