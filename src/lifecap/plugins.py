"""Finds what the modules of a folder define, so that a new module needs no entry in a list."""

import importlib
import pkgutil
from types import ModuleType
from typing import Any


def defined_in(package: ModuleType, name: str) -> dict[str, Any]:
    """What each module of `package` calls `name`, by the module's name.

    Call this from within the package. Fingerprints then count all its modules as imported.
    """
    modules = {
        entry.name: importlib.import_module(f"{package.__name__}.{entry.name}")
        for entry in pkgutil.iter_modules(package.__path__)
    }
    return {own: getattr(module, name) for own, module in modules.items() if hasattr(module, name)}
