import os
import sys
from copy import deepcopy
from functools import cache
from pathlib import Path

from snakemake.common.configfile import load_configfile
from snakemake.utils import update_config

from lifecap.errors import LifecapError
from lifecap.tracking.records import settings_hash
from scripts.configuration import check_config
from scripts.startup.console import close_with_reports
from scripts.startup.data_files import code_folders, named_files, with_files_found
from scripts.startup.freshness import rebuild_stale_results
from scripts.startup.orders import RUN_JOB, Run
from scripts.startup.parts import default_configs, load_layouts, part_names
from scripts.startup.project import home_of, repository_state

# The folder of the Snakefile that was started.
HOME = home_of(Path(workflow.basedir).resolve())
IS_MODULE = ROOT != HOME
RUN = Run(workflow, ROOT, HOME)
PRESENT = RUN.present

# Not `configfile:`, which Snakemake skips in a module that is given a config.
AS_WRITTEN = {}
for layer in [*map(load_configfile, default_configs(ROOT)), deepcopy(config)]:
    update_config(AS_WRITTEN, layer)
config = with_files_found(AS_WRITTEN, HOME, PRESENT.own)
# Until the rules are read. Checking the config runs the user's Python files.
sys.path += code_folders(named_files(config), ROOT)

try:
    check_config(config, ROOT)
except LifecapError as error:
    raise WorkflowError(str(error)) from None

RESULTS = os.path.normpath(config["results_dir"])
WORK, LOGS = f"{RESULTS}/work", f"{RESULTS}/logs"
ENVIRONMENT = RUN.conda_file()
LAYOUTS = load_layouts(ROOT)
PARTS = config["parts"]
CHOSEN_PAPERS = [
    part for part in PARTS if any("printed" in t and t["part"] == part for t in LAYOUTS.values())
]
RUN.results = ["results", RESULTS, config["reference_dir"]]
rebuild_stale_results(RUN)
close_with_reports(workflow, Path(RESULTS), has_scoreboard=bool(CHOSEN_PAPERS))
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
        return RUN.order(script, own)

    return describe


def source(pattern):
    """lifecap's own files that match, as inputs that are found from any working directory."""
    if not (paths := PRESENT.own.glob(pattern)):
        raise WorkflowError(f"{ROOT} has no file {pattern}.")
    is_here = Path.cwd() == ROOT and not IS_MODULE
    return [str(path.relative_to(ROOT) if is_here else path) for path in paths]


RENDERERS = source("src/lifecap/reporting/templates/*")


def user_files(settings):
    """The files that a job's settings name, as inputs.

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


@cache
def state_when_planned():
    files = [workflow.main_snakefile, *workflow.configfiles]
    inside = [str(path) for path in files if RUN.project in Path(path).resolve().parents]
    state, problem = repository_state(
        PRESENT.own, RUN.project, [*named_files(config), *inside], RUN.results
    )
    if problem:
        logger.warning(f"The manifest will name no commit: {problem}")
    return state


def provenance_settings(tables):
    """`tables` gives layouts by path, in which {study} stands for each study."""
    layouts = {
        path.replace("{study}", study): {
            k: layout[k] for k in layout if k not in ("part", "printed")
        }
        for path, layout in tables.items()
        for study in config["studies"] or [""]
    }
    # Where the results lie is no part of what they are.
    recorded = {key: value for key, value in AS_WRITTEN.items() if not key.endswith("_dir")}
    # The manifest lists all the code, so any edit to it makes a new one.
    code = settings_hash(PRESENT.all_code)
    return {"state": state_when_planned(), "code": code, "config": recorded, "tables": layouts}
