"""Lines and tables that several results, and their reports, share."""

from collections.abc import Mapping, Sequence
from typing import Any

from lifecap.models.goodness import GoodnessOfFit
from lifecap.reporting.wording.numbers import family_label, p_text, parameter_text

Facts = list[tuple[str, str]]
# A title, column headings and rows.
Listing = tuple[str, list[str], list[list[str]]]


def goodness_text(test: GoodnessOfFit) -> str:
    if test.p_value is None:
        return test.note
    outcome = "the data speak against it" if test.rejects else "no sign of a poor fit"
    failed = f", {test.failed_replications} without a fit" * bool(test.failed_replications)
    return (
        f"{outcome}: p = {p_text(test.p_value)} ± {test.mc_se:.3f} ({test.statistic}, "
        f"{test.replications} simulated tests{failed}{'; ' * bool(test.note)}{test.note})"
    )


def ranking_listings(ranked: Sequence[Any], not_fitted: Mapping[str, str]) -> list[Listing]:
    """Each of `ranked` is a population, its gap in AICc, and whether it is plausible."""
    rows = []
    for fit, gap, is_plausible in ranked:
        test = fit.goodness
        rows.append(
            [
                _with_name(fit.family),
                *(f"{each:.2f}" for each in (fit.loglik, fit.aic, fit.bic)),
                "–" if gap is None else f"{gap:.1f}",
                "–" if test.p_value is None else f"{test.p_value:.3f} ± {test.mc_se:.3f}",
                "yes" if is_plausible else "no",
                parameter_text(fit.parameters),
            ]
        )
    header = ["Family", "ln L", "AIC", "BIC", "AICc gap", "Fit p-value", "Plausible", "Parameters"]
    listings = [("Families, best first", header, rows)]
    if not_fitted:
        listings.append(
            (
                "Not fitted",
                ["Family", "Reason"],
                [[_with_name(name), why] for name, why in not_fitted.items()],
            )
        )
    return listings


def _with_name(name: str) -> str:
    """The family's label, with its name for --family where that cannot be guessed."""
    label = family_label(name)
    return (
        label if name == label.lower().replace("-", "").replace(" ", "_") else f"{label} ({name})"
    )


def file_facts(files: Sequence[Any]) -> Facts:
    """How each file was read."""
    facts = []
    for place, file in enumerate(files, 1):
        number = f" {place}" * (len(files) > 1)
        roles = ", ".join(f"{role} from {label}" for role, label in file.columns.items())
        sheet = f", sheet {file.sheet!r}" if file.sheet else ""
        facts.append((f"File{number}", f"{file.name}{sheet}: {roles}"))
        facts += [(f"Not used{number}", ", ".join(file.unused))] * bool(file.unused)
        facts += [(f"Note{number}", note) for note in file.notes]
    return facts
