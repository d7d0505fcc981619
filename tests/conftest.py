import os

# The tests run side by side, and their matrices are tiny.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner

from lifecap.cli.main import lifecap

_OPT_IN = {"install": "LIFECAP_TEST_INSTALL", "slurm": "LIFECAP_TEST_SLURM"}
_OPT_IN["conda"] = "LIFECAP_TEST_CONDA"


def pytest_runtest_setup(item):
    for marker, variable in _OPT_IN.items():
        if item.get_closest_marker(marker) and not os.environ.get(variable):
            pytest.skip(f"set {variable}=1 to run this")


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a lifecap command in a folder that holds the sample files."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        words = words[0].split() + list(map(str, words[1:]))
        result = CliRunner().invoke(lifecap, words, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    run("examples")
    return run
