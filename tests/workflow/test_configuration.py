import re

import pytest

from checkout import load_config
from lifecap import LifecapError
from lifecap.samples.schemes import parse_scheme
from oracles import ROOT
from scripts.configuration import check_config

PUMPS = {"file": "src/lifecap/files/examples/pumps.csv"}


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("seed", -1, "minimum"),
        ("seed", 1.0, "integer"),
        ("parts", ["weibull"], "not one of"),
        ("reference_dir", "results", "must not be"),
        ("gied.alpha", float("nan"), "number"),
        ("gied.schemes", [[1, "3,,2"]], "cannot be read"),
        ("gied.schemes", [[1, "3"], [1, "2"]], "used twice"),
        ("gied.coverage.replications", 150, "multiple of batch"),
        ("gied.risk.chunk", 1500, "multiple"),
        ("gied.power", {"replicates": 5}, "'replicates' was unexpected"),
        ("frechet.power.indices", {"from": 0.9, "to": 0.8, "step": 0.1}, "upwards"),
        ("strength.simulation.sampler", "nuts", "not one of"),
        ("strength.example.burn_in", 10**6, "must leave"),
        ("data.devices.file", "gone.csv", "no file"),
        ("calibration.lives.weibull.parameters", {"shape": 2}, "needs a value for scale"),
        ("calibration.designs.late_5", {"units": 5}, "needs a scheme"),
        ("studies.a", {"question": "index", "samples": [PUMPS]}, "is needed"),
        ("studies.a", {"question": "fit", "samples": [PUMPS | {"family": "x"}]}, "one of"),
        ("studies.a", {"question": "stress-strength", "samples": [PUMPS]}, "takes 2"),
    ],
)
def test_a_bad_value_is_refused_with_its_key(key, value, cause):
    section = config = load_config()
    *parents, last = key.split(".")
    for name in parents:
        section = section[name]
    section[last] = value
    with pytest.raises(LifecapError, match=f"{re.escape(key)}.*{cause}"):
        check_config(config, ROOT)


def test_the_shipped_schemes_have_the_papers_sizes():
    config = load_config("studies")
    check_config(config, ROOT)
    sizes = [len(r := parse_scheme(text)) + sum(r) for _, text in config["gied"]["schemes"]]
    assert sizes == [10] * 4 + [15] * 7 + [20] * 10 + [30] * 10 + [50] * 10
