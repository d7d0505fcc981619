import json
import os
import sys
from glob import glob
from pathlib import Path

ROOT = Path(workflow.basedir)
# Jobs run this checkout's code with this Python, whichever lifecap is installed.
CODE = [ROOT / "src", ROOT]
sys.path[:0] = map(str, CODE)
os.environ.update(
    PYTHONPATH=os.pathsep.join(map(str, CODE)),
    PATH=os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]),
    OPENBLAS_NUM_THREADS="1",
)

from lifecap.errors import LifecapError
from lifecap.tracking.fingerprint import Fingerprints, sha256
from scripts.configuration import check_config
from scripts.parts import default_configs, load_layouts, part_names

for path in default_configs(ROOT):

    configfile: str(path)


try:
    check_config(config, ROOT)
except LifecapError as error:
    raise WorkflowError(str(error)) from None

RESULTS = os.path.normpath(config["results_dir"])
WORK, LOGS = f"{RESULTS}/work", f"{RESULTS}/logs"
ENVIRONMENT = str(ROOT / "environment.yml")
LAYOUTS = load_layouts(ROOT)
PARTS = config["parts"]
CHOSEN_PAPERS = [
    part for part in PARTS if any("printed" in t and t["part"] == part for t in LAYOUTS.values())
]
FINGERPRINTS = Fingerprints(CODE)
LOCK = sha256((ROOT / "requirements.lock").read_bytes())
RUN_JOB = "python -m scripts.job {params.job:q} --log {log:q} --input {input:q} --output {output:q}"
RENDERERS = sorted(glob("src/lifecap/reporting/templates/*"))
# Each part lists the stems of its figures here.
FIGURES = {}


wildcard_constraints:
    start=r"\d+",
    stop=r"\d+",
    name=r"[^/]+",
    study=r"[^/]+",


def job(script, settings):
    """All that a job depends on besides its inputs. Snakemake reruns the job when this changes.

    `script` is module:function within scripts/. `settings` may be a function of the wildcards.
    """
    stem = script.partition(":")[0].replace(".", "/")
    code = FINGERPRINTS.of_script(ROOT / "scripts" / f"{stem}.py")

    def describe(wildcards):
        own = settings(wildcards) if callable(settings) else settings
        return json.dumps({"script": script, "code": code, "lock": LOCK, "settings": own})

    return describe


def pick(section, *keys):
    return {key: section[key] for key in keys}


def chunks(folder, names, section):
    """The files of a simulation: for each name, its replications cut into chunks."""
    total, step = int(section["replications"]), int(section["chunk"])
    spans = [f"{start}-{min(start + step, total)}" for start in range(0, total, step)]
    return expand(f"{WORK}/{folder}/{{name}}/{{span}}.json", name=names, span=spans)


def chunk_settings(wildcards):
    return {"seed": int(config["seed"]), "start": int(wildcards.start), "stop": int(wildcards.stop)}


def prepared(entries, keys=("data", "sample")):
    return sorted({f"{RESULTS}/data/{entry[key]}.csv" for entry in entries for key in keys})


def table(name):
    return report(f"{RESULTS}/{name}.csv", category="Tables")


def figures(part, stems):
    FIGURES[part] = [f"{RESULTS}/figures/{part}_{stem}" for stem in stems]
    drawn = [report(f"{stem}.svg", category="Figures", subcategory=part) for stem in FIGURES[part]]
    return drawn + [f"{stem}.pdf" for stem in FIGURES[part]]


def tables_of(parts):
    return [f"{RESULTS}/{path}" for path, layout in LAYOUTS.items() if layout.get("part") in parts]


def outputs_of(parts):
    stems = [stem for part in parts for stem in FIGURES[part]]
    return [
        *tables_of(parts),
        *expand("{stem}.{kind}", stem=stems, kind=["svg", "pdf"]),
        *([f"{RESULTS}/comparison.csv"] if CHOSEN_PAPERS else []),
    ]
