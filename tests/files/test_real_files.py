"""Files as engineers keep them. data/real/expected.csv gives the right outcome of each."""

import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from lifecap.cli.main import lifecap
from lifecap.files.reader import read_input

REAL = Path(__file__).parents[1] / "data/real"
CASES = list(csv.DictReader((REAL / "expected.csv").read_text().splitlines()))


def run(file, options):
    words = ["index", str(REAL / file), "--family", "weibull", "--json", "--draws", "1000"]
    return CliRunner().invoke(lifecap, words + options.split(), catch_exceptions=False)


def answer(result):
    assert result.exit_code == 0, result.output
    content = json.loads(result.stdout)
    return [content[key] for key in ("estimate", "lower_bound", "upper_bound")]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_file_has_its_outcome(case):
    result = run(case["file"], case["options"])
    if result.exit_code and case["outcome"] in ("ask", "say"):
        assert result.exit_code == 2
        assert case["names"] in result.output.partition(case["file"])[2]
    elif case["outcome"] in ("warn", "say"):
        assert result.exit_code == 0
        assert case["names"] in " ".join(read_input(REAL / case["file"])[1].warnings)
    else:
        assert answer(result) == pytest.approx(answer(run(case["clean"], case["options"])))
