"""Makes a command of each declared question."""

from collections.abc import Sequence
from typing import Any

import click

from lifecap.cli import options as shared
from lifecap.cli.console import deliver
from lifecap.cli.reading import reading, take_reading
from lifecap.questions.declaration import Option, Question

_FAMILY_HELP = f"{shared.FAMILY_HELP} "
_FAMILY_HELP += "plausible stands for the usual families that the data allow. Default: count."
_PRIOR_HELP = "A gamma prior's shape and rate, such as shape=2,3."
_KINDS: dict[str, dict[str, Any]] = {
    "number": {"type": float},
    "integer": {"type": int},
    "text": {},
    "flag": {"is_flag": True, "default": None},
    "pair": {"type": float, "nargs": 2},
    "numbers": {"type": float, "multiple": True},
    "number list": {"type": float, "multiple": True},
    "texts": {"multiple": True},
}


def command_for(question: Question) -> click.Command:
    def run(**values: Any) -> None:
        samples, output = _take_samples(question, values), shared.take_output(values)
        seed = values.pop("rng")
        options = {key: value for key, value in values.items() if value not in (None, ())}

        def compute() -> Any:
            # Imported here so that --help answers at once.
            from lifecap.inquiry import Inquiry

            return Inquiry.read(question, samples, options).answer(seed)

        deliver(compute, [sample["file"] for sample in samples], **output)

    options = [option for option in question.options if option.has_flag]
    how = ("confidence_level", "method", "draws", "losses", "loss_q", "sampler")
    model = ("accelerate", "mode_column", "shared")
    roles = question.files or ("file",)
    sections = {
        "The question": [
            *_about_files(question),
            *(_option(option) for option in options if option.key not in how + model),
        ],
        "The model": [*_about_families(question), *(_option(o) for o in options if o.key in model)],
        "The method": [
            *(_option(option) for option in options if option.key in how),
            *(_prior(role) for role in roles if question.takes_priors),
        ],
        "Output": [shared.output, shared.files_beside],
        shared.READING: [reading],
    }
    kind = shared.ListCommand if question.files is None else shared.Command
    decorate = shared.combined(*(shared.section(title, *each) for title, each in sections.items()))
    return click.command(question.name, kind, help=question.help)(decorate(run))


def _option(option: Option) -> shared.Decorator:
    settings = {"type": click.Choice(option.choices)} if option.choices else _KINDS[option.kind]
    return click.option(
        option.flag or f"--{option.key.replace('_', '-')}",
        option.key,
        required=option.is_required,
        metavar=option.metavar,
        help=option.help,
        **settings,
    )


def _about_files(question: Question) -> list[shared.Decorator]:
    if question.files is None:
        return [click.argument("files", metavar="FILE...", nargs=-1, required=True)]
    if len(question.files) == 1:
        return [click.argument(question.files[0])]
    return [
        click.option(f"--{role}", metavar="FILE", required=True, help=f"The {role} sample.")
        for role in question.files
    ]


def _about_families(question: Question) -> list[shared.Decorator]:
    is_list, others = question.files is None, (question.files or ())[1:]
    each = (
        " One, or one for each file." if is_list else " Repeat it for the most cautious of several."
    )
    known = "A known parameter: shape=2, or 2:shape=2 for the second file."
    return [
        click.option("--family", metavar="NAME", multiple=True, help=_FAMILY_HELP + each),
        *(
            click.option(
                f"--{role}-family",
                metavar="NAME",
                multiple=True,
                help=f"Another family for the {role}.",
            )
            for role in others
        ),
        shared.assignments("--fix", "fixed", known) if is_list or others else shared.fix,
    ]


def _prior(role: str) -> shared.Decorator:
    flag = "--prior" if role == "file" else f"--{role}-prior"
    return click.option(
        flag, f"{role}_prior", type=shared.PriorType(), multiple=True, help=_PRIOR_HELP
    )


def _priors(given: Sequence[tuple[str, tuple[float, float]]]) -> dict[str, tuple[float, float]]:
    if len(dict(given)) < len(set(given)):
        raise click.UsageError("A parameter is given two different priors. Give it one.")
    return dict(given)


def _take_samples(question: Question, values: dict[str, Any]) -> list[dict[str, Any]]:
    """Remove what belongs to the files from a command's values, in the form that a study has."""
    family = values.pop("family")
    if question.files is None:
        files = values.pop("files")
        families = shared.spread("family", family, len(files)) if files[1:] else [family or None]
        prior = {"prior": _priors(values.pop("file_prior"))} if question.takes_priors else {}
        samples = [
            {"file": f, "family": own, **prior} for f, own in zip(files, families, strict=True)
        ]
    else:
        samples = [
            {
                "file": values.pop(role),
                "family": values.pop(f"{role}_family", None) or family or None,
                "prior": _priors(values.pop(f"{role}_prior", ())),
            }
            for role in question.files
        ]
    fixed = shared.assigned(values.pop("fixed"), len(samples))
    hows = take_reading(values, len(samples))
    return [
        {**sample, "fixed": known, **how}
        for sample, known, how in zip(samples, fixed, hows, strict=True)
    ]
