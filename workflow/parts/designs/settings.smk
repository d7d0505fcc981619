# The outputs and the jobs of the design tables.

from scripts.designs import entries as design_entries

DESIGN_OUTPUTS = []
FIGURES["designs"] = []

for name, entry in config["designs"].items():
    DESIGN_OUTPUTS += [
        track(f"designs/{name}/table.csv", **design_entries.layout_of(entry)),
        track(f"designs/{name}/table.tex"),
    ]


def design_job(wildcards):
    entry = design_entries.computed(config["designs"][wildcards.name])
    if "rank" in entry:
        return job("designs.schemes:main", {"entry": entry})(wildcards)
    return job("designs.plans:main", {"entry": entry, "seed": int(config["seed"])})(wildcards)


def design_as_shown(wildcards):
    return {"name": wildcards.name, "entry": config["designs"][wildcards.name]}
