import hashlib
import shutil
import subprocess
from pathlib import Path

import pytest

import lifecap
from browser import open_page, require
from lifecap.reporting.latex import escape

AWKWARD = "<img src=x> $a_b^2$ 100% & #1 {\\relax} ~é"
COMMANDS = {
    "fit open.csv": 2,
    "index pumps.csv --limit 500 --target-yield 0.9": 2,
    "forecast chargers.csv --horizon 3 --family weibull": 2,
    "components appliances.csv devices.csv --family weibull --limit 0.2 --target-yield 0.1": 2,
    "stress-strength --strength jute_10mm.csv --stress jute_20mm.csv --family weibull": 3,
    "plan progressive --family exponential --limit 10 --true-index 0.96 --target 0.9 "
    "--time-cost 0.2": 1,
}


@pytest.mark.parametrize("command", COMMANDS)
def test_html_reports_stand_alone_in_a_browser(cli, command):
    Path("open.csv").write_text("start,end\n,10\n5,20\n12,30\n25,40\n18,22\n30,\n")
    headline = cli(f"{command} --report r.html").stdout.splitlines()[0]
    page = open_page("r.html")
    assert headline in page["text"]
    assert len(page["pictures"]) == COMMANDS[command]
    assert f"lifecap {lifecap.__version__}" in page["text"]


def awkward_report(cli, name):
    shutil.copy("pumps.csv", f"{AWKWARD}.csv")
    cli(f"index --limit 500 --family weibull --report {name}", f"{AWKWARD}.csv", "--unit", AWKWARD)


def test_names_stay_text_in_html_beside_the_hash(cli):
    awkward_report(cli, "r.html")
    page = open_page("r.html")
    assert f"{AWKWARD}.csv" in page["text"]
    assert f"outlive 500 {AWKWARD}" in page["text"]
    assert hashlib.sha256(Path("pumps.csv").read_bytes()).hexdigest() in page["text"]


@pytest.mark.parametrize(("option", "is_folded"), [("--family weibull", True), ("", False)])
def test_the_ranking_is_folded_away_when_a_family_is_named(cli, option, is_folded):
    cli(f"life pumps.csv {option} --draws 1000 --report r.html")
    before, ranking, _ = Path("r.html").read_text().partition("AICc gap")
    assert ranking
    assert ("<details>" in before) == is_folded


def test_the_latex_report_compiles_alone_and_names_stay_text(cli):
    awkward_report(cli, "r.tex")
    Path("alone").mkdir()
    shutil.move("r.tex", "alone")
    compiler = [require("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "r.tex"]
    subprocess.run(compiler, cwd="alone", check=True, capture_output=True)
    text = subprocess.check_output([require("pdftotext"), "alone/r.pdf", "-"], text=True)
    for expected in ("Probability plot", "<img src=x>", "100% & #1", "{\\relax}"):
        assert expected in text


@pytest.mark.parametrize("name", ["r.html", "r.tex"])
def test_a_report_is_the_same_bytes_every_time(cli, name):
    contents = set()
    for _ in range(2):
        cli(f"fit pumps.csv --family weibull --report {name}")
        contents.add(Path(name).read_bytes())
    assert len(contents) == 1


def test_what_pdflatex_cannot_set_is_shown_by_its_code_point():
    assert escape("泵").replace("{", "").replace("}", "") == "[U+6CF5]"
