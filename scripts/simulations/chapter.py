"""A chapter of the report for each of the config's simulations."""

from pathlib import Path

from lifecap.reporting.document import Block, Heading, Paragraph, Picture, Table, Text, concat
from scripts.job import Job, Settings
from scripts.report.results import Results
from scripts.simulations import entries
from scripts.simulations.summary import by_subject, design_table, read_rows, result_tables
from scripts.simulations.verdicts import verdict_blocks
from scripts.simulations.wording import Wording

_METHODS = {
    "ml": "Maximum likelihood, with Wald bounds",
    "ml-log": "Maximum likelihood, with Wald bounds on the log or logit scale",
    "bootstrap": "Maximum likelihood, with parametric percentile bootstrap bounds",
    "bootstrap-t": "Maximum likelihood, with studentised parametric bootstrap bounds",
    "bootstrap-normal": "Maximum likelihood, with normal bounds from the bootstrap's spread",
    "bootstrap-debiased": "Maximum likelihood, with normal bootstrap bounds less the bias",
    "mps": "Maximum product of spacings, with Wald bounds",
    "rank-regression": "Least squares of log-time on the median ranks, without bounds",
    "umvue": "The unbiased estimate of least variance, without bounds",
    "bayes": "The posterior mean, with credible bounds",
    "linex": "The Bayes estimate under LINEX loss, with credible bounds",
    "gelf": "The Bayes estimate under generalized entropy loss, with credible bounds",
    "hpd": "The posterior mean, with the credible interval of highest density",
    "balanced": "The Bayes estimate under balanced squared error loss, with credible bounds",
    "balanced-linex": "The Bayes estimate under balanced LINEX loss, with credible bounds",
    "lindley": "Lindley's approximation to the posterior mean, without bounds",
    "tierney-kadane": "Tierney and Kadane's approximation to the posterior mean, without bounds",
    "plug-in": "Prediction bounds that take the fit as exact",
    "published": "The method of the papers that lifecap rebuilds",
    "default": "Maximum likelihood, with bounds from lifecap's confidence distribution",
    "unnamed": "lifecap's answer with no family named",
    "plausible": "The most cautious bound among the families that the sample allows",
    "model-free": "The bound from counting failures, which assumes no family",
}


def is_wanted(config: Settings) -> bool:
    return bool(config.get("simulations"))


def blocks(results: Results) -> list[Block]:
    # Unlike the manifest's config, these name the user's files where they were found.
    listed = results.job.settings["simulations"].items()
    return [b for name, own in listed for b in _chapter(results.job, name, entries.completed(own))]


def _chapter(job: Job, name: str, entry: Settings) -> list[Block]:
    folder, wording = f"simulations/{name}", Wording(entry)
    rows = read_rows(job.input(f"{folder}/table.csv"))
    has_power = any(row["measure"] == "power" for row in rows)
    has_power &= "power" in entry.get("columns", ["power"])
    content: list[Block] = [
        Heading(wording.title(f"Simulation: {name}")),
        Paragraph(concat(_introduction(entry, has_power, folder), *_priors(wording))),
        design_table(rows, wording),
        Table("The methods", ("Method", "Estimate and bounds"), _methods(wording), "lp"),
    ]
    for number, own in enumerate(subjects := by_subject(rows), 1):
        life, case = own[0]["life"], own[0]["case"]
        named = concat(wording.name(life), ", " * bool(life and case), wording.of(case))
        content += [Heading(concat("Results: ", named), 2)] * (len(subjects) > 1)
        content += result_tables(own, wording)
        for stem, what in _figures(entry):
            path = f"{folder}/{stem}_{number}"
            subject = wording.subject(life, case)
            caption = concat("Estimates of ", subject, f", {what}. Bars are one standard error.")
            svg = job.input(f"{path}.svg").read_bytes()
            content.append(Picture(caption, svg, pdf_path=f"../{path}.pdf"))
    return content + (verdict_blocks(job, folder, wording) if "printed" in entry else [])


def _figures(entry: Settings) -> list[tuple[str, str]]:
    """Curves that hold every design leave nothing for the other figure to show."""
    on_curves = sum(map(len, entries.curves_of(entry).values()))
    each = [("figure", "under each design")] * (on_curves < len(entry["designs"]))
    return each + [("curves", "against sample size")] * bool(on_curves)


def _introduction(entry: Settings, has_power: bool, folder: str) -> str:
    given = [f"{key.replace('_', ' ')} {entry[key]:g}" for key in entry if key.startswith("target")]
    worse = f"a target that is worse than the truth by the factor {entry['power_ratio']:g}"
    power = (
        f" Power is how often the bound shows that {f'the {given[0]}' if given else worse} is met."
    )
    return (
        "All methods analyse the same simulated tests. A replication in which a method has no "
        "answer is counted as failed and not drawn again, so its figures describe the others."
        f"{power * has_power} Every measure is in {folder}/table.csv."
    )


def _priors(wording: Wording) -> list[Text]:
    priors = {life: wording.priors(life) for life in entries.lives_of(wording.entry)}
    if len(set(priors.values())) == 1:
        priors = {"": next(iter(priors.values()))}
    return [
        concat(" The priors", " of " * bool(life), wording.name(life), ", by shape and rate, are ")
        + concat(own, ".")
        for life, own in priors.items()
        if own
    ]


def _methods(wording: Wording) -> list[list[Text]]:
    return [
        [wording.method(m), _METHODS.get(m.partition("(")[0], f"The method {Path(m).name}")]
        for m in wording.entry["methods"]
    ]
