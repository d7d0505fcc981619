"""Options that several commands share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

Decorator = Callable[[Any], Any]

FAMILY_HELP = (
    "exponential, rayleigh, weibull, lognormal, loglogistic, inverse_weibull, gied, gamma, "
    "generalized_exponential, gompertz, lomax, chen, exponentiated_frechet or burr12; "
    "or your own, as FILE.py or scipy.stats.NAME."
)


class Assignments(click.ParamType):
    """NAME=VALUE pairs with commas between them, optionally for one file: 2:shape=1.5."""

    name = "name=value"

    def convert(self, value: Any, param: Any, ctx: Any) -> tuple[int | None, dict[str, float]]:
        place, _, pairs = value.rpartition(":")
        try:
            given = [pair.split("=") for pair in pairs.split(",")]
            values = {name.strip(): float(number) for name, number in given}
            if len(values) < len(given):
                self.fail(f"{value!r} gives a parameter twice. Give it one value", param, ctx)
            return int(place) if place else None, values
        except ValueError:
            self.fail(f"{value!r} is not like shape=2", param, ctx)


class PriorType(click.ParamType):
    name = "name=a,b"

    def convert(self, value: Any, param: Any, ctx: Any) -> tuple[str, tuple[float, float]]:
        try:
            name, pair = value.split("=")
            shape, rate = map(float, pair.split(","))
            return name.strip(), (shape, rate)
        except ValueError:
            self.fail(f"{value!r} is not like shape=2,3", param, ctx)


def assigned(
    assignments: Sequence[tuple[int | None, dict[str, float]]], count: int
) -> list[dict[str, float]]:
    """The values for each of `count` files or components."""
    for place, _ in assignments:
        if place is not None and not 1 <= place <= count:
            raise click.UsageError(f"A value is given for number {place}, but there are {count}.")
    given = {
        (place if count > 1 else None, name, v)
        for place, values in assignments
        for name, v in values.items()
    }
    if len({each[:2] for each in given}) < len(given):
        raise click.UsageError("A parameter is given two different values. Give it one.")
    return [
        {
            name: v
            for place, values in assignments
            if place in (None, own)
            for name, v in values.items()
        }
        for own in range(1, count + 1)
    ]


def spread(name: str, values: Sequence[Any], count: int) -> list[Any]:
    """An option that was given once for all, once for each, or not at all."""
    if len(values) not in (0, 1, count):
        raise click.UsageError(
            f"--{name.replace('_', '-')} is given {len(values)} times for {count} "
            f"sample{'s' * (count != 1)}. Give it once, or once for each."
        )
    return list(values) if len(values) == count else [values[0] if values else None] * count


def combined(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def assignments(flag: str, name: str, help: str) -> Decorator:
    return click.option(flag, name, type=Assignments(), multiple=True, help=help)


confidence = click.option(
    "--confidence",
    "confidence_level",
    type=float,
    default=0.95,
    show_default=True,
    help="Confidence level.",
)
target = combined(
    click.option("--target", type=float, help="The index to exceed, 1 + ln(yield)."),
    click.option("--target-yield", type=float, help="The same as a share of units, such as 0.9."),
)
fix = assignments("--fix", "fixed", "Treat a parameter as known, such as shape=2.")
output = combined(
    click.option(
        "--seed", "rng", type=int, default=0, show_default=True, help="Seed of the simulations."
    ),
    click.option("--unit", default="", help="The data's unit, such as hours, for the wording."),
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object, for scripts."),
    click.option(
        "--report",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Write a report: FILE.html or FILE.tex.",
    ),
)


files_beside = combined(
    click.option(
        "--plot",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Save the main figure: FILE.png, FILE.svg or FILE.pdf.",
    ),
    click.option(
        "--table",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Save the main table: FILE.csv or FILE.tex.",
    ),
)


def take_output(options: dict[str, Any]) -> dict[str, Any]:
    names = ("as_json", "report", "unit", "plot", "table")
    return {name: options.pop(name) for name in names if name in options}


def given(options: dict[str, Any]) -> dict[str, Any]:
    """Options that were left out take the library's defaults."""
    return {name: value for name, value in options.items() if value is not None}


READING = "Reading the file"


def section(title: str, *decorators: Decorator) -> Decorator:
    """Options that --help lists under one heading."""

    def apply(command: Any) -> Any:
        before = len(getattr(command, "__click_params__", ()))
        for parameter in combined(*decorators)(command).__click_params__[before:]:
            parameter.section = title
        return command

    return apply


class Command(click.Command):
    """Refuses an option that is repeated where only one value would count, and groups its help."""

    def __init__(self, *args: Any, **keywords: Any) -> None:
        super().__init__(*args, **keywords)
        if any(getattr(each, "section", "") == READING for each in self.params):
            help = "Show the options for reading a file, and exit."
            flag = click.Option(
                ["--help-reading"], is_flag=True, is_eager=True, expose_value=False, help=help
            )
            flag.callback = self._show_reading
            self.params.append(flag)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        used = self.make_parser(ctx).parse_args(list(args))[2]
        for each in used:
            is_single = isinstance(each, click.Option) and not (each.multiple or each.is_flag)
            if is_single and used.count(each) > 1:
                raise click.UsageError(f"{each.opts[0]} takes one value, but is given twice.", ctx)
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, records in self._sections(ctx).items():
            with formatter.section(title):
                if title != READING:
                    formatter.write_dl(records)
                    continue
                flags = ", ".join(name.split()[0] for name, _ in records)
                formatter.write_text(f"Most files need none. --help-reading explains {flags}.")

    def _sections(self, ctx: click.Context) -> dict[str, list[tuple[str, str]]]:
        sections: dict[str, list[tuple[str, str]]] = {}
        for each in self.get_params(ctx):
            if record := each.get_help_record(ctx):
                title = getattr(each, "section", "Help" if each.is_eager else "Options")
                sections.setdefault(title, []).append(record)
        return sections

    def _show_reading(self, ctx: click.Context, _: click.Parameter, is_asked: bool) -> None:
        if is_asked:
            formatter = ctx.make_formatter()
            formatter.write_dl(self._sections(ctx)[READING])
            click.echo(formatter.getvalue().rstrip())
            ctx.exit()


class ListCommand(Command):
    """Lets a repeatable option take several values in a row: --limit 10 20."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        lists = {"--limit", "--family", "--group-size", "--true-index", "--true-yield"}
        expanded: list[str] = []
        for word in args:
            flag = expanded[-2] if len(expanded) > 1 and expanded[-2] in lists else None
            if flag and _continues(flag, word):
                expanded.append(flag)
            expanded.append(word)
        return super().parse_args(ctx, expanded)


def _continues(flag: str, word: str) -> bool:
    if flag == "--family":
        from lifecap.families.registry import names_a_family

        return names_a_family(word)
    try:
        float(word)
    except ValueError:
        return False
    return True
