"""Checks each study of the config against the declaration of its question."""

from typing import Any

from lifecap import checks
from lifecap.errors import LifecapError
from lifecap.methods.registry import get_method
from lifecap.models.family_set import FamilySet
from lifecap.questions.declaration import Option, Question, get_question
from scripts.report import labels
from scripts.startup.problems import Config, Problems, refusal

_COMMON_KEYS = {"question", "samples", "unit", "depends_on", *labels.KEYS}
_TYPES: dict[str, tuple[Any, str]] = {
    "number": (int | float, "a number"),
    "integer": (int, "a whole number"),
    "text": (str | int, "a text"),
    "flag": (bool, "true or false"),
    "pair": (int | float, "two numbers"),
    "numbers": (int | float, "one number, or one for each sample"),
    "number list": (int | float, "a number, or a list of them"),
    "texts": (str, "a text, or a list of them"),
}


def options_of(study: Config, question: Question) -> dict[str, Any]:
    """Where one number is wanted, a list of one will do."""
    return {
        option.key: value[0] if option.kind == "number" and isinstance(value, list) else value
        for option in question.options
        if (value := study.get(option.key)) is not None
    }


def methods_of(study: Config) -> list[str]:
    given = (study.get(key) or [] for key in ("method", "methods"))
    return [name for own in given for name in (own if isinstance(own, list) else [own])]


def problems(config: Config) -> Problems:
    for name, study in config["studies"].items():
        try:
            question = get_question(study["question"])
        except LifecapError as error:
            yield f"studies.{name}.question", str(error)
            continue
        for key, cause in _in_study(study, question):
            yield f"studies.{name}.{key}".rstrip("."), cause


def _in_study(study: Config, question: Question) -> Problems:
    count, known = len(study["samples"]), {option.key for option in question.options}
    for extra in sorted(set(study) - known - _COMMON_KEYS):
        yield extra, f"does not apply to the question {question.name}"
    if question.files and count != len(question.files):
        yield "samples", f"the question {question.name} takes {len(question.files)}"
    yield from refusal("", labels.Labels(study).check)
    found = [
        (option.key, cause)
        for option in question.options
        for _, cause in refusal("", _check_option, option, study.get(option.key), count)
    ]
    yield from found or refusal("", question.check, options_of(study, question))
    # A method with a problem of its own may be one that takes priors.
    is_bayes = question.takes_priors and (
        bool(found) or any(get_method(name).takes_priors for name in methods_of(study))
    )
    for place, sample in enumerate(study["samples"]):
        if "prior" in sample and not (is_bayes):
            yield f"samples[{place}].prior", "needs the method bayes, or another that takes priors"
        for part in sorted({"fixed", "prior"} & set(sample)):
            values = sample[part] if part == "fixed" else dict.fromkeys(sample[part], 1.0)
            # A stress law adds parameters of its own, which the fit checks.
            if "accelerate" not in study:
                yield from refusal(f"samples[{place}].{part}", _check_values, sample, values)


def _check_option(option: Option, value: Any, samples: int) -> None:
    if value is None:
        if option.is_required:
            raise LifecapError("is needed")
        return
    values = value if isinstance(value, list) else [value]
    kind, wanted = _TYPES[option.kind]
    lengths = {"pair": [2], "numbers": [1, samples]}.get(option.kind, [1])
    lengths += [len(values)] * (option.kind in ("texts", "number list") and bool(values))
    is_typed = all(isinstance(v, kind) and isinstance(v, bool) == (kind is bool) for v in values)
    is_listed = isinstance(value, list) and option.kind in ("integer", "text", "flag")
    if len(values) not in lengths or not is_typed or is_listed:
        raise LifecapError(f"must be {wanted}, not {value!r}")
    for each in values:
        if option.choices:
            checks.one_of("It", each, option.choices)
        if option.check:
            option.check(each)


def _check_values(sample: Config, values: Config) -> None:
    if "family" not in sample:
        raise LifecapError("needs a family")
    FamilySet.read(sample["family"], values)
