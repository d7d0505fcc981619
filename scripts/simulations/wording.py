"""What the tables and figures of a simulation call its quantity, lives, designs and methods."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

from lifecap.families.registry import get_family
from lifecap.methods.registry import get_method
from lifecap.reporting.document import Text, concat, markup
from lifecap.simulation.cells import kinds_of
from scripts.report.labels import Labels
from scripts.simulations import entries
from scripts.simulations.describing import described
from scripts.simulations.digits import exact
from scripts.simulations.entries import Settings

_MEASURES = {"mse": "MSE", "standard_error": "Mean SE", "estimate": "Mean"}
_WITHOUT_FAMILY = {"unnamed": "lifecap, no family", "plausible": "lifecap, plausible families"}
# By their targets' labels. Any other target goes by its label.
_QUANTITIES = {
    "Index": "the lifetime performance index $C_L$",
    "Overall index": "the overall index $C_T$",
    "Stress-strength": r"the stress-strength reliability $\delta$",
    "Parameters": "the parameter",
}
_STOPS = {
    "earlier": "ends at time {end} at the latest",
    "later": "ends at time {end} at the earliest",
    "adaptive": "adaptive from time {end}",
}
_DESIGN_KEYS = {
    "scheme": "Removals ({})",
    "group_size": "first failures in groups of {}",
    "fewest_failures": "at least {} failures",
    "end": "ends at time {}",
    "inspections": "{} inspections",
    "times": "inspections at times {}",
    "removal": "removal rate {}",
    "entry": "entry at ages up to {} of the end",
    "from_new": "a share of {} seen from new",
    "cohorts": "{} cohorts",
}


@dataclass(frozen=True)
class Wording(Labels):
    entry: Settings

    def name(self, name: str) -> Text:
        """Of a life or a design. The author made it up, so it may hold formulas."""
        return self.of(name, self.typeset(name))

    def method(self, name: str) -> Text:
        """Methods that would have the same label, such as two bootstraps, keep their names too."""
        label = self._methods[name]
        is_shared = list(self._methods.values()).count(label) > 1
        return self.of(name, f"{label}: {PurePath(name).name}" if is_shared else label)

    @cached_property
    def _methods(self) -> dict[str, str]:
        return {m: _WITHOUT_FAMILY.get(m) or get_method(m).label for m in self.entry["methods"]}

    def measure(self, name: str) -> Text:
        return self.of(name, _MEASURES.get(name, name.replace("_", " ").capitalize()))

    def quantity(self, case: str) -> Text:
        question = self.entry["question"]
        label = kinds_of(question)[1].label
        usual = markup(_QUANTITIES[label]) if label in _QUANTITIES else f"the {label.lower()}"
        # A user's own label is in the case that they gave it.
        usual = label if question.endswith(".py") else usual
        quantity = self.of(question, usual)
        if age := self.entry.get("age"):
            quantity = concat(quantity, f" remaining at the age {exact(age)}")
        if label == "Parameters":
            return concat(quantity, " ", self.of(case))
        return concat(quantity, " (", self.of(case), ")") if case else quantity

    def subject(self, life: str, case: str) -> Text:
        """The quantity and the family, for a caption."""
        lives = entries.lives_of(self.entry)[life]
        shared = self.entry.get("shared", [])
        names = _list(map(self.of, shared if isinstance(shared, list) else [shared]), " and ")
        tied = concat(", fitted with a common ", names) if shared else ""
        return concat(self.quantity(case), " for ", _list(map(self._life, lives), " and "), tied)

    def priors(self, life: str) -> Text:
        """Empty if no life has any."""
        lives = entries.lives_of(self.entry)[life]
        each = [
            _list(
                concat(self.of(name), markup(rf"$\;\sim$ gamma({shape:g}, {rate:g})"))
                for name, (shape, rate) in own.get("prior", {}).items()
            )
            for own in lives
        ]
        if len(set(each)) == 1:
            return each[0]
        return _list((own or "none" for own in each), "; for the next life, ")

    def design(self, name: str) -> str:
        return " | ".join(map(_design, entries.designs_of(self.entry)[name]))

    def _life(self, life: Settings) -> Text:
        rest = {k: v for k, v in life.items() if k not in ("family", "parameters", "prior")}
        if "analysed_as" in rest:
            rest["analysed_as"] = get_family(rest["analysed_as"]).label
        more = f" ({described(rest)})" * bool(rest)
        if "family" not in life:
            return f"a normal life{more}"
        family = self.of(life["family"], get_family(life["family"]).label.replace("_", " "))
        values = (
            concat(self.of(name), f"\xa0=\xa0{exact(v)}") for name, v in life["parameters"].items()
        )
        return concat("the ", family, " family with ", _list(values), more)


def _design(design: Settings) -> str:
    given = {key: described(value, ", ") for key, value in design.items()}
    if "scheme" in design:
        given["scheme"] = re.sub(r"\s*,\s*", ", ", design["scheme"])
    if "failing" in design:
        given["end"] = f"B{100 * design['failing']:g}"
    words = {"units": "{} units", **_DESIGN_KEYS}
    if "stop" in design:
        words["end"] = _STOPS[design["stop"]].format(end="{}")
    return "; ".join(text.format(given[key]) for key, text in words.items() if key in given)


def _list(texts: Iterable[Text], joint: str = ", ") -> Text:
    return concat(*[part for text in texts for part in (joint, text)][1:])
