"""The little that lifecap asks of git."""

import os
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lifecap.errors import LifecapError


class GitUnusable(LifecapError):
    """Git cannot answer any question here."""


def git(*arguments: str, folder: Path = Path()) -> bytes | None:
    """The command's output, or None if git knows no such thing."""
    try:
        done = subprocess.run(
            ["git", "--no-optional-locks", *arguments],
            cwd=folder,
            env=os.environ | {"LC_ALL": "C"},
            capture_output=True,
            check=False,
        )
    except OSError:
        raise GitUnusable("git is not installed.") from None
    if b"dubious ownership" in done.stderr:
        advice = os.fsdecode(done.stderr).strip().splitlines()[-1].strip()
        raise GitUnusable(
            f"another user owns this checkout, so git refuses it. If you trust it, run: {advice}"
        )
    if b"not a git repository" in done.stderr:
        raise GitUnusable(f"{folder.resolve()} is not within a git checkout.")
    return done.stdout if done.returncode == 0 else None


def is_tracked(folder: Path) -> bool:
    """Whether this is a repository or a part of one. An unpacked copy may lie within another."""
    if (folder / ".git").exists():
        return True
    try:
        return bool(git("ls-files", folder=folder))
    except GitUnusable:
        return False


def checkout_state(
    root: Path, used: Iterable[str], results: Iterable[str]
) -> tuple[dict[str, Any], str]:
    """The `commit` and whether the tree is `dirty`, and what kept git from telling, if anything.

    The tree is dirty if tracked files outside the `results` folders differ from the commit, if
    code in it is not yet tracked, or if the commit lacks one of the `used` files. Those that it
    lacks, because they are new, ignored or outside the repository, are listed as `untracked`.
    """
    unknown: dict[str, Any] = {"commit": None, "dirty": None, "untracked": []}
    if not is_tracked(root):
        return unknown, ""
    files = {name: Path(name).resolve() for name in used}
    left_out = [f":(exclude,literal){path}" for path in _within(root, results)]
    code = ["*.py", "*.smk", "*.j2"]
    try:
        commit = git("rev-parse", "--verify", "HEAD", folder=root)
        top = Path(os.fsdecode(git("rev-parse", "--show-toplevel", folder=root) or b"").strip("\n"))
        # The folder may be one part of a repository, and use files of another.
        beside = [path for path in files.values() if top in path.parents]
        scope = [".", *(f":(literal){path}" for path in beside if root not in path.parents)]
        changed = git("status", "--porcelain", "-uno", "--", *scope, *left_out, folder=root)
        new = git("ls-files", "--others", "--exclude-standard", "--", *code, folder=root)
        listed = git("ls-files", "-z", "--recurse-submodules", folder=top)
    except GitUnusable as error:
        return unknown, str(error)
    if commit is None or changed is None or new is None or listed is None:
        return unknown, "git finds no commit, or cannot read the checkout."
    tracked = {top / name for name in os.fsdecode(listed).split("\0")}
    untracked = sorted(name for name, path in files.items() if path not in tracked)
    is_dirty = bool(changed or new or untracked)
    return {"commit": commit.decode().strip(), "dirty": is_dirty, "untracked": untracked}, ""


def _within(root: Path, paths: Iterable[str]) -> list[Path]:
    resolved = (Path(path).resolve() for path in paths)
    return [path.relative_to(root) for path in resolved if root in path.parents]
