"""Builds a scenario and its life tests from the plain mappings of a config."""

from collections.abc import Mapping, Sequence
from inspect import signature
from typing import Any

import numpy as np

from lifecap import checks, users_code
from lifecap.errors import LifecapError
from lifecap.estimation.family_model import FamilyModel
from lifecap.estimation.priors import GammaPrior
from lifecap.families.registry import get_family
from lifecap.samples.designs import (
    InspectionDesign,
    LateEntryDesign,
    ProgressiveDesign,
    TimeCensoredDesign,
)
from lifecap.samples.schemes import parse_scheme
from lifecap.samples.stopping import HybridDesign
from lifecap.simulation.forecast import Forecast
from lifecap.simulation.lives import FirstOf, NormalLife, WithOnset, WithWeakUnits
from lifecap.simulation.scenario import (
    AcceleratedTest,
    Components,
    LifeTest,
    LotsCompared,
    Modes,
    Scenario,
    SharedParameters,
)
from lifecap.targets.registry import all_targets, get_target
from lifecap.targets.target import Target, listed

Given = Mapping[str, Any]

# Any other question is a target's name, with a plain Scenario.
SCENARIOS: dict[str, type[Scenario]] = {
    "components": Components,
    "modes": Modes,
    "accelerated": AcceleratedTest,
    "lots": LotsCompared,
    "compare": LotsCompared,
    "forecast": Forecast,
}
# The keys that each kind of design needs and may have. `failing` may stand in for `end`.
_DESIGNS = {
    "progressive": ({"scheme"}, {"group_size"}),
    "hybrid": ({"scheme", "stop", "end"}, {"group_size", "fewest_failures"}),
    "time-censored": ({"units", "end"}, set()),
    "field": ({"units", "end", "cohorts"}, set()),
    "late entry": ({"units", "end", "entry"}, {"from_new"}),
    "inspections": ({"units", "end", "inspections"}, {"removal"}),
    "uneven inspections": ({"units", "times"}, {"removal"}),
}
# The keys of a true life that take it out of its family.
_OUTSIDE_FAMILIES = ("normal", "onset", "other_cause", "weak")


def kinds_of(question: str) -> tuple[type[Scenario], type[Target]]:
    if question in SCENARIOS:
        return SCENARIOS[question], SCENARIOS[question].target
    if not users_code.is_file(question):
        checks.one_of("The question", question, sorted({*all_targets(), *SCENARIOS}))
    return Scenario, get_target(question)


def build_scenario(question: str, tests: Sequence[Sequence[Given]], options: Given) -> Scenario:
    """`tests` holds pairs of a life and a design, and `options` the question's own keys."""
    kind, target = kinds_of(question)
    if kind is Scenario and target.lives == 2 and "shared" in options:
        kind = SharedParameters
    of_target = list(signature(target.cases).parameters.values())[1:]
    own = {p.name: p for p in (*of_target, *list(signature(kind).parameters.values())[2:])}
    if unknown := [key for key in options if key not in own]:
        takes = f", whose own keys are {', '.join(own)}" if own else ""
        raise LifecapError(f"{unknown[0]!r} does not apply to the question {question}{takes}.")
    if missing := [key for key, p in own.items() if key not in options and p.default is p.empty]:
        raise LifecapError(f"The question {question} needs {missing[0]}.")
    if not kind.ties_lives and target.lives not in (None, len(tests)):
        needed = "one life and design" if target.lives == 1 else f"a list of {target.lives} lives"
        raise LifecapError(f"The question {question} needs {needed}, not {len(tests)}.")
    for key, is_taken in (
        *((key, target.takes_any_truth and not kind.ties_lives) for key in _OUTSIDE_FAMILIES),
        ("analysed_as", target.takes_another_family),
    ):
        if not is_taken and any(key in life for life, _ in tests):
            raise LifecapError(f"The question {question} takes no life with the key {key}.")
    lives = [build_life(life) for life, _ in tests]
    on_test = zip(tests, kind.on_test([truth for truth, _, _ in lives]), lives, strict=True)
    built = [LifeTest(build_design(design, tested), *said) for (_, design), tested, said in on_test]
    rest = dict(options)
    cases = target.cases(built, **{p.name: rest.pop(p.name) for p in of_target if p.name in rest})
    return kind(built, cases, **rest)


