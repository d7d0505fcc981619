"""The verdicts on cases worked by hand, and what the committed reference must satisfy."""

import numpy as np
import pytest

from checkout import read_rows
from oracles import ROOT
from scripts.calibration import table as calibration
from scripts.papers.judging import DIFFERS, EXPLAINED, NOISE, NOT_REBUILT, ROUNDING, Entry, judge
from scripts.papers.pooling import FAILS

SIMULATED = {"sd": 0.5, "replications": "10000", "printed_replications": 10_000}
REFERENCE = ROOT / "results/reference"


@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({"rebuilt": "0.50004"}, ROUNDING),
        ({"rebuilt": "0.50006"}, DIFFERS),
        # Three standard errors of the difference are 3 · 0.5 · √(2/10000) = 0.0212.
        ({"rebuilt": "0.521", **SIMULATED}, NOISE),
        ({"rebuilt": "0.522", **SIMULATED}, DIFFERS),
        ({"rebuilt": "0.6", "as_published": "0.50001", "erratum": "slip"}, EXPLAINED),
        ({"rebuilt": "0.6", "as_published": "0.501", "erratum": "slip"}, DIFFERS),
        ({}, NOT_REBUILT),
    ],
)
def test_the_verdict_is_computed(fields, verdict):
    row = judge(Entry("paper", "1", "cell", "0.5000", **fields), z=3)
    assert (row["verdict"], row["erratum"]) == (verdict, "slip" * (verdict == EXPLAINED))


@pytest.mark.parametrize(
    ("layout", "failures", "coverage", "verdict"),
    [
        ("progressive", 5, 0.95, calibration.MEETS),
        ("progressive", 5, 0.935, calibration.NOISE),
        ("progressive", 5, 0.92, calibration.LOW),
        ("progressive", 5, 0.98, calibration.HIGH),
        ("inspections", 5, 0.98, calibration.MEETS),
        ("inspections", 4, 0.5, calibration.NO_TARGET),
    ],
)
def test_a_calibration_cell_is_judged_against_its_target(layout, failures, coverage, verdict):
    targets = {"progressive": [0.94, 0.965], "other": [0.935, 1]}
    targets |= {"fewest_failures": 5, "standard_errors": 2}
    row = {"layout": layout, "expected_failures": failures, "coverage": coverage}
    assert calibration.judge(row | {"replications": 2000, "failed": 0}, targets) == verdict


def test_the_reference_compares_every_printed_number_once():
    rows = read_rows(REFERENCE / "comparison.csv")
    assert len({(row["paper"], row["table"], row["cell"]) for row in rows}) == len(rows) > 7900
    assert NOT_REBUILT not in {row["verdict"] for row in rows}


@pytest.mark.parametrize(
    "printed", sorted((ROOT / "resources/published").glob("*_*.csv")), ids=lambda p: p.stem
)
def test_the_reference_has_the_columns_of_the_printed_tables(printed):
    part, _, rest = printed.name.partition("_")
    name = f"examples/{part}.csv" if rest == "examples.csv" else f"tables/{printed.name}"
    assert set(read_rows(printed)[0]) <= set(read_rows(REFERENCE / name)[0])


@pytest.mark.parametrize(
    ("name", "key", "values"), [("risk", "beta", {"1.0", "2.0"}), ("power", "c1", {"0.4"})]
)
def test_the_references_simulated_cells_scatter_about_their_exact_values(name, key, values):
    # The cells of a row share their random numbers, so one of each row is taken.
    rows = [r for r in read_rows(REFERENCE / f"tables/gied_{name}.csv") if r[key] in values]
    assert len(rows) == 164
    scores = np.array([(float(r[name]) - float(r["exact"])) / float(r["mc_se"]) for r in rows])
    assert abs(scores.mean()) < 4 / np.sqrt(len(scores))
    assert scores.std() == pytest.approx(1, abs=4 / np.sqrt(2 * len(scores)))


@pytest.mark.parametrize("paper", ["gied", "frechet", "strength"])
def test_the_findings_give_the_references_counts(paper):
    cells, columns = (
        [row["verdict"] for row in read_rows(REFERENCE / name) if row["paper"] == paper]
        for name in ("comparison.csv", "tables/comparison_columns.csv")
    )
    same = cells.count(ROUNDING) + cells.count(NOISE)
    counts = [len(cells), same, cells.count(EXPLAINED), cells.count(DIFFERS)]
    counts += [len(columns), columns.count(FAILS)]
    line = " | ".join(f"{count:,}" for count in counts)
    assert f"| {line} |" in (ROOT / "docs/findings.md").read_text(encoding="utf-8")
