"""A study's files, and its section of the report."""

import pytest

from checkout import read_rows
from lifecap.errors import LifecapError
from lifecap.reporting.document import Picture, Table, plain
from scripts import study
from scripts.job import Job
from scripts.studies.section import study_blocks

FILES = "result.csv result.json table.csv table.tex figures.pdf section.json report.html"


def section(folder, lives, family, prior=None, **keys):
    (folder / "lives.csv").write_text(f"time,status,count\n{lives}")
    (folder / "studies/mine").mkdir(parents=True)
    outputs = [folder / "studies/mine" / name for name in FILES.split()]
    asked = {
        "samples": [{"file": folder / "lives.csv", "family": family, "prior": prior or {}}],
        "seed": 0,
        **keys,
    }
    study.main(Job(asked, [], outputs))
    return study_blocks(Job({}, outputs, []), {"mine": asked})


@pytest.mark.parametrize(("first", "tone"), [(800, "met"), (1, "neutral")])
def test_a_met_target_is_coloured_unless_the_data_contradict_the_family(tmp_path, first, tone):
    asked = {"question": "index", "limit": 10, "target_yield": 0.99}
    headline = section(tmp_path, f"{first},1,2\n1000,0,48\n", "rayleigh", **asked)[2]
    assert plain(headline.text).endswith("the target of 99% is met.")
    assert headline.tone == tone


FITS = ("1,1,1\n2,1,1\n3,1,1\n4,1,1\n5,0,2\n", ["exponential", "rayleigh"])


def test_the_section_has_the_plots_and_the_tables_with_the_authors_columns(tmp_path):
    shown = {"columns": ["Parameters"], "labels": {"rate": r"$\lambda$"}, "math": True}
    blocks = section(tmp_path, *FITS, question="fit", **shown)
    table = [block for block in blocks if isinstance(block, Table)][1]
    assert list(map(plain, table.header)) == ["Family", "Parameters"]
    pages = [block.page for block in blocks if isinstance(block, Picture)]
    count = (tmp_path / "studies/mine/figures.pdf").read_bytes().count(b"/Type /Page ")
    assert pages == list(range(1, count + 1)) != []
    # Four failures in a total time of 20.
    assert r"$\lambda$ 0.2" in (tmp_path / "studies/mine/table.tex").read_text()
    rows = {row["family"]: row for row in read_rows(tmp_path / "studies/mine/table.csv")}
    assert float(rows["exponential"]["parameters.rate"]) == pytest.approx(0.2)


def test_an_unknown_column_is_refused_with_those_that_there_are(tmp_path):
    with pytest.raises(LifecapError, match=r"no column 'Size'\. Its tables have Family, "):
        section(tmp_path, *FITS, question="fit", columns=["Size"])


def test_the_tables_of_methods_name_the_family_and_take_the_authors_labels(tmp_path):
    asked = {"question": "moment_index", "limit": 1, "methods": ["ml", "bayes"], "draws": 1024}
    shown = {"columns": ["Estimate"], "labels": {"ml": "MLE", "rayleigh": "own"}}
    blocks = section(tmp_path, FITS[0], "rayleigh", {"sigma": [3, 1]}, **asked, **shown)
    facts, *_, table = (block for block in blocks if isinstance(block, Table))
    assert "sigma (shape 3, rate 1)" in {plain(a): plain(b) for a, b in facts.rows}["Bayes methods"]
    assert plain(table.caption).endswith("under the own family")
    assert list(map(plain, table.header))[-2:] == ["Method", "Estimate"]
    assert "MLE" in [plain(cell) for row in table.rows for cell in row]
