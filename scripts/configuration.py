"""Refuses a bad config before any job starts, naming the key."""

import importlib
from pathlib import Path
from types import ModuleType
from typing import Any

import jsonschema

from lifecap.errors import LifecapError
from lifecap.families.registry import get_family
from lifecap.samples.schemes import parse_scheme
from scripts.startup.parts import load_schema
from scripts.startup.problems import Config, Problems, key_of


def check_config(config: Config, root: Path) -> None:
    problems = list(_against_schema(config, load_schema(root))) or [
        *_in_folders(config),
        *(problem for module in _checks(root) for problem in module.problems(config)),
    ]
    if problems:
        lines = (f"{key or 'top level'}: {cause.rstrip('.')}." for key, cause in problems[:10])
        raise LifecapError("\n  ".join(["The config is not valid.", *lines]))


def _read_assumed(word: str) -> object:
    return word == "plausible" or get_family(word)


def _against_schema(config: Config, schema: Config) -> Problems:
    formats = jsonschema.FormatChecker([])
    readers = {"scheme": parse_scheme, "family": get_family, "assumed": _read_assumed}
    for name, check in (readers | {"file": _find_file}).items():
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
        yield key_of(error.absolute_path), str(error.cause or error.message)[-300:]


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


def _in_folders(config: Config) -> Problems:
    results, reference = (Path(config[key]).resolve() for key in ("results_dir", "reference_dir"))
    if results.is_relative_to(reference):
        yield "reference_dir", "must not be results_dir, or hold it"


def _checks(root: Path) -> list[ModuleType]:
    """Every module of scripts/ whose name ends in "checks" has a function `problems`."""
    paths = sorted(path.relative_to(root) for path in root.glob("scripts/**/*checks.py"))
    return [importlib.import_module(".".join(path.with_suffix("").parts)) for path in paths]
