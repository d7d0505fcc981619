"""The repository that the results are credited to, which need not be lifecap's own."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lifecap.tracking.git import checkout_state, is_tracked
from lifecap.tracking.installation import Installation
from lifecap.tracking.packages import LOCK


def home_of(folder: Path) -> Path:
    """The top of the workflow whose Snakefile lies in this folder."""
    return folder.parent if folder.name == "workflow" else folder


def find_project(home: Path) -> Path:
    return Path.cwd() if is_tracked(Path.cwd()) else home


def find_lock(project: Path, root: Path) -> Path:
    """A lock that does not name lifecap is that of other work."""
    lock = project / LOCK
    is_ours = lock.is_file() and re.search(rb"(?m)^lifecap\b", lock.read_bytes())
    return lock if is_ours else root / LOCK


def repository_state(
    own: Installation, project: Path, used: Iterable[str], results: list[str]
) -> tuple[dict[str, Any], str]:
    """The project's state, with that of `lifecap` if it lies elsewhere, and git's complaint."""
    if project == own.root and own.is_checkout:
        return checkout_state(project, used, results)
    ours: list[str] = []
    theirs: list[str] = []
    for name in used:
        path = Path(name).resolve()
        # One of the two folders may lie within the other.
        is_nearer = project in path.parents and own.root in project.parents
        (ours if own.name_of(path) and not is_nearer else theirs).append(name)
    state, problem = checkout_state(project, theirs, results)
    if own.is_checkout:
        found = checkout_state(own.root, ours, [str(own.root / "results")])[0]
    else:
        found = {"commit": own.origin().get("vcs_info", {}).get("commit_id"), "dirty": None}
    return state | {"lifecap": {key: found[key] for key in ("commit", "dirty")}}, problem
