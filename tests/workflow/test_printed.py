"""Checking a paper's printed values against a simulation's table that is written by hand."""

import pytest

from checkout import read_rows
from lifecap.errors import LifecapError
from lifecap.reporting.document import Paragraph, plain
from scripts.job import Job
from scripts.simulations import printed
from scripts.simulations.verdicts import verdict_blocks
from scripts.simulations.wording import Wording

# One replication has a spread of 1.
TABLE = """life,case,design,method,measure,value,mc_se,replications,failed,truth
a,,d,ml,bias,0.5,0.001,1000000,0,-1.1087
b,,d,ml,bias,0.5,0.001,1000000,0,2
"""
CHOICES = {"life": ["a", "b"], "case": [""], "design": ["d"], "method": ["ml"]}
AGREES = "within simulation noise"


@pytest.fixture
def judged(tmp_path):
    def judge(lines, **keys):
        (tmp_path / "table.csv").write_text(TABLE)
        (tmp_path / "printed.csv").write_text(f"life,measure,value,replications\n{lines}")
        outputs = [tmp_path / "comparison.csv", tmp_path / "columns.csv"]
        settings = {"file": tmp_path / "printed.csv", "false_alarm": 0.01, **keys}
        settings["choices"] = CHOICES | {"measure": ["bias"]}
        printed.main(Job(settings, [tmp_path / "table.csv"], outputs))
        blocks = verdict_blocks(Job({}, outputs, []), tmp_path.name, Wording({}))
        said = " ".join(plain(block.text) for block in blocks if isinstance(block, Paragraph))
        return *([row["verdict"] for row in read_rows(path)] for path in outputs), said

    return judge


def test_a_value_is_judged_by_its_own_count_of_replications(judged):
    # A gap of 0.1 is 1 standard error of 100 replications, and 10 of 10,000.
    cells, columns, _ = judged("a,bias,0.600,100\nb,bias,0.600,\n", replications=10_000)
    assert cells == [AGREES, "differs"]
    assert columns == ["agrees as a whole", "fails as a whole"]


def test_a_value_needs_a_count_from_somewhere(judged):
    with pytest.raises(LifecapError, match="line 3: It needs its replications"):
        judged("a,bias,0.6,100\nb,bias,0.6,\n")


def test_another_true_value_comes_first_and_keeps_its_cells_from_passing(judged):
    cells, columns, said = judged("a,bias,0.5,100\nb,bias,0.5,100\na,truth,0.91,\nb,truth,2.0,\n")
    assert cells == ["differs", "matches to rounding", "not compared", AGREES]
    assert len(columns) == 1
    assert said.startswith("The printed true value (a) is 0.91, but this config's is −1.1087.")
    assert "Of 1 printed values, 1 agree" in said


@pytest.mark.parametrize(
    ("text", "is_same"),
    [("-1.109", True), ("−1.108", True), ("-1.107", False), ("-1.110", False), ("1.108", False)],
)
def test_a_true_value_may_be_rounded_or_cut_off(judged, text, is_same):
    assert judged(f"a,truth,{text},\n")[0] == ["matches to rounding" if is_same else "differs"]


def test_a_check_without_a_true_value_says_so(judged):
    assert "No printed true value is given (b)" in judged("a,truth,-1.1,\nb,bias,0.5,9\n")[2]
