"""The commands that answer questions about data files.

The numerical code is imported within each command, so that --help answers at once.
"""

from collections.abc import Callable, Sequence
from typing import Any

import click

from lifecap.cli import options as shared
from lifecap.cli.console import deliver
from lifecap.cli.reading import reading, take_reading

_family = click.option(
    "--family", metavar="NAME", help=f"{shared.FAMILY_HELP} Default: the best fit."
)
_draws = click.option("--draws", type=int, help="Draws behind a bound.  [default: 32768]")


def _method(*choices: str) -> shared.Decorator:
    return click.option(
        "--method",
        type=click.Choice(choices),
        default="default",
        help="The default allows for every estimated parameter; published does not.",
    )


def _prior(flag: str) -> shared.Decorator:
    return click.option(
        flag,
        type=shared.PriorType(),
        multiple=True,
        help="A gamma prior's shape and rate, such as shape=2,3.",
    )


def _answer(
    files: Sequence[str],
    families: Sequence[str | None],
    fixed: Sequence[dict[str, float]],
    options: dict[str, Any],
    ask: Callable[..., Any],
) -> None:
    """Read the files, then give `ask` the analysis module, the subjects and the options."""
    hows, output = take_reading(options, len(files)), shared.take_output(options)

    def compute() -> Any:
        from lifecap import analysis

        subjects = [
            analysis.Subject.read(file, family, known, options["rng"], **how)
            for file, family, known, how in zip(files, families, fixed, hows, strict=True)
        ]
        return ask(analysis, subjects, shared.given(options))

    deliver(compute, files, **output)


@click.command()
@click.argument("file")
@_family
@shared.fix
@shared.output
@reading
def fit(file: str, family: str | None, fixed: Any, **options: Any) -> None:
    """Fit one family, or rank them all.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap fit pumps.csv
      lifecap fit guinea_pigs.csv --group-size 2 --family gied --json
    """
    _answer(
        [file],
        [family],
        shared.assigned(fixed, 1),
        options,
        lambda a, subjects, _: a.analyse_fit(*subjects),
    )


@click.command()
@click.argument("file")
@click.option(
    "--limit",
    type=float,
    required=True,
    help="The time that units must outlive, in the data's unit.",
)
@shared.target
@_family
@shared.confidence
@shared.fix
@_method("default", "published", "bayes")
@_prior("--prior")
@_draws
@shared.output
@reading
def index(file: str, family: str | None, fixed: Any, **options: Any) -> None:
    """Say whether enough units outlive a limit.

    \b
    Examples (`lifecap examples` copies the files):
      lifecap index pumps.csv --limit 500 --target-yield 0.9 --unit hours
      lifecap index pumps.csv --limit 500 --family weibull --fix shape=2.5 --report pumps.html
    """
    options["prior"] = dict(options["prior"])
    _answer(
        [file],
        [family],
        shared.assigned(fixed, 1),
        options,
        lambda a, subjects, rest: a.analyse_index(*subjects, **rest),
    )


@click.command(cls=shared.ListCommand)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--limit",
    "limits",
    type=float,
    multiple=True,
    required=True,
    help="One limit, or one for each file.",
)
@shared.target
@click.option(
    "--family",
    metavar="NAME",
    multiple=True,
    help=f"{shared.FAMILY_HELP} One, or one for each file.",
)
@shared.confidence
@shared.assignments(
    "--fix", "fixed", "A known parameter: shape=2, or 2:shape=2 for the second file."
)
@_method("default", "published")
@_draws
@shared.output
@reading
def components(files: Sequence[str], family: Sequence[str], fixed: Any, **options: Any) -> None:
    """Judge a product that needs all of its components.

    Give each reading option once for all files, or once for each in their order.

    \b
    Example (`lifecap examples` copies the files):
      lifecap components appliances.csv devices.csv --family weibull --limit 0.2 0.15 \\
        --target-yield 0.2
    """
    count = len(files)
    _answer(
        files,
        shared.spread("family", family, count),
        shared.assigned(fixed, count),
        options,
        lambda a, subjects, rest: a.analyse_components(subjects, **rest),
    )


@click.command("stress-strength")
@click.option("--strength", metavar="FILE", required=True, help="The sample of strengths.")
@click.option(
    "--stress", metavar="FILE", required=True, help="The sample of stresses, in the same unit."
)
@_family
@click.option("--stress-family", metavar="NAME", help="Another family for the stress.")
@click.option("--target", type=float, help="The reliability to exceed, such as 0.99.")
@shared.confidence
@shared.assignments(
    "--fix", "fixed", "A known parameter: shape=2, or 1:shape=2 for the strength alone."
)
@_method("default", "published", "bayes")
@_prior("--strength-prior")
@_prior("--stress-prior")
@_draws
@shared.output
@reading
def stress_strength(
    strength: str,
    stress: str,
    family: str | None,
    stress_family: str | None,
    fixed: Any,
    **options: Any,
) -> None:
    """Estimate how often the strength exceeds the stress.

    Give each reading option once for both files, or twice: first for the strength.

    \b
    Example (`lifecap examples` copies the files):
      lifecap stress-strength --strength jute_10mm.csv --stress jute_20mm.csv --group-size 3
    """
    for name in ("strength_prior", "stress_prior"):
        options[name] = dict(options[name])
    _answer(
        [strength, stress],
        [family, stress_family or family],
        shared.assigned(fixed, 2),
        options,
        lambda a, subjects, rest: a.analyse_strength(*subjects, **rest),
    )
