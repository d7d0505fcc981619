"""The commands that plan a life test."""

from collections.abc import Sequence
from typing import Any

import click

import lifecap
from lifecap.cli import options as shared
from lifecap.cli.console import deliver
from lifecap.cli.reading import reading, take_reading

_COSTS = {
    "unit": "Cost of each unit.  [default: 1]",
    "position": "Cost of each test position; a group shares one.",
    "time": "Cost of each unit of the test's duration.",
    "inspection": "Cost of each inspection.",
    "running": "Cost of each unit of time that one unit spends on test.",
}

_values = shared.combined(
    click.option(
        "--family",
        metavar="NAME",
        multiple=True,
        help=f"{shared.FAMILY_HELP} Default: a test that only counts failures.",
    ),
    click.option("--limit", type=float, multiple=True, help="The time that units must outlive."),
    click.option(
        "--true-index", type=float, multiple=True, help="The index you expect; it sets the scale."
    ),
    click.option("--true-yield", type=float, multiple=True, help="The same as a share of units."),
    shared.assignments(
        "--parameter", "parameters", "A guess, such as shape=2. The test estimates it."
    ),
    shared.fix,
    click.option(
        "--data", metavar="FILE", multiple=True, help="An earlier test to take the guesses from."
    ),
    shared.target,
    click.option(
        "--power", type=float, default=0.8, show_default=True, help="Chance of showing the target."
    ),
    shared.confidence,
    click.option(
        "--demonstration/--no-demonstration",
        default=True,
        help="Whether a pass-or-fail test may be chosen, if it is cheaper.  [default: it may]",
    ),
)
_common = shared.combined(
    click.option("--replications", type=int, help="Simulated tests that confirm the plan."),
    shared.output,
    shared.section(shared.READING, reading),
)
_max_duration = click.option("--max-duration", type=float, help="Longest expected duration.")


def _costs(*names: str) -> shared.Decorator:
    return shared.combined(
        *(click.option(f"--{name}-cost", type=float, help=_COSTS[name]) for name in names)
    )


def _most(what: str, default: str) -> shared.Decorator:
    return click.option(f"--max-{what}", type=int, help=f"Upper limit.  [default: {default}]")


def _planning_values(
    family: str | None,
    data: str | None,
    guesses: dict[str, float],
    reading: dict[str, Any],
    **options: Any,
) -> Any:
    if both := sorted(set(guesses) & set(options["fixed"])):
        raise lifecap.LifecapError(f"{both[0]} is both guessed and fixed. Give it once.")
    if data is None:
        return lifecap.PlanningValues(family, guesses, **options)
    sample = lifecap.read_sample(data, **reading)
    try:
        fitted = lifecap.PlanningValues.from_sample(sample, family, **options)
    except lifecap.FitError as error:
        raise lifecap.FitError(f"{data}: {error}") from None
    if family is None and not guesses:
        return fitted
    return lifecap.PlanningValues(family, fitted.given | guesses, **options)


def _plan(function: str, options: dict[str, Any], *, several: bool = False) -> None:
    """Gather the planning values and costs, and pass the other options to a library function."""
    listed = {
        name: options.pop(name) for name in ("family", "data", "limit", "true_index", "true_yield")
    }
    count = max(map(len, listed.values())) if several else 1
    each = {name: shared.spread(name, values, count) for name, values in listed.items()}
    each["guesses"] = shared.assigned(options.pop("parameters"), count)
    each["fixed"] = shared.assigned(options.pop("fixed"), count)
    each["reading"] = take_reading(options, count)
    output = shared.take_output(options)
    costs = shared.given({name: options.pop(f"{name}_cost", None) for name in _COSTS})

    def compute() -> Any:
        values = [
            _planning_values(**{name: v[place] for name, v in each.items()})
            for place in range(count)
        ]
        if costs:
            options["costs"] = lifecap.Costs(**costs)
        return getattr(lifecap, function)(values if several else values[0], **shared.given(options))

    deliver(compute, listed["data"], delay=0, **output)


@click.group()
def plan() -> None:
    """Plan a test before running it."""


plan.command_class = shared.Command


@plan.command(cls=shared.Command)
@click.option("--limit", type=float, help="The time that units must outlive.")
@shared.target
@click.option("--target-mean", type=float, help="The mean life to show, in place of a yield.")
@shared.confidence
@click.option("--failures", type=int, help="The most failures that still pass.  [default: 0]")
@click.option("--duration", type=float, help="How long the test runs.  [default: the limit]")
@click.option("--units", type=int, help="Units on test.  [default: the fewest]")
@click.option("--family", metavar="NAME", help="Needed to trade time for units, such as weibull.")
@shared.fix
@click.option("--true-yield", type=float, help="The yield you expect, for the chance to pass.")
@click.option("--true-index", type=float, help="The same as an index.")
@click.option("--true-mean", type=float, help="The mean life you expect.")
@click.option("--power", type=float, help="The wanted chance to pass. It chooses --failures.")
@shared.output
def demonstration(**options: Any) -> None:
    """The units or the duration that show a target with few failures.

    A test that runs to the limit needs no family. A longer or shorter one needs a known shape. A
    mean life is taken as exponential, unless a family is named.

    \b
    Examples:
      lifecap plan demonstration --limit 100 --target-yield 0.9 --confidence 0.9
      lifecap plan demonstration --limit 100 --target-yield 0.9 --units 10 \\
        --family weibull --fix shape=2
      lifecap plan demonstration --target-mean 2500 --true-mean 7500 --power 0.8
    """
    output, (fixed,) = shared.take_output(options), shared.assigned(options.pop("fixed"), 1)
    # Nothing is simulated, so the seed has no part.
    del options["rng"]
    deliver(lambda: lifecap.plan_demonstration(fixed=fixed, **options), [], **output)


