import dataclasses
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import lifecap
from oracles import DATA, example

INDEX = "index pumps.csv --limit 500 --family weibull"


def test_the_output_starts_with_the_verdict_and_says_how_the_file_was_read(cli):
    lines = cli(f"{INDEX} --target-yield 0.9 --unit hours").stdout.splitlines()
    assert lines[0] == (
        "If the life is Weibull, with 95% confidence at least 90.9% of units outlive 500 hours; "
        "the target of 90% is met."
    )
    assert "40 units, 14 failed, 26 withdrawn" in lines[3]


@pytest.mark.parametrize(
    ("command", "ask"),
    [
        ("fit pumps.csv --family weibull", lambda: lifecap.fit(example("pumps"), "weibull")),
        (
            "index pumps.csv --limit 500",
            lambda: lifecap.performance_index(example("pumps"), limit=500),
        ),
        (
            "life pumps.csv --percent 5",
            lambda: lifecap.life_percentile(example("pumps"), percent=5),
        ),
        (
            "life pumps.csv --mean --family weibull",
            lambda: lifecap.mean_life(example("pumps"), "weibull"),
        ),
        (
            f"{INDEX} --fix shape=2 --confidence 0.9 --target 0.9",
            lambda: lifecap.performance_index(
                example("pumps"),
                "weibull",
                500,
                fixed={"shape": 2},
                confidence_level=0.9,
                target=0.9,
            ),
        ),
        (
            f"{INDEX} --method bayes --prior shape=20,10 --seed 3",
            lambda: lifecap.performance_index(
                example("pumps"), "weibull", 500, method="bayes", prior={"shape": (20, 10)}, rng=3
            ),
        ),
        (
            "components pumps.csv guinea_pigs.csv --group-size 1 2 --family weibull gied "
            "--limit 500 20 --target 0.8",
            lambda: lifecap.overall_index(
                [example("pumps"), example("guinea_pigs", group_size=2)],
                ["weibull", "gied"],
                [500, 20],
                target=0.8,
            ),
        ),
        (
            "stress-strength --strength jute_10mm.csv --stress jute_20mm.csv --family weibull "
            "--stress-family lognormal --group-size 3",
            lambda: lifecap.stress_strength(
                example("jute_10mm", group_size=3),
                example("jute_20mm", group_size=3),
                "weibull",
                stress_family="lognormal",
            ),
        ),
    ],
)
def test_json_holds_the_librarys_result_under_its_attribute_names(cli, command, ask):
    printed, result = json.loads(cli(f"{command} --json").stdout), ask()
    assert {field.name for field in dataclasses.fields(result)} <= set(printed)
    assert result.to_dict().items() <= printed.items()


def test_the_verdict_of_the_plausible_families_is_that_of_the_most_cautious(cli):
    words = "index pumps.csv --limit 500 --target-yield 0.9 --family plausible --json"
    printed = json.loads(cli(words).stdout)
    bounds = {a["families"][0]: a["lower_bound"] for a in printed["alternatives"]}
    assert printed["lower_bound"] == min(bounds.values()) == bounds[printed["bound_set_by"]]
    assert (printed["verdict"], printed["verdict_changes"]) == ("not shown", True)
    assert [fit["family"] for fit in printed["inputs"][0]["fits"]][:1] == [printed["family"]]


def test_a_rejected_family_opens_the_headline(cli):
    words = "components appliances.csv devices.csv --limit 0.2 0.15 --target-yield 0.28"
    named, unnamed = (
        cli(words + more).stdout.splitlines()[0] for more in (" --family weibull", "")
    )
    assert named.startswith("The data speak against the Weibull family for component 2")
    assert named.index(unnamed[1:]) < named.index("the target of 28% is met.")


def test_a_test_without_failures_gets_a_verdict_and_a_report(cli):
    words = "index --limit 50 --target 0.9 --family weibull --fix shape=2 --report none.html"
    assert "is met" in cli(words, DATA / "no_failures.csv").stdout
    assert "no failures" in Path("none.html").read_text()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("index bad.csv --limit 1", "bad.csv, line 3: 'time' holds 'x'"),
        ("index missing.csv --limit 1", "missing.csv: cannot be read"),
        ("index . --limit 1", "cannot be read"),
        ("index same.csv --limit 1 --family weibull", "same.csv: The Weibull family has no finite"),
        ("index pumps.csv --limit -1", "limit must be above 0"),
        ("index pumps.csv --limit 1 --family normal", "must be one of"),
        ("index pumps.csv --limit 1 --fix shape=2", "Name the family"),
        ("life pumps.csv --mean --method model-free", "no model-free bound"),
        ("index pumps.csv --limit 3000 --method model-free", "no unit was seen to reach 3,000"),
        (f"{INDEX} --target 0.9 --losses 1 1", "Losses need"),
        (f"{INDEX} --fix shape", "not like shape=2"),
        (f"{INDEX} --confidence 95", "write 0.95"),
        ("components pumps.csv devices.csv --limit 1 2 3", "2 components but 3 limits"),
        (
            "plan failures --family exponential --target 0.9 --true-index 0.8",
            "not above the target",
        ),
    ],
)
def test_bad_input_exits_with_2_and_leaves_the_report_alone(cli, command, message):
    for name, text in {"bad.csv": "time\n1\nx\n", "same.csv": "4\n4\n", "r.html": "old"}.items():
        Path(name).write_text(text)
    result = cli(f"{command} --report r.html", status=2)
    assert message in result.stderr
    assert (result.stderr.count("Error:"), result.stdout) == (1, "")
    assert Path("r.html").read_text() == "old"


@pytest.mark.parametrize("name", ["r.pdf", "nowhere/r.html"])
def test_a_bad_report_name_is_refused(cli, name):
    assert f"--report {name}" in cli(f"{INDEX} --report {name}", status=2).stderr


def test_examples_never_overwrite_a_users_file(cli):
    Path("pumps.csv").write_text("mine")
    cli("examples", status=2)
    assert Path("pumps.csv").read_text() == "mine"


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_a_million_rows_fit_in_under_a_gigabyte(tmp_path):
    lives = 100 * np.random.default_rng(0).weibull(2, 10**6) + 1e-3
    rows = (f"{min(life, 150):.5f},{int(life < 150)}\n" for life in lives.tolist())
    (tmp_path / "big.csv").write_text("time,status\n" + "".join(rows))
    program = (
        "from lifecap.cli.main import lifecap\n"
        "words = 'index big.csv --limit 20 --family weibull --json'.split()\n"
        "lifecap(words, standalone_mode=False)\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    answer, kilobytes = printed.rsplit(maxsplit=1)
    assert json.loads(answer)["yield_estimate"] == pytest.approx(np.exp(-0.04), abs=5e-4)
    assert int(kilobytes) < 10**6