def pair_up(lives: Sequence[Given], designs: Sequence[Given]) -> list[list[Given]]:
    """A single life or design serves for all the tests."""
    count = max(len(lives), len(designs))
    if {len(lives), len(designs)} - {1, count}:
        raise LifecapError(f"Give one design for all {len(lives)} lives, or one for each.")
    return [[lives[i % len(lives)], designs[i % len(designs)]] for i in range(count)]


def sampled(tests: Sequence[Sequence[Given]]) -> list[list[Given]]:
    """What sets the random stream: a change in the analysis leaves the samples as they were."""
    truth = ("family", "parameters", *_OUTSIDE_FAMILIES)
    return [[{k: life[k] for k in truth if k in life}, design] for life, design in tests]


def build_life(given: Given) -> tuple[Any, FamilyModel, Given]:
    """The true life, the model with which it is analysed, and that model's priors."""
    truth: Any
    if "normal" in given and "analysed_as" in given and "family" not in given:
        truth = NormalLife(**given["normal"])
    elif "family" in given and "parameters" in given and "normal" not in given:
        truth = get_family(given["family"]).distribution(given["parameters"])
    else:
        raise LifecapError("A life needs a family with parameters, or normal with analysed_as.")
    if "onset" in given:
        truth = WithOnset(truth, given["onset"])
    if other := given.get("other_cause"):
        truth = FirstOf([truth, get_family(other["family"]).distribution(other["parameters"])])
    if "weak" in given:
        truth = WithWeakUnits(truth, given["weak"]["share"], given["weak"]["factor"])
    model = FamilyModel(get_family(given.get("analysed_as") or given["family"]), given.get("fixed"))
    if not model.size:
        raise LifecapError("Every parameter is fixed, so nothing is left to estimate.")
    return truth, model, GammaPrior(model, given.get("prior", {})).hyperparameters


def layout_of(design: Given) -> str:
    keys = {"end" if key == "failing" and "end" not in design else key for key in design}
    for layout, (needed, optional) in _DESIGNS.items():
        if needed <= keys <= needed | optional:
            return layout
    raise LifecapError(
        "A design needs a scheme; a scheme with stop and end; or units with end or times. In place "
        f"of end, it may have failing. This one has {', '.join(design) or 'no keys'}."
    )


def build_design(given: Given, life: Any) -> Any:
    layout = layout_of(given)
    end = float(life.quantile(given["failing"])) if "failing" in given else given.get("end", 0)
    if layout == "time-censored":
        return TimeCensoredDesign((end,), (given["units"],))
    if layout == "late entry":
        new = round(given.get("from_new", 0) * given["units"])
        return LateEntryDesign(given["units"], given["entry"] * end, end, new)
    if layout == "field":
        return TimeCensoredDesign.staggered(end, given["cohorts"], given["units"])
    if layout.endswith("inspections"):
        return _inspections(given, end)
    plan = ProgressiveDesign(parse_scheme(given["scheme"]), given.get("group_size", 1))
    if layout == "progressive":
        return plan
    return HybridDesign(plan, given["stop"], end, given.get("fewest_failures", 0))


def _inspections(given: Given, end: float) -> InspectionDesign:
    """`removal` is one rate, or one for each inspection. That of the last may be left out."""
    count = given.get("inspections")
    times = (
        listed("An inspection time", given["times"], checks.positive)
        if count is None
        else (end * np.arange(1, count + 1) / count).tolist()
    )
    if any(np.diff(times) <= 0):
        raise LifecapError("The inspection times must increase.")
    rates = listed("A removal rate", given.get("removal", 0.0), checks.not_negative)
    if len(rates) not in (1, len(times) - 1, len(times)) or max(rates) > 1:
        raise LifecapError(
            f"Give one removal rate from 0 to 1, or one for each of the {len(times)} inspections."
        )
    removal = rates * len(times) if len(rates) == 1 else [*rates, 1.0][: len(times)]
    return InspectionDesign(tuple(times), given["units"], tuple(removal))
