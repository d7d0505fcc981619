"""One real run of the small config, and what must hold of its results and of a second run."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from browser import open_page, require
from checkout import Checkout, read_rows
from lifecap.tracking.fingerprint import sha256

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("small config")]
SIMULATIONS = {f"{part}_simulate" for part in ("gied", "frechet", "strength", "calibration")}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("checkout"))
    assert len(checkout.snakemake().splitlines()) < 20
    return checkout


def test_a_second_run_does_nothing_even_after_a_comment_is_edited(built):
    printed = built.snakemake().splitlines()
    assert printed[-3].startswith("Nothing to be done")
    assert re.match(r"Of [\d,]+ printed results, [\d,]+ reproduce", printed[-2])
    assert printed[-1] == "Report: results/small/report/report.html"
    with built.edited("src/lifecap/arrays.py", "import numpy", "# A remark.\nimport numpy"):
        assert built.pending() == set()


@pytest.mark.parametrize(
    ("name", "old", "new", "simulations"),
    [
        ("src/lifecap/methods/papers/progressive.py", "2 * failures", "3 * failures", ["gied"]),
        ("src/lifecap/methods/papers/gibbs.py", "_STEP = 2.4", "_STEP = 2.5", ["strength"]),
        (
            "src/lifecap/methods/papers/inspection.py",
            "range(36)",
            "range(9)",
            ["frechet", "calibration"],
        ),
        ("src/lifecap/reporting/style.py", "9.5", "10", []),
        ("requirements.lock", "\n", "\n\n", ["gied", "frechet", "strength", "calibration"]),
    ],
)
def test_an_edit_reruns_only_the_simulations_that_use_it(built, name, old, new, simulations):
    with built.edited(name, old, new):
        pending = built.pending()
    assert pending & SIMULATIONS == {f"{part}_simulate" for part in simulations}
    assert {"write_report", "manifest"} <= pending


def test_a_config_value_reruns_only_what_depends_on_it(built):
    pending = built.pending({"frechet": {"check": {"replications": 2000}}})
    assert pending & SIMULATIONS == {"frechet_simulate"}
    assert not pending & {"frechet_tables", "frechet_example", "gied_table"}


def test_a_bad_config_value_is_named_before_any_job_starts(built):
    printed = built.snakemake(config={"gied": {"power": {"replications": -5}}}, status=1)
    assert "gied.power.replications" in printed
    assert "Jobs to run" not in printed


def test_results_are_the_same_bytes_on_one_core(built):
    built.snakemake(config={"results_dir": "results/serial"}, cores=1)
    ours, serial = built.outputs(), built.outputs("results/serial")
    assert {"report/report.tex", "figures/gied_power.pdf", "comparison.csv"} <= set(serial)
    assert [name for name in serial if serial[name] != ours[name]] == []


def test_the_manifest_records_every_output(built):
    outputs = built.outputs()
    manifest = json.loads(outputs["manifest.json"])
    assert manifest["lock_sha256"] == sha256((built.root / "requirements.lock").read_bytes())
    assert manifest["seed"] == manifest["config"]["seed"]
    assert {"format_version", "commit", "dirty", "python", "platform", "packages"} <= set(manifest)
    assert {n for n in outputs if n.startswith(("tables", "figures"))} < set(manifest["outputs"])
    assert manifest["outputs"] == {name: sha256(outputs[name]) for name in manifest["outputs"]}
    made = {name for job in manifest["jobs"] for name in job["outputs"]}
    assert set(manifest["outputs"]) - made == {"plotted.csv"}
    drawn = {row["figure"] for row in read_rows(built.results / "plotted.csv")}
    assert drawn > {path.stem for path in built.results.glob("figures/*.svg")}


def test_the_report_works_offline_and_its_scoreboard_is_the_comparisons(built):
    page, rows = (
        open_page(built.results / "report/report.html"),
        read_rows(built.results / "comparison.csv"),
    )
    same = sum(row["verdict"].startswith(("matches", "within")) for row in rows)
    assert f"{same:,} reproduce" in page["text"][:800]
    of_study = open_page(built.results / "studies/pumps/report.html")["pictures"]
    assert len(page["pictures"]) == len([*built.results.glob("figures/*.svg"), *of_study])
    assert len(page["formulas"]) > 50
    assert page["marked"] > 0
    assert not re.search(r"\b(nan|inf|None)\b|\{\{|\$", page["text"])
    for erratum in {row["erratum"] for row in rows} - {""}:
        assert f"{erratum}." in page["text"]


def test_the_pdf_target_compiles_or_says_what_to_install(built, tmp_path):
    programs = {p.name: p for folder in os.get_exec_path()[::-1] for p in Path(folder).glob("*")}
    for name in set(programs) - {"latexmk"}:
        (tmp_path / name).symlink_to(programs[name])
    printed = built.snakemake("pdf", status=1, environment={"PATH": str(tmp_path)})
    assert "The PDF needs latexmk" in printed
    assert "apt-get install latexmk" in printed
    require("latexmk")
    built.snakemake("pdf")
    first_page = [require("pdftotext"), "-l", "1", built.results / "report/report.pdf", "-"]
    assert "Scoreboard" in subprocess.check_output(first_page, text=True)


def test_snakemakes_own_report_and_the_wide_grid_build(built):
    built.snakemake("--report", "own.html", cores=None)
    assert "gied_power.svg" in (built.root / "own.html").read_text()
    built.snakemake("accept_wide")
    assert re.search(r"No real change.*identical", built.snakemake("diff_wide"))
    assert read_rows(built.root / "results/small-reference/wide/calibration.csv")
    manifest = json.loads((built.results / "wide/manifest.json").read_bytes())
    assert list(manifest["inputs"]) == ["report/calibration.md.j2"]
    assert "simulations.simulation:simulate_cells" in {job["script"] for job in manifest["jobs"]}
    assert "complete_5" in open_page(built.results / "wide/report.html")["text"]
