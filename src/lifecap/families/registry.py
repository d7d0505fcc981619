"""Finds a family by its name or its file. A new module here that defines FAMILY needs no entry."""

import importlib
import os
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Protocol

from lifecap import families
from lifecap.errors import LifecapError
from lifecap.families.custom import family_from_cumulative_hazard, family_from_scipy
from lifecap.families.family import Family
from lifecap.plugins import defined_in
from lifecap.users_code import names_in, naming_line

_SCIPY = "scipy.stats."


class SciPyDistribution(Protocol):
    def logsf(self, x: Any, /, *args: Any, **kwargs: Any) -> Any: ...


FamilyLike = str | os.PathLike[str] | Family | SciPyDistribution


@cache
def all_families() -> dict[str, Family]:
    """The built-in families.

    Returns
    -------
    dict
        Each family by its name.

    Examples
    --------
    >>> import lifecap
    >>> lifecap.all_families()["weibull"].parameter_names
    ('shape', 'scale')
    """
    return {family.name: family for family in defined_in(families, "FAMILY").values()}


def get_family(family: FamilyLike) -> Family:
    """Look up or load a family.

    Parameters
    ----------
    family
        A name, a SciPy distribution or "scipy.stats.NAME", or the path of a Python file. The
        file is run. It defines the function `cumulative_hazard`, or else `FAMILY`.

    Returns
    -------
    Family

    Examples
    --------
    >>> import lifecap
    >>> lifecap.get_family("lognormal").parameter_names
    ('mu', 'sigma')
    """
    if isinstance(family, Family):
        return family
    if type(family).__module__.startswith(_SCIPY) or hasattr(family, "logsf"):
        return _from_scipy(family)
    if path := family_file(family):
        try:
            return _from_file(path, path.read_bytes())
        except OSError as error:
            raise LifecapError(
                f"The family file {path} cannot be read: {error.strerror}."
            ) from None
    text = str(family).strip()
    if text.startswith(_SCIPY):
        stats = importlib.import_module("scipy.stats")
        if not hasattr(stats, text.removeprefix(_SCIPY)):
            raise LifecapError(f"SciPy has no distribution {text}.")
        return _from_scipy(getattr(stats, text.removeprefix(_SCIPY)))
    if (name := text.lower().replace("-", "_")) in all_families():
        return all_families()[name]
    raise LifecapError(
        f"The family must be one of {', '.join(all_families())}, not {text!r}. "
        f"For one of your own, give its file (NAME.py) or {_SCIPY}NAME."
    )


def family_file(family: FamilyLike) -> Path | None:
    """The file that `get_family` would run, if any. It need not exist."""
    is_file = isinstance(family, str | os.PathLike) and os.fspath(family).strip().endswith(".py")
    return Path(str(family).strip()) if is_file else None


def names_a_family(word: str) -> bool:
    """Whether a word is meant as a family. Nothing is loaded but the built-in ones."""
    name = word.lower().replace("-", "_")
    return (
        bool(family_file(word)) or word.startswith(_SCIPY) or name in (*all_families(), "plausible")
    )


_from_scipy: Callable[[Any], Family] = lru_cache(maxsize=32)(family_from_scipy)


@lru_cache(maxsize=32)
def _from_file(path: Path, contents: bytes) -> Family:
    """`contents` is part of the cache's key, so that an edited file is run again."""
    defined = names_in(path)
    with naming_line(path):
        if "FAMILY" in defined:
            family = get_family(defined["FAMILY"])
        elif "cumulative_hazard" in defined:
            family = family_from_cumulative_hazard(
                defined["cumulative_hazard"], path.stem, ranges=defined.get("RANGES")
            )
        else:
            raise LifecapError("It must define the function cumulative_hazard, or FAMILY.")
    # No result may pass for that of a built-in family.
    is_namesake = all_families().get(family.name, family) is not family
    return replace(family, name=path.name) if is_namesake else family
