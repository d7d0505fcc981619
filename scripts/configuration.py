"""Refuses a bad config before any job starts, naming the key."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from lifecap.errors import LifecapError
from lifecap.families.registry import get_family
from lifecap.samples.schemes import parse_scheme
from scripts.calibration.grid import cells_of
from scripts.ranges import values_of

Config = dict[str, Any]
Problems = Iterator[tuple[str, str]]

_SAMPLES = {"fit": 1, "index": 1, "stress-strength": 2}
_OPTIONS = ("target", "confidence_level", "method", "draws")
_QUESTION_KEYS = {
    "fit": (),
    "index": ("limit", "target_yield", *_OPTIONS),
    "components": ("limit", "target_yield", *_OPTIONS),
    "stress-strength": _OPTIONS,
}
_DESIGN_KEYS = [
    ({"scheme"}, {"group_size"}),
    *(({"units", stop}, set()) for stop in ("failing", "end")),
    *(({"units", stop, "inspections"}, {"removal"}) for stop in ("failing", "end")),
]


def check_config(config: Config, root: Path) -> None:
    schema = yaml.safe_load((root / "workflow/schemas/config.schema.yaml").read_text())
    problems = list(_against_schema(config, schema)) or [
        *_in_counts(config),
        *_in_names(config),
        *_in_calibration(config["calibration"]),
        *_in_studies(config["studies"]),
    ]
    if problems:
        lines = (f"{key or 'top level'}: {cause.rstrip('.')}." for key, cause in problems[:10])
        raise LifecapError("\n  ".join(["The config is not valid.", *lines]))


def _against_schema(config: Config, schema: Config) -> Problems:
    formats = jsonschema.FormatChecker([])
    for name, check in (("scheme", parse_scheme), ("family", get_family), ("file", _find_file)):
        formats.checks(name, LifecapError)(
            lambda v, check=check: not isinstance(v, str) or check(v)
        )
    # To JSON Schema 2.0 is an integer and NaN a number. Neither is of use as a count or a value.
    base = jsonschema.Draft202012Validator
    types = base.TYPE_CHECKER.redefine_many(
        {
            "integer": lambda _, v: isinstance(v, int) and not isinstance(v, bool),
            "number": lambda _, v: base.TYPE_CHECKER.is_type(v, "number") and abs(v) < 1e308,
        }
    )
    validator = jsonschema.validators.extend(base, type_checker=types)
    for error in validator(_closed(schema), format_checker=formats).iter_errors(config):
        yield _key(error.absolute_path), str(error.cause or error.message)[-300:]


def _closed(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_closed(entry) for entry in schema]
    if not isinstance(schema, dict):
        return schema
    closed = {key: _closed(value) for key, value in schema.items()}
    if "properties" not in schema:
        return closed
    defaults = {"type": "object", "required": list(schema["properties"])}
    return defaults | {"additionalProperties": False} | closed


def _find_file(path: str) -> bool:
    if not Path(path).is_file():
        raise LifecapError(f"there is no file {path}")
    return True


def _key(path: Sequence[str | int]) -> str:
    return "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in path).lstrip(".")


def _walk(node: Any, path: tuple[str | int, ...] = ()) -> Iterator[tuple[str, Config]]:
    """Every mapping in the config, with its key."""
    if isinstance(node, dict):
        yield _key(path), node
    if isinstance(node, dict | list):
        for name, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _walk(child, (*path, name))


def _in_counts(config: Config) -> Problems:
    coverage = config["gied"]["coverage"]
    if coverage["replications"] % coverage["batch"]:
        yield "gied.coverage.replications", f"must be a multiple of batch, {coverage['batch']}"
    for key, section in _walk({name: config[name] for name in ("gied", "frechet", "strength")}):
        if "step" in section:
            if not 0 <= (section["to"] - section["from"]) / section["step"] <= 100_000:
                yield key, "must run upwards, in at most 100,000 steps"
            elif "lambdas" in key and len(values_of(section)) < 2:
                yield key, "needs at least two values"
        if "burn_in" in section and section["draws"] - section["burn_in"] < 100 * section.get(
            "thinning", 1
        ):
            yield f"{key}.burn_in", "must leave at least 100 of the draws, after any thinning"
        if isinstance(section.get("sample"), str):
            for name in ("data", "sample"):
                if section[name] not in config["data"]:
                    yield f"{key}.{name}", f"{section[name]!r} is not listed under data"
    for place, scheme in enumerate(config["strength"]["simulation"]["schemes"]):
        if len(parse_scheme(scheme)) < 3:
            yield f"strength.simulation.schemes[{place}]", "needs at least three failures"


def _in_names(config: Config) -> Problems:
    results, reference = (Path(config[key]).resolve() for key in ("results_dir", "reference_dir"))
    if results.is_relative_to(reference):
        yield "reference_dir", "must not be results_dir, or hold it"
    gied, settings = config["gied"], config["strength"]["simulation"]["settings"]
    names = {
        "gied.schemes": [number for number, _ in gied["schemes"]],
        "gied.examples": [example["name"] for example in gied["examples"]],
        "frechet.power.tables": [t["table"] for t in config["frechet"]["power"]["tables"]],
        "strength.simulation.settings": [setting["tables"]["ab"] for setting in settings],
        **{
            f"gied.{kind}.tables": [table["table"] for table in gied[kind]["tables"]]
            for kind in ("coverage", "risk", "power")
        },
        **{
            f"calibration.{grid}": [group["name"] for group in config["calibration"][grid]]
            for grid in ("grid", "wide_grid")
        },
    }
    for key, listed in names.items():
        if repeated := [name for name in listed if listed.count(name) > 1]:
            yield key, f"{repeated[0]!r} is used twice"


def _in_calibration(section: Config) -> Problems:
    for name, life in section["lives"].items():
        try:
            get_family(life["family"]).distribution(life["parameters"])
        except LifecapError as error:
            yield f"calibration.lives.{name}.parameters", str(error)
    for name, design in section["designs"].items():
        if not any(needed <= set(design) <= needed | more for needed, more in _DESIGN_KEYS):
            yield f"calibration.designs.{name}", "needs a scheme, or units with failing or end"
    for grid in ("grid", "wide_grid"):
        for place, group in enumerate(section[grid]):
            try:
                cells_of(group, section)
            except LifecapError as error:
                yield f"calibration.{grid}[{place}]", str(error)


def _in_studies(studies: Config) -> Problems:
    for name, study in studies.items():
        key, question, count = f"studies.{name}", study["question"], len(study["samples"])
        allowed = {"title", "question", "samples", "unit", *_QUESTION_KEYS[question]}
        for extra in sorted(set(study) - allowed):
            yield f"{key}.{extra}", f"does not apply to the question {question}"
        if count != _SAMPLES.get(question, count):
            yield f"{key}.samples", f"the question {question} takes {_SAMPLES[question]}"
        if "limit" in allowed and "limit" not in study:
            yield f"{key}.limit", "is needed"
        if isinstance(study.get("limit"), list) and len(study["limit"]) not in (1, count):
            yield f"{key}.limit", "must be one limit, or one for each sample"
        if "target" in study and "target_yield" in study:
            yield f"{key}.target_yield", "cannot be given together with target"
        if question == "stress-strength" and study.get("target", 1) <= 0:
            yield f"{key}.target", "must be a probability"
        if question == "components" and study.get("method") == "bayes":
            yield f"{key}.method", "must be default or published for several components"
        for place, sample in enumerate(study["samples"]):
            if "prior" in sample and study.get("method", "default") == "default":
                yield f"{key}.samples[{place}].prior", "needs the method bayes"
            for part in sorted({"fixed", "prior"} & set(sample)):
                values = sample[part] if part == "fixed" else dict.fromkeys(sample[part], 1.0)
                try:
                    get_family(sample.get("family", "not named")).checked(values)
                except LifecapError as error:
                    yield f"{key}.samples[{place}].{part}", str(error)
