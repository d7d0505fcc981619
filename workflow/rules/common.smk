import json
import os
import sys
from copy import deepcopy
from pathlib import Path

from snakemake.common.configfile import load_configfile
from snakemake.utils import update_config

ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).resolve().parents[1]
IS_MODULE = ROOT != Path(workflow.basedir).resolve()
# Jobs run this checkout's code with this Python, whichever lifecap is installed.
CODE = [ROOT / "src", ROOT]
sys.path[:0] = map(str, CODE)
os.environ.update(
    PYTHONPATH=os.pathsep.join([*map(str, CODE), *filter(None, [os.getenv("PYTHONPATH")])]),
    PATH=os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]),
    OPENBLAS_NUM_THREADS="1",
)

from lifecap.errors import LifecapError
from lifecap.tracking.git import checkout_state
from lifecap.tracking.records import Present
from scripts.configuration import check_config
from scripts.startup.console import be_brief
from scripts.startup.data_files import named_files, with_files_found
from scripts.startup.freshness import rebuild_stale_results
from scripts.startup.parts import default_configs, load_layouts, part_names

# Not `configfile:`, which Snakemake skips in a module that is given a config.
AS_WRITTEN = {}
for layer in [*map(load_configfile, default_configs(ROOT)), deepcopy(config)]:
    update_config(AS_WRITTEN, layer)
config = with_files_found(AS_WRITTEN, ROOT)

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
PRESENT = Present(ROOT)
# -P keeps a `scripts` folder in the working directory from hiding ours.
RUN_JOB = (
    "python -P -m scripts.job {params.job:q} --log {log:q} --input {input:q} --output {output:q}"
)
rebuild_stale_results(PRESENT, RUN_JOB)
if not IS_MODULE:
    be_brief(workflow, has_scoreboard=bool(CHOSEN_PAPERS))
# Results that are built whatever `parts` says. Add to them with `track`.
TRACKED = []
# Each part lists the stems of its figures here.
FIGURES = {}
COMPARISONS = ["comparison.csv", "tables/comparison_columns.csv"]


wildcard_constraints:
    start=r"\d+",
    stop=r"\d+",
    name=r"[^/]+",
    study=r"[^/]+",


def job(script, settings):
    """All that a job depends on besides its inputs. The job reruns when either changes.

    `script` is module:function within scripts/. `settings` may be a function of the wildcards.
    """

    def describe(wildcards):
        own = settings(wildcards) if callable(settings) else settings
        return json.dumps({"script": script, "code": PRESENT.code(script), "settings": own})

    return describe


def source(pattern):
    """The checkout's own files that match, as inputs that are found from any working directory."""
    if not (paths := sorted(ROOT.glob(pattern))):
        raise WorkflowError(f"{ROOT} has no file {pattern}.")
    is_here = Path.cwd() == ROOT and not IS_MODULE
    return [str(path.relative_to(ROOT) if is_here else path) for path in paths]


RENDERERS = source("src/lifecap/reporting/templates/*")


def user_files(settings):
    """The files under the key `file` in a job's settings, as inputs.

    Snakemake would expand {name} and <name> in a path. Such files are tracked by content alone.
    """
    paths = [os.path.abspath(path) if IS_MODULE else path for path in named_files(settings)]
    return [path for path in paths if not set(path) & set("{}<>")]


def track(path, **layout):
    """Have RESULTS/path built by default, cited and, if it is a table, diffed and accepted.

    `layout` takes the keys that workflow/tables.yaml explains.
    """
    TRACKED.append(f"{RESULTS}/{path}")
    if layout:
        LAYOUTS[path] = layout
    return TRACKED[-1]


def pick(section, *keys):
    return {key: section[key] for key in keys}


def chunks(folder, names, section, work=WORK):
    """The files of a simulation: for each name, its replications cut into chunks."""
    total, step = int(section["replications"]), int(section["chunk"])
    spans = [f"{start}-{min(start + step, total)}" for start in range(0, total, step)]
    return expand(f"{work}/{folder}/{{name}}/{{span}}.json", name=names, span=spans)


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
        *(f"{RESULTS}/{name}" for name in COMPARISONS if CHOSEN_PAPERS),
    ]


def provenance_settings(tables):
    """`tables` gives layouts by path, in which {study} stands for each study."""
    folders = [config["results_dir"], config["reference_dir"]]
    state, problem = checkout_state(ROOT, named_files(config), ["results", *folders])
    if problem:
        logger.warning(f"The manifest will name no commit: {problem}")
    layouts = {
        path.replace("{study}", study): {
            k: layout[k] for k in layout if k not in ("part", "printed")
        }
        for path, layout in tables.items()
        for study in config["studies"] or [""]
    }
    # Where the results lie is no part of what they are.
    recorded = {key: value for key, value in AS_WRITTEN.items() if not key.endswith("_dir")}
    return {**state, "config": recorded, "tables": layouts}
