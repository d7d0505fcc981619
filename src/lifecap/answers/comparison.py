"""Several methods on the same samples: the table of a paper's real-data example."""

import math
from dataclasses import replace
from typing import Any

from lifecap.answers.driver import Answer, Run, run
from lifecap.answers.request import Request
from lifecap.errors import LifecapError
from lifecap.methods.bayes import describe_priors
from lifecap.methods.registry import get_method
from lifecap.notices import notice
from lifecap.progress import report_progress
from lifecap.reporting.wording.messages import warned, words
from lifecap.results.bounds import MethodAnswer
from lifecap.targets.parameters import FamilyParameter
from lifecap.targets.target import Target


def with_methods(result: Answer, request: Request, target: Target) -> Answer:
    """A method without an answer for these data gets a row that says why."""
    if not request.methods:
        return result
    rows, of_parameters, notices = [], [], list(result.notices)
    for name in request.methods:
        method = get_method(name, target)
        report_progress(f"Applying the method {name}")
        coverage = method.coverage if method.has_bounds else "coverage_unknown"
        empty = MethodAnswer(name, method.label, coverage=words(notice(coverage)))
        try:
            found = run(replace(request, method=name), target)
            remarks = found.estimate.remarks(found.level, None)
        except LifecapError as error:
            rows.append(replace(empty, note=str(error)))
            continue
        if method.is_own and any(own.code.startswith("uncalibrated_") for own in result.notices):
            empty = replace(empty, coverage=words(notice("coverage_unknown")))
        if not found.estimate.lower:
            empty = replace(empty, coverage=words(notice("coverage_none")))
        description = words(remarks.description or found.populations[0].description)
        row = replace(empty, description=description, **_numbers(found))
        if method.takes_priors:
            row = replace(row, priors=words(notice("priors", priors=describe_priors(found.model))))
        rows.append(row)
        of_parameters += _of_parameters(found, empty)
        # The table itself says how far each method's bounds can be trusted.
        said = (*found.chosen, *remarks.warnings)
        notices += [each.about(method.label) for each in said if each.code != "large_sample_method"]
    return result.changed(
        methods=tuple(rows), parameter_methods=tuple(of_parameters), **warned(notices)
    )


def _numbers(found: Run) -> dict[str, Any]:
    estimate, level, clip = found.estimate, found.level, found.target.scale.clip
    error = estimate.standard_error
    if found.method.is_own and all(life.is_one_family for life in found.model.fitted):
        # The default's estimate is then that of maximum likelihood.
        error = _wald_error(found)

    def number(values: Any) -> float | None:
        return float(values[0]) if values is not None and math.isfinite(values[0]) else None

    lower, upper = (number(end and end(level)) for end in (estimate.lower, estimate.upper))
    ends = estimate.ends(level)
    return {
        "estimate": number(estimate.value),
        "standard_error": number(error and error()),
        "lower_bound": lower and clip(lower),
        "upper_bound": upper and clip(upper),
        "interval": ends and tuple(number([clip(end[0])]) for end in ends),
        "mc_se": found.mc_se,
    }


def _wald_error(found: Run) -> Any:
    try:
        return get_method("ml")(found.target, found.model, found.level).standard_error
    except LifecapError:
        return None


def _of_parameters(found: Run, empty: MethodAnswer) -> list[MethodAnswer]:
    """Only where each life has one named family."""
    request, parts = found.request, found.model.parts
    is_named = all(part.families and part.families.single and not part.causes for part in parts)
    if not is_named or found.chosen or request.accelerate:
        return []
    rows = []
    for place, part in enumerate(parts):
        for parameter in part.family.free:
            if place and parameter.name in request.shared:
                continue
            target = FamilyParameter(part.family.family, parameter, place)
            whose = "" if parameter.name in request.shared else part.name.lower()
            row = replace(empty, parameter=f"{whose} {parameter.name}".strip())
            if not found.method.takes(target):
                lives = found.estimate.remarks(found.level, None).lives
                rows += [replace(row, estimate=float(target.value(lives)[0]))] if lives else []
                continue
            try:
                rows.append(replace(row, **_numbers(found.on(target, found.level))))
            except LifecapError as error:
                rows.append(replace(row, note=str(error)))
    return rows
