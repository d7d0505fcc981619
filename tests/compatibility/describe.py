"""What programs can rely on. Run in a release's checkout, this prints that release's record.

python tests/compatibility/describe.py > tests/compatibility/COMMIT.json
"""

import inspect
import json
import subprocess
import sys
from contextlib import chdir

import click
from click.testing import CliRunner

import lifecap
from lifecap.cli.main import lifecap as command

JUTE = "stress-strength --strength jute_10mm.csv --stress jute_20mm.csv --group-size 3"
HEATED = "insulation.csv --accelerate temperature:arrhenius:60"
NAMED = [
    "fit pumps.csv --family weibull",
    "index pumps.csv --family weibull --limit 500 --target-yield 0.9",
    "index pumps.csv --family weibull --limit 500 --target 0.9 --fix shape=2",
    "index devices.csv --family lognormal --limit 0.3 --target 0.5",
    "index pumps.csv --family weibull --limit 500 --target 0.9 --method bayes --prior shape=20,8",
    "index guinea_pigs.csv --group-size 2 --family gied --limit 20 --target 0.9 --method published",
    "components appliances.csv devices.csv --family weibull --limit 0.2 0.15 --target-yield 0.2",
    "components appliances.csv devices.csv --family burr12 --limit 0.2 --target 0.1 "
    "--method published",
    *(
        f"{JUTE} --family inverse_weibull --target 0.5 --method {m}"
        for m in ("default", "published", "bayes")
    ),
    f"{JUTE} --family weibull --needed 2 --of 3",
    f"{JUTE} --family inverse_weibull --method bayes --loss-q 1 --sampler gibbs --draws 4000",
    "index guinea_pigs.csv --group-size 2 --family gied --limit 20 --method published "
    "--prior shape=2,3 --target 0.975 --losses 1 1",
    "index pumps.csv --limit 500 --target-yield 0.8 --method model-free",
    "index fans.csv --limit 2000 --family weibull --mode-column cause",
    "life pumps.csv --family weibull --target 400",
    "life pumps.csv --family gompertz --mean",
    "life pumps.csv --method model-free --percent 20",
    "life meters.csv --family weibull",
    "life fans.csv --family weibull --mode-column cause",
    "life fans.csv --family weibull --mode-column cause --mean",
    "fit fans.csv --family weibull --mode-column cause",
    f"fit {HEATED} --family lognormal",
    f"life {HEATED} --family lognormal",
    f"life {HEATED} --family weibull --fix activation_energy=0.7",
    f"index {HEATED} --family weibull --limit 20000",
    "compare seals.csv --by supplier --family weibull",
]
OTHERS = [
    "fit pumps.csv",
    "index pumps.csv --limit 500 --target-yield 0.9",
    "components appliances.csv devices.csv --limit 0.2 --target-yield 0.2",
    f"{JUTE} --target 0.5",
    "life pumps.csv --target 400",
    "life pumps.csv --mean",
    "life fans.csv --mode-column cause",
    f"fit {HEATED}",
    f"life {HEATED}",
    "compare seals.csv --by supplier",
    "plan failures --family exponential --target 0.8 --true-index 0.9",
]
NUMBERS = ("estimate", "lower_bound", "upper_bound", "p_value", "verdict", "interval", "parameters")


def signatures():
    """For each public name: how to call it, as "name=default" with a * before the keywords."""
    described = {}
    for name in lifecap.__all__:
        value = getattr(lifecap, name)
        is_error = isinstance(value, type) and issubclass(value, Exception)
        parameters = [] if is_error else inspect.signature(value).parameters.values()
        described[name] = [
            "*" * (p.kind is p.KEYWORD_ONLY)
            + p.name
            + f"={p.default!r}" * (p.default is not p.empty)
            for p in parameters
        ]
    return described


def flags(group=command, path="lifecap"):
    found = {path: sorted(flag for p in group.params for flag in p.opts if flag.startswith("-"))}
    for name, each in group.commands.items() if isinstance(group, click.Group) else ():
        found |= flags(each, f"{path} {name}")
    return found


def printed(words):
    with chdir(lifecap.example_path("pumps.csv").parent):
        return json.loads(CliRunner().invoke(command, [*words.split(), "--json"]).stdout)


def keys(content, path=""):
    """Dotted paths, without those that are names of parameters or families."""
    if isinstance(content, list):
        return {key for item in content for key in keys(item, path)}
    if not isinstance(content, dict) or path.endswith(("parameters", "errors", "not_fitted")):
        return set()
    return {key for k, v in content.items() for key in {f"{path}.{k}"} | keys(v, f"{path}.{k}")}


def targets():
    words = [sys.executable, "-m", "snakemake", "--cores", "1", "--list-target-rules"]
    lines = subprocess.run(words, capture_output=True, text=True, check=True).stdout.splitlines()
    return sorted(line.split()[0] for line in lines if line[:1].islower())


if __name__ == "__main__":
    answers = {words: printed(words) for words in NAMED + OTHERS}
    record = {
        "signatures": signatures(),
        "flags": flags(),
        "keys": {words: sorted(keys(answer)) for words, answer in answers.items()},
        "numbers": {w: {k: answers[w][k] for k in NUMBERS if k in answers[w]} for w in NAMED},
        "targets": targets(),
    }
    sections = (
        f' "{name}": ' + json.dumps(part).replace('], "', '],\n  "').replace('}, "', '},\n  "')
        for name, part in record.items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
