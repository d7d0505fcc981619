"""Finds the families by name. A new module that defines FAMILY needs no entry here."""

import importlib
import pkgutil
from functools import cache

from lifecap import checks, families
from lifecap.families.family import Family


@cache
def all_families() -> dict[str, Family]:
    modules = (
        importlib.import_module(f"{families.__name__}.{module.name}")
        for module in pkgutil.iter_modules(families.__path__)
    )
    return {module.FAMILY.name: module.FAMILY for module in modules if hasattr(module, "FAMILY")}


def get_family(family: str | Family) -> Family:
    if isinstance(family, Family):
        return family
    name = str(family).strip().lower().replace("-", "_")
    return all_families()[checks.one_of("The family", name, all_families())]
