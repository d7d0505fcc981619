import ast
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import lifecap
from oracles import example

PUMPS = example("pumps")


@pytest.mark.parametrize(
    ("ask", "column", "rows"),
    [
        (lambda: lifecap.fit(PUMPS, "weibull"), "standard_error", 2),
        (lambda: lifecap.rank_families(PUMPS, ["weibull", "gied"]), "aicc", 2),
        (lambda: lifecap.life_percentile(PUMPS, "weibull"), "lower_bound", 1),
        (lambda: lifecap.overall_index([PUMPS] * 3, "weibull", 500), "limit", 3),
    ],
)
def test_results_give_a_frame_and_draw_on_the_callers_axes(ask, column, rows):
    result, axes = ask(), Figure().subplots()
    assert result.to_frame()[column].notna().sum() == rows
    assert result.plot(axes) is axes
    assert "14 of 40 failed" in [line.get_label() for line in axes.lines]


def test_a_result_writes_its_own_report(tmp_path):
    result = lifecap.performance_index(PUMPS, limit=500, method="model-free")
    result.report(tmp_path / "r.html", unit="hours")
    assert result.headline("hours") in (tmp_path / "r.html").read_text()


def test_editors_see_every_public_name():
    tree = ast.parse(Path(lifecap.__file__).read_bytes())
    block = next(node for node in tree.body if isinstance(node, ast.If)).body
    assert {alias.asname for line in block for alias in line.names} == set(lifecap.__all__)
