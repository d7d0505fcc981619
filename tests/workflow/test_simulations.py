"""The config's `simulations`: refusals, and real runs from an entry to its tables and report."""

import shutil
import subprocess

import pytest
import yaml

from browser import require
from checkout import Checkout, load_config, read_rows
from lifecap import LifecapError
from oracles import ROOT
from scripts.configuration import check_config

ODD_NAME = "=hy_brid & $x$"
ENTRY = {
    "question": "index",
    "life": {"family": "exponential", "parameters": {"rate": 0.01}},
    "limit": 10,
    "replications": 4000,
    "chunk": 2000,
    "methods": ["ml", "default"],
    "designs": {
        "plain": {"scheme": "0*9,10"},
        ODD_NAME: {"scheme": "0*9,10", "stop": "earlier", "end": 60},
    },
}
HEADING = "design,method,measure,value\n"
# The closed forms are −1/90 and 1/600. The printed MSE is twice that.
PRINTED = (
    f"{HEADING},,truth,0.90\nplain,ml,bias,-0.0111\nplain,ml,mse,0.0033\n{ODD_NAME},ml,power,0.97\n"
)
needs_latex = pytest.mark.skipif(not shutil.which("latexmk"), reason="needs TeX")


def check(entry):
    check_config(load_config() | {"simulations": {"mine": entry}}, ROOT)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"question": "indx"}, "mine.question: .*one of"),
        ({"life": {"family": "weibul", "parameters": {}}}, "mine.life.family"),
        ({"life": {"family": "weibull", "parameters": {"shape": 1}}}, "mine.life: .*for scale"),
        ({"lives": {"a": ENTRY["life"]}}, "either life or lives"),
        ({"prior": {"shape": [1, 1]}}, "mine.life: .*prior.*one of rate"),
        ({"methods": ["ml", "mcmc"]}, "not 'mcmc'"),
        ({"limit": -1}, "above 0"),
        ({"replicates": 5}, "'replicates' does not apply"),
        ({"target": 0.5, "target_yield": 0.9}, "not both"),
        ({"question": "stress-strength"}, "'limit' does not apply"),
        ({"designs": {"a": {"scheme": "0*4", "stop": "later"}}}, "designs.a: .*stop and end"),
        ({"designs": {"a": {"scheme": "0*4", "stop": "soon", "end": 1}}}, "designs.a.stop"),
        ({"columns": ["bias", "rmse"]}, "mine.columns: .*not 'rmse'"),
        ({"math": True, "title": "Costs $5"}, "mine: .*unpaired"),
        ({"math": True, "labels": {"ml": r"$\input{a}$"}}, "mine: .*cannot be typeset"),
        ({"math": True, "designs": {"$5%$": {"scheme": "0*4"}}}, "write '%' as"),
        ({"designs": {"a": {"scheme": "0*4", "curve": "b"}}}, "curve 'b' has only one"),
        ({"printed": {"file": "gone.csv", "replications": 9}}, "no file"),
    ],
)
def test_a_bad_entry_is_refused_with_its_cause(change, cause, monkeypatch):
    monkeypatch.chdir(ROOT)
    with pytest.raises(LifecapError, match=cause):
        check(ENTRY | change)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("method,measure,value\nml,bias,1\n", "no column design"),
        (HEADING, "no values"),
        (f"{HEADING}plane,ml,bias,1\n", "line 2: The design"),
        (f"{HEADING}plain,ml,bias,0,1\n", "line 2: It has 5 cells"),
        (f"{HEADING}plain,ml,bias,n/a\n", "line 2: .*finite"),
        (f"{HEADING}plain,ml,coverage,95.1\n", "from 0 to 1"),
        (f"{HEADING},,truth,1\nplain,ml,truth,1\n", "line 3: An earlier line"),
        (f"replications,{HEADING}1e3,plain,ml,mse,1\n", "line 2: The replications"),
        (f"{HEADING}plain,ml,mse,1\nplain,ml,mse,2\n", "line 3: An earlier line"),
    ],
)
def test_a_bad_file_of_printed_values_is_refused(text, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    (tmp_path / "printed.csv").write_text(text)
    with pytest.raises(LifecapError, match=f"mine.printed: .*{cause}"):
        check(ENTRY | {"printed": {"file": str(tmp_path / "printed.csv"), "replications": 100}})


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The shipped example with fewer designs and replications, beside an exponential study."""
    example = yaml.safe_load((ROOT / "config/example/study.yaml").read_text())
    lindley = example["simulations"]["lindley"] | {"replications": 200}
    lindley["designs"] = dict(list(lindley["designs"].items())[:2])
    mine = ENTRY | {"printed": {"file": "printed.csv", "replications": 1000}}
    config = {"parts": [], "simulations": {"mine": mine, "lindley": lindley}}
    config["studies"] = {
        "fibres": example["studies"]["fibres"] | {"draws": 1024, "methods": ["mps", "lindley"]}
    }
    checkout = Checkout(tmp_path_factory.mktemp("checkout"), config)
    (checkout.root / "printed.csv").write_text(PRINTED)
    checkout.snakemake()
    return checkout


@pytest.mark.workflow
@pytest.mark.xdist_group("simulations")
class TestARun:
    def values(self, built, name):
        rows = read_rows(built.results / f"simulations/{name}/table.csv")
        return {(r["design"], r["method"], r["measure"]): r for r in rows}

    def test_the_table_agrees_with_closed_forms(self, built):
        table = self.values(built, "mine")
        for method, measure, expected in [
            ("ml", "bias", -1 / 90),
            ("ml", "mse", 1 / 600),
            ("default", "coverage", 0.95),
            ("default", "failures", 10),
        ]:
            row = table["plain", method, measure]
            assert abs(float(row["value"]) - expected) <= 4 * float(row["mc_se"])
            assert (row["replications"], row["failed"]) == ("4000", "0")

    def test_a_users_family_is_covered_by_the_default(self, built):
        rows = [r for key, r in self.values(built, "lindley").items() if key[2] == "coverage"]
        assert [r["method"] for r in rows] == ["ml", "mps", "bayes", "default"] * 2
        assert all(float(r["value"]) > 0.89 for r in rows if r["method"] == "default")

    def test_printed_values_are_judged(self, built):
        rows = read_rows(built.results / "simulations/mine/comparison.csv")
        noise = "within simulation noise"
        assert [row["verdict"] for row in rows] == ["matches to rounding", noise, "differs", noise]
        assert "2 agree" in (built.results / "report/report.html").read_text()

    def test_an_edit_reruns_what_uses_it(self, built):
        assert not built.pending()
        with built.edited("config/example/power_lindley.py", "beta + 1", "beta + 2"):
            planned = built.snakemake("-n")
        assert "simulation_cell/lindley" in planned
        assert "simulation_cell/mine" not in planned

    @needs_latex
    def test_the_report_and_the_bare_tables_compile(self, built):
        built.snakemake("pdf")
        pdf = built.results / "report/report.pdf"
        assert "Type 3" not in subprocess.check_output([require("pdffonts"), pdf], text=True)
        text = subprocess.check_output([require("pdftotext"), pdf, "-"], text=True)
        for words in ("Units on test", "Probability plot", "power Lindley family with α"):
            assert words in " ".join(text.split())
        inputs = "".join(rf"\input{{simulations/{name}/table}}" for name in ("mine", "lindley"))
        inputs += r"\input{studies/fibres/table}"
        source = rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}"
        (built.results / "paper.tex").write_text(source)
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
        done = subprocess.run(command, cwd=built.results, capture_output=True, check=True)
        assert b"Overfull" not in done.stdout
