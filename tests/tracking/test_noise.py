"""The diff behind a new seed, on tables simulated here: what it finds, and its false alarms."""

import numpy as np
import pytest

from lifecap.files.tables import to_csv
from lifecap.tracking.diff import compare_folders
from lifecap.tracking.folders import Folder

LAYOUT = {"keys": ["design", "measure"], "errors": {"value": "mc_se"}, "streams": ["design"]}
LAYOUT["derived"] = ["replications", "failed"]


def folder(rows, seed, path="t.csv", layout=LAYOUT, config=None):
    manifest = {"format_version": 2, "seed": seed, "tables": {path: layout}, "config": config or {}}
    manifest |= {"code": {}, "inputs": {}}
    return Folder(str(seed), manifest, {path: to_csv(rows).encode()})


def simulated(seed, count=1000, designs=40, mse_factor=1.0, error_factor=1.0):
    """A design's measures share its draws. Some are skewed, and some are rare events."""
    rows = []
    for design, draws in enumerate(np.random.default_rng(seed).normal(size=(designs, count))):
        measures = {"mse": mse_factor * 0.002 * draws**2, "rare": draws > 3}
        measures |= {f"power{shift}": draws + shift > 1.64 for shift in (0, 0.1, 0.2)}
        for measure, values in measures.items():
            row = {"design": design, "measure": measure, "value": float(values.mean())}
            error = error_factor * values.std(ddof=1) / count**0.5
            rows.append(row | {"mc_se": float(error), "replications": count, "failed": 0})
    return folder(rows, seed)


@pytest.mark.parametrize("count", [1000, 100])
def test_noise_raises_no_alarm(count):
    pairs = ((simulated(2 * n), simulated(2 * n + 1, count)) for n in range(40))
    assert not any(compare_folders(*pair).has_real_change for pair in pairs)


def test_a_doubled_mse_shows_in_each_cell():
    found = compare_folders(simulated(1), simulated(2, mse_factor=2))
    changed = [change for change in found.changes if change.status == "changed"]
    assert len(changed) == 40
    assert all("measure=mse" in change.row for change in changed)


def test_a_shift_too_small_for_any_cell_shows_in_its_column():
    found = compare_folders(simulated(1), simulated(2, mse_factor=1.07))
    assert found.totals["changed"] == 0
    assert [(shift.rows, shift.cells) for shift in found.shifts] == [("measure=mse", 40)]
    assert found.has_real_change
    assert "t.csv value, 40 cells with measure=mse: up by" in found.to_text()


def test_cells_of_one_stream_count_as_one():
    def table(seed, value, design):
        row = {"value": value, "mc_se": 1.0}
        return folder([row | {"design": design(n), "measure": n} for n in range(100)], seed)

    for design, is_found in ((lambda n: n % 2, False), (lambda n: n, True)):
        found = compare_folders(table(1, 10.0, design), table(2, 12.0, design))
        assert found.has_real_change == is_found


def test_errors_that_grew_are_a_change_of_their_own():
    (shift,) = compare_folders(simulated(1), simulated(2, error_factor=3)).shifts
    assert (shift.column, shift.finding) == ("mc_se", "typically 3 times as large")


@pytest.mark.parametrize(("failed", "is_found"), [(4, False), (200, True)])
def test_many_more_failed_replications_are_no_noise(failed, is_found):
    row = {"design": 1, "value": 0.5, "mc_se": 0.01, "replications": 1000, "failed": 0}
    found = compare_folders(folder([row], 1), folder([row | {"failed": failed}], 2))
    assert found.has_real_change == is_found


@pytest.mark.parametrize(
    ("value", "seed", "draws", "is_found"),
    [(0.0033, 2, 1, False), (0.0033, 1, 2, False), (0.0033, 1, 1, True), (0.032, 2, 1, True)],
)
def test_a_studys_p_value(value, seed, draws, is_found):
    def study(value, seed, draws):
        row = {"quantity": "p_value", "value": value, "mc_se": 5e-5, "repeats": 10}
        layout = {"keys": ["quantity"], "errors": {"value": "mc_se"}}
        config = {"studies": {"s": {"draws": draws}}}
        return folder([row], seed, "studies/s/result.csv", layout, config)

    assert (
        compare_folders(study(0.0032, 1, 1), study(value, seed, draws)).has_real_change == is_found
    )


def test_a_papers_other_draws_are_noise_only_in_the_tables_that_they_reach():
    def paper(draws, gap, example_gap):
        row = {"design": 1, "measure": "mse", "mc_se": 0.01, "replications": 1000, "failed": 0}
        values = {"tables/some_name.csv": 0.5 + gap, "examples/other.csv": 0.5 + example_gap}
        jobs = [
            ("paper.simulation:run", str(draws), [], "work/0.json"),
            ("paper.simulation:table", "same", ["work/0.json"], "tables/some_name.csv"),
            ("paper.example:main", "same", [], "examples/other.csv"),
        ]
        config = {"paper": {"simulation": {"importance": {"draws": draws}}}}
        manifest = folder([row], 1, config=config).manifest
        manifest["tables"] = dict.fromkeys(values, LAYOUT)
        manifest["jobs"] = [
            {"script": script, "settings": own, "inputs": dict.fromkeys(ins), "outputs": {out: ""}}
            for script, own, ins, out in jobs
        ]
        files = {path: to_csv([row | {"value": v}]).encode() for path, v in values.items()}
        return Folder(str(draws), manifest, files)

    old = paper(1024, 0, 0)
    assert not compare_folders(old, paper(2048, 0.001, 0)).has_real_change
    for changed in (paper(1024, 0.001, 0), paper(2048, 0.2, 0), paper(2048, 0, 0.001)):
        assert compare_folders(old, changed).has_real_change


def test_another_hash_of_the_data_is_a_change_but_no_verdict():
    def study(digest, verdict):
        rows = [{"quantity": "inputs.0.sha256", "value": f"sha256:{digest}"}]
        rows += [{"quantity": "verdict", "value": verdict}]
        return folder(rows, 1, layout={"keys": ["quantity"], "verdicts": ["value"]})

    totals = compare_folders(study("a", "met"), study("b", "missed")).totals
    assert (totals["changed"], totals["verdict flipped"]) == (1, 1)
