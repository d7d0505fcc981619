"""Tables 3 to 8: the errors of the estimates of δ, and the length and coverage of its intervals."""

from dataclasses import replace

from lifecap.methods.papers.samplers import Sampler
from lifecap.samples.designs import ProgressiveDesign
from lifecap.samples.schemes import parse_scheme
from lifecap.simulation.papers.strength import StrengthStudy
from scripts.chunks import Cell, columns, gather, simulate
from scripts.job import Job, Settings
from scripts.strength.misprints import mark_misprints


def study_of(settings: Settings, scheme: str) -> StrengthStudy:
    setting = settings["setting"]
    return StrengthStudy(
        ProgressiveDesign(parse_scheme(scheme), settings["group_size"]),
        setting["strength"],
        setting["stress"],
        [({}, {}), (setting["strength_prior"], setting["stress_prior"])],
        settings["losses"],
        settings["level"],
        Sampler(**settings["sampler"]),
    )


def simulate_schemes(job: Job) -> None:
    cells = []
    for scheme in job.settings["schemes"]:
        study = study_of(job.settings, scheme)
        design = study.design
        # The sampler is no part of the identity, so both samplers see the same life tests.
        identity = [
            "stress-strength",
            study.strength,
            study.stress,
            design.removed,
            design.group_size,
        ]
        sizes = {"k": design.group_size, "n": design.groups, "m": design.failures}
        labels = {"tables": job.settings["setting"]["tables"], "delta": study.delta}
        cells.append(Cell(identity, labels | {"sizes": sizes, "scheme": scheme}, study))
    simulate(job, cells)


def tabulate(job: Job) -> None:
    rows, truths = [], {}
    chunks = replace(job, inputs=[path for path in job.inputs if path.suffix == ".json"])
    for labels, tallies in gather(chunks):
        scheme = labels["scheme"]
        truths[labels["tables"]["ab"]] = labels["delta"]
        for name, tally in tallies.items():
            estimator, prior, q, measure = name.split("/")
            rows.append(
                {
                    "table": labels["tables"][measure],
                    "delta": round(labels["delta"], 4),
                    **labels["sizes"],
                    "scheme": job.settings["printed_as"].get(scheme, scheme),
                    **{"estimator": estimator, "prior": prior, "q": q, "measure": measure},
                    **columns({"value": tally}, "value"),
                    "scheme_run": scheme,
                    "doubt": "guessed-scheme" if scheme in job.settings["printed_as"] else "",
                    "misprint": "",
                }
            )
    mark_misprints(job.read_table("published/stress_strength_simulation.csv"), rows)
    job.write_table("stress_strength_simulation.csv", sorted(rows, key=lambda row: row["table"]))
    job.write_table(
        "stress_strength_truth.csv", ({"table": t, "delta": d} for t, d in truths.items())
    )
