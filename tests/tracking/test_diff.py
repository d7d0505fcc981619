import json
import shutil
from pathlib import Path

import pytest

import lifecap
from browser import open_page
from checkout import git
from lifecap.files.tables import to_csv
from lifecap.tracking.diff import compare_folders
from lifecap.tracking.folders import accept, open_folder
from lifecap.tracking.git import checkout_state
from lifecap.tracking.manifest import output_hashes
from oracles import ROOT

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
        ({"power": 0.5 + 4e-8, "mc_se": 0.005 + 4e-8}, 1, "floating-point noise"),
        ({"power": 0.5 + 1e-7}, 1, "changed"),
        ({"mc_se": 0.005 + 1e-7}, 1, "changed"),
        ({"exact": 0.5 + 4e-8}, 1, "changed"),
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


def commit():
    for words in ("init", "add results", "commit --allow-empty -m step"):
        git(*words.split())


def test_a_git_revision_stands_for_its_reference(cli):
    write("results/reference")
    commit()
    cli("diff HEAD results/reference")
    write("results/reference", [ROW | {"exact": 0.6}])
    assert "0.5 → 0.6" in cli("diff HEAD results/reference", status=1).stdout
    assert "neither a folder nor a git revision" in cli("diff nowhere HEAD", status=2).stderr
    assert "The revision HEAD has no folder other" in cli("diff HEAD:other HEAD", status=2).stderr


def test_each_trouble_with_git_is_named(cli, monkeypatch, tmp_path):
    def refusal():
        return cli("diff HEAD~1 results/reference", status=2).stderr

    write("results/reference")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    assert "is not within a git checkout" in refusal()
    commit()
    commit()
    git("clone", "--depth=1", tmp_path.as_uri(), "shallow")
    monkeypatch.chdir("shallow")
    assert "git fetch --unshallow" in refusal()
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "none"))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    assert "safe.directory" in refusal()
    state, problem = checkout_state(tmp_path, [], [])
    assert (state["commit"], "another user" in problem) == (None, True)
    monkeypatch.setenv("PATH", "")
    assert "git is not installed" in refusal()


def test_data_outside_the_commit_make_it_dirty_and_a_new_reference_does_not(cli, tmp_path):
    write("results/reference")
    commit()
    write("results/reference", [ROW | {"exact": 0.6}])
    assert checkout_state(tmp_path, [], ["results"])[0]["dirty"] is False
    assert checkout_state(tmp_path, ["pumps.csv"], ["results"])[0]["dirty"] is True


def test_a_folder_of_format_1_opens_and_diffs(cli):
    old = ROOT / "tests/tracking/format1/results"
    assert "118 identical" in cli("diff", old, old).stdout
    table = shutil.copytree(old, Path("new")) / "studies/pumps/result.csv"
    table.write_text(table.read_text().replace("verdict,met", "verdict,missed"))
    printed = cli("diff", old, "new", status=1).stdout
    assert "met → missed" in printed
    assert "is not what its manifest recorded" in printed


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("manifest.json", "{", "manifest.json is damaged"),
        ("manifest.json", '{"format_version": 99}', "Upgrade lifecap"),
        (
            "manifest.json",
            '{"format_version": 2, "outputs": {"../b.csv": ""}}',
            "not in the folder",
        ),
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


def test_accept_removes_only_what_it_wrote(tmp_path):
    reference = shutil.copytree(ROOT / "tests/tracking/format1/results", tmp_path / "reference")
    own = ["notes.md", "studies/pumps/report.html", "tables/mine.csv"]
    for name in own:
        (reference / name).parent.mkdir(exist_ok=True)
        (reference / name).write_text("mine")
    new = write(tmp_path / "new")
    (reference / "tables/power.csv").write_text("mine")
    with pytest.raises(lifecap.LifecapError, match="was not written by accept"):
        accept(tmp_path / "new", reference)
    (reference / "tables/power.csv").unlink()
    accept(tmp_path / "new", reference)
    left = {str(path.relative_to(reference)) for path in reference.rglob("*.*")}
    assert left == {*own, "manifest.json", "tables/power.csv"}
    assert not (reference / "studies/jute").exists()
    assert not compare_folders(open_folder(str(reference)), new).has_real_change
