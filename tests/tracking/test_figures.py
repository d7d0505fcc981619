import numpy as np
import pytest
from matplotlib.figure import Figure

from lifecap.files.tables import to_csv
from lifecap.tracking.diff import compare_folders
from lifecap.tracking.folders import Folder
from lifecap.tracking.plotted import note_figure, watching

X = np.linspace(1, 2, 40)
KINDS = {
    "line": lambda axes, y: axes.plot(X, y),
    "dots": lambda axes, y: axes.scatter(X, y),
    "area": lambda axes, y: axes.fill_between(X, y),
    "bars": lambda axes, y: axes.bar(X, y),
    "stairs": lambda axes, y: axes.stairs(y),
    "error bars": lambda axes, y: axes.errorbar(X, X, y),
    "image": lambda axes, y: axes.imshow(y.reshape(5, 8)),
    "mesh": lambda axes, y: axes.pcolormesh(y.reshape(5, 8)),
    "log": lambda axes, y: axes.loglog(X, y),
}


def folder(draw, table=None, seed=1, code="a"):
    axes = Figure().subplots()
    draw(axes)
    with watching([table] if table else []) as rows:
        note_figure(axes.figure, "f")
    files = {"plotted.csv": to_csv(rows).encode(), "t.csv": table.read_bytes() if table else b""}
    job = {"code": code, "settings": "", "inputs": {"t.csv": ""}, "outputs": {}, "figures": ["f"]}
    manifest = {"format_version": 2, "seed": seed, "config": {}, "code": {}, "inputs": {}}
    manifest["jobs"] = [job, job | {"inputs": {}, "outputs": {"t.csv": ""}, "figures": []}]
    manifest["tables"] = {"t.csv": {"errors": {"power": "mc_se", "size": "mc_se"}}}
    return Folder("f", manifest, files)


@pytest.mark.parametrize("kind", KINDS)
def test_other_values_count_and_another_processors_rounding_does_not(kind):
    def differs(y):
        old, new = (folder(lambda axes, y=y: KINDS[kind](axes, y)) for y in (X**2, y))
        return compare_folders(old, new).has_real_change

    one_point = X**2 + 0.001 * (np.arange(40) == 7)
    assert not differs(X**2 * (1 + 1e-13 * np.sin(100 * X)))
    assert differs(one_point)
    assert kind == "error bars" or differs(X[::-1] ** 2)


def test_labels_count_and_colours_do_not():
    old = folder(lambda axes: axes.legend(axes.plot(X, X), ["Exact"]))
    for label, is_found in (("Exact", False), ("Normal", True)):
        new = folder(lambda axes, label=label: axes.legend(axes.plot(X, X, "r:"), [label]))
        assert compare_folders(old, new).has_real_change == is_found


@pytest.mark.parametrize(
    ("column", "rows", "is_found"),
    [("power", slice(0, 10), False), ("size", slice(0, 10), True), ("power", slice(10, 20), True)],
)
def test_behind_a_new_seed_an_edited_script_must_plot_the_same_cells(
    tmp_path, column, rows, is_found
):
    def run(seed, column, rows):
        drawn = np.random.default_rng(seed).normal(np.linspace(0, 1, 20), 0.01, (2, 20))
        cells = [{"power": a, "size": b, "mc_se": 0.01} for a, b in drawn.T.tolist()]
        (tmp_path / "t.csv").write_text(to_csv(cells))
        percents = [100 * cell[column] for cell in cells[rows]]
        return folder(lambda axes: axes.plot(percents), tmp_path / "t.csv", seed, code=str(seed))

    found = compare_folders(run(1, "power", slice(0, 10)), run(2, column, rows))
    assert found.has_real_change == is_found