@plan.command(cls=shared.Command)
@_values
@click.option("--units", type=int, help="Units on test.  [default: as many as failures]")
@_most("failures", "500 if the shape is estimated")
@_common
def failures(**options: Any) -> None:
    """The fewest failures that give a chosen power.

    \b
    Examples:
      lifecap plan failures --family exponential --target 0.9 --true-index 0.95 --power 0.8
      lifecap plan failures --family weibull --target-yield 0.9 --true-yield 0.98 --units 100
    """
    _plan("plan_failures", options)


@plan.command(cls=shared.Command)
@_values
@_costs("unit", "position", "time")
@_most("failures", "500")
@_most("groups", "1000")
@_most("group-size", "10")
@_most("units", "10000")
@_max_duration
@shared.files_beside
@_common
def progressive(**options: Any) -> None:
    """The cheapest groups, failures and removal scheme.

    \b
    Example:
      lifecap plan progressive --family weibull --parameter shape=2 --limit 1000 \\
        --true-yield 0.97 --target-yield 0.9 --unit-cost 20 --position-cost 100 --time-cost 1
    """
    _plan("plan_progressive", options)


@plan.command(cls=shared.ListCommand)
@_values
@_costs(*_COSTS)
@click.option(
    "--removal", type=float, help="Share withdrawn at each inspection.  [default: the best]"
)
@_most("units", "10000")
@_most("inspections", "10")
@_max_duration
@shared.files_beside
@_common
def inspections(**options: Any) -> None:
    """The cheapest units, inspection times and removal rate.

    For several components, give --family, --limit, --true-yield or --data once for each, and write
    2:shape=3 for a parameter of the second. The target is then for the product as a whole.

    \b
    Example:
      lifecap plan inspections --family weibull --parameter shape=2 --limit 1000 \\
        --true-yield 0.97 --target-yield 0.9 --unit-cost 20 --inspection-cost 100 --time-cost 0.5
    """
    _plan("plan_inspections", options, several=True)


@plan.command("stress-strength", cls=shared.Command)
@click.option("--family", metavar="NAME", required=True, help=shared.FAMILY_HELP)
@click.option("--stress-family", metavar="NAME", help="Another family for the stress.")
@shared.assignments(
    "--strength-parameter", "strength_guesses", "Guesses, such as shape=3,scale=300."
)
@shared.assignments("--stress-parameter", "stress_guesses", "Guesses for the stress.")
@click.option("--strength", metavar="FILE", help="Earlier strengths to take the guesses from.")
@click.option("--stress", metavar="FILE", help="Earlier stresses to take the guesses from.")
@shared.assignments(
    "--fix", "fixed", "A known parameter: shape=2, or 1:shape=2 for the strength alone."
)
@click.option("--width", type=float, required=True, help="Mean width of the interval, such as 0.1.")
@shared.confidence
@click.option("--strength-cost", type=float, help="Cost of each strength.  [default: 1]")
@click.option("--stress-cost", type=float, help="Cost of each stress.  [default: 1]")
@click.option("--observed-share", type=float, help="Stop when this share has failed.  [default: 1]")
@_most("units", "1000")
@_common
def stress_strength(
    family: str, stress_family: str | None, strength: str | None, stress: str | None, **options: Any
) -> None:
    """The sample sizes for a chosen interval width.

    \b
    Example:
      lifecap plan stress-strength --family weibull --width 0.15 \\
        --strength-parameter shape=3,scale=300 --stress-parameter shape=2,scale=150
    """
    guesses = [
        shared.assigned(options.pop(f"{role}_guesses"), 1)[0] for role in ("strength", "stress")
    ]
    fixed, hows = shared.assigned(options.pop("fixed"), 2), take_reading(options, 2)
    families, output = (family, stress_family or family), shared.take_output(options)
    files: Sequence[str | None] = (strength, stress)

    def compute() -> Any:
        first, second = (
            _planning_values(families[i], files[i], guesses[i], hows[i], fixed=fixed[i])
            for i in (0, 1)
        )
        return lifecap.plan_stress_strength(first, second, **shared.given(options))

    deliver(compute, [file for file in files if file], delay=0, **output)
