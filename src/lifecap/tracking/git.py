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


def checkout_state(
    root: Path, data: Iterable[str], results: Iterable[str]
) -> tuple[dict[str, Any], str]:
    """The `commit` and whether the tree is `dirty`, and what kept git from telling, if anything.

    The tree is dirty if tracked files outside the `results` folders differ from the commit, or if
    code or one of the `data` files in it is not yet tracked.
    """
    unknown = {"commit": None, "dirty": None}
    # An unpacked copy may lie within another checkout.
    if not (root / ".git").exists():
        return unknown, ""
    left_out = [f":(exclude,literal){path}" for path in _within(root, results)]
    needed = ["*.py", "*.smk", "*.j2", *(f":(literal){path}" for path in _within(root, data))]
    try:
        commit = git("rev-parse", "--verify", "HEAD", folder=root)
        changed = git("status", "--porcelain", "-uno", "--", ".", *left_out, folder=root)
        new = git("ls-files", "--others", "--exclude-standard", "--", *needed, folder=root)
    except GitUnusable as error:
        return unknown, str(error)
    if commit is None or changed is None or new is None:
        return unknown, "git finds no commit, or cannot read the checkout."
    return {"commit": commit.decode().strip(), "dirty": bool(changed or new)}, ""


def _within(root: Path, paths: Iterable[str]) -> list[Path]:
    resolved = (Path(path).resolve() for path in paths)
    return [path.relative_to(root) for path in resolved if root in path.parents]
