import json
import subprocess
from pathlib import Path

import pytest

import lifecap
from browser import open_page
from lifecap.files.tables import to_csv
from lifecap.tracking.diff import compare_folders
from lifecap.tracking.folders import accept, open_folder
from lifecap.tracking.manifest import output_hashes

LAYOUT = {"keys": ["cell"], "errors": {"power": "mc_se"}, "derived": ["replications"]}
ROW = {"cell": "a", "power": 0.5, "mc_se": 0.005, "replications": 10_000}
ROW |= {"exact": 0.5, "verdict": "met"}


def write(folder, rows=(ROW,), **manifest):
    table = Path(folder, "tables/power.csv")
    table.parent.mkdir(parents=True, exist_ok=True)
    table.write_text(to_csv(rows))
    recorded = {"format_version": 1, "seed": 1, "tables": {"tables/power.csv": LAYOUT}}
    recorded["outputs"] = output_hashes(Path(folder), [table])
    Path(folder, "manifest.json").write_text(json.dumps(recorded | manifest))
    return open_folder(str(folder))


@pytest.mark.parametrize(
    ("edit", "seed", "status"),
    [
        ({}, 1, None),
        ({"exact": 0.5 + 1e-13}, 1, "floating-point noise"),
        ({"power": 0.5001}, 1, "changed"),
        ({"power": 0.51}, 2, "within simulation noise"),
        ({"power": 0.51, "replications": 20_000}, 1, "within simulation noise"),
        ({"power": 0.55}, 2, "changed"),
        ({"exact": 0.5001}, 2, "changed"),
        ({"verdict": "missed"}, 1, "verdict flipped"),
        ({"width": 0.1}, 1, "added"),
        ({"power": None}, 1, "changed"),
    ],
)
def test_each_cell_gets_its_status(tmp_path, edit, seed, status):
    found = compare_folders(write(tmp_path / "a"), write(tmp_path / "b", [ROW | edit], seed=seed))
    assert {change.status for change in found.changes} == {status} - {None}
    assert found.has_real_change == (status in ("changed", "verdict flipped", "added"))


def test_rows_are_matched_by_key_and_the_largest_change_comes_first(tmp_path):
    old = write(tmp_path / "a", [ROW | {"exact": 0}, ROW | {"cell": "b"}, ROW | {"cell": "c"}])
    new = write(tmp_path / "b", [ROW | {"cell": "b", "exact": 0.6}, ROW | {"exact": 0.001}])
    changes = [(change.status, change.row) for change in compare_folders(old, new).changes]
    assert changes[:3] == [("changed", "cell=b"), ("changed", "cell=a"), ("removed", "cell=c")]


def test_the_command_reports_cells_and_context_and_exits_with_1(cli):
    write("a", code={"x.py": "1"}, config={"alpha": 0.05}, packages={"numpy": "2.0"})
    rows = [ROW | {"verdict": "<b>no</b>"}]
    write("b", rows, code={"x.py": "2"}, config={"alpha": 0.1}, packages={"numpy": "2.1"})
    assert "No real change" in cli("diff a a").stdout
    printed = cli("diff a b --report d.html", status=1).stdout
    for text in (printed, open_page("d.html")["text"]):
        for expected in ("<b>no</b>", "x.py edited", "alpha: 0.05 → 0.1", "numpy: 2.0 → 2.1"):
            assert expected in text
    assert json.loads(cli("diff a b --json", status=1).stdout)["totals"]["verdict flipped"] == 1


def test_a_git_revision_stands_for_its_reference(cli):
    write("results/reference")
    for words in ("init", "add results", "-c user.name=t -c user.email=t@localhost commit -m old"):
        subprocess.run(["git", *words.split()], check=True, capture_output=True)
    cli("diff HEAD results/reference")
    write("results/reference", [ROW | {"exact": 0.6}])
    assert "0.5 → 0.6" in cli("diff HEAD results/reference", status=1).stdout
    assert "neither a folder nor a git revision" in cli("diff nowhere HEAD", status=2).stderr


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("manifest.json", "{", "manifest.json is damaged"),
        ("manifest.json", '{"format_version": 99}', "Upgrade lifecap"),
        ("tables/power.csv", "cell,power\na", "line 2"),
    ],
)
def test_a_damaged_folder_is_bad_input(cli, name, content, message):
    write("a")
    Path("a", name).write_text(content)
    assert message in cli("diff a a", status=2).stderr


def test_accept_replaces_a_reference_but_no_other_folder(tmp_path):
    write(tmp_path / "new", [ROW | {"exact": 0.6}])
    write(tmp_path / "reference")
    accept(tmp_path / "new", tmp_path / "reference")
    assert "0.6" in (tmp_path / "reference/tables/power.csv").read_text()
    with pytest.raises(lifecap.LifecapError, match="not a reference folder"):
        accept(tmp_path / "new", tmp_path)
