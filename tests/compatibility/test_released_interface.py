"""What worked with a release still works. That is sameness; other tests are for correctness."""

import json
from pathlib import Path

import pytest

import lifecap
from compatibility import describe
from lifecap import analysis
from oracles import ROOT

RELEASES = [json.loads(path.read_bytes()) for path in sorted(Path(__file__).parent.glob("*.json"))]
each_release = pytest.mark.parametrize("release", RELEASES)


@each_release
def test_calls_keep_their_arguments_in_order_and_their_defaults(release):
    today = describe.signatures()
    for name, before in release["signatures"].items():
        now = {each.lstrip("*").partition("=")[0]: each for each in today[name]}
        for place, parameter in enumerate(before):
            key, _, default = parameter.lstrip("*").partition("=")
            assert not default or now.get(key, "").partition("=")[2] == default, (name, key)
            assert parameter.startswith("*") or today[name][place].partition("=")[0] == key
            del now[key]
        assert all("=" in added for added in now.values()), name


@each_release
def test_commands_keep_their_flags(release):
    today = describe.flags()
    for command, flags in release["flags"].items():
        assert set(flags) <= set(today[command]), command


@pytest.mark.parametrize(
    ("release", "words"), [(r, words) for r in RELEASES for words in r["keys"]]
)
def test_json_keeps_its_keys_and_a_named_family_its_numbers(release, words):
    answer = describe.printed(words)
    assert set(release["keys"][words]) <= describe.keys(answer)
    for key, value in release["numbers"].get(words, {}).items():
        # A correction: a Bayes answer gave the parameters of maximum likelihood as its own.
        if key == "parameters" and answer.get("is_credible"):
            continue
        expected = value if isinstance(value, str | None) else pytest.approx(value, rel=1e-6)
        assert answer[key] == expected, key


@each_release
def test_the_workflow_keeps_its_targets(release, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert set(release["targets"]) <= set(describe.targets())


def test_the_first_releases_analysis_calls_give_the_commands_answers():
    pumps = analysis.Subject.read(lifecap.example_path("pumps.csv"), "weibull", None, 0)
    alone = lifecap.performance_index(pumps.sample, "weibull", 500)
    assert analysis.analyse_index(pumps, 500, prior=None, rng=0).result == alone
    assert analysis.analyse_components([pumps], [500]).result.lower_bound == alone.lower_bound
    assert analysis.analyse_fit(pumps).result.parameters == alone.parameters
    assert analysis.analyse_strength(pumps, pumps).result.estimate == pytest.approx(0.5)
