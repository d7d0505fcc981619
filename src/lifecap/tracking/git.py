"""The little that lifecap asks of git."""

import subprocess
from pathlib import Path


def git(*arguments: str, folder: Path = Path()) -> bytes | None:
    """The command's output, or None if it fails or git is missing."""
    try:
        done = subprocess.run(["git", *arguments], cwd=folder, capture_output=True, check=False)
    except OSError:
        return None
    return done.stdout if done.returncode == 0 else None


def current_commit(root: Path) -> str | None:
    """None unless `root` is itself a checkout: an unpacked copy may lie within another one."""
    commit = git("rev-parse", "HEAD", folder=root) if (root / ".git").exists() else None
    return commit.decode().strip() if commit else None


def is_dirty(root: Path) -> bool:
    """Whether tracked files differ from the commit, or new code is not yet tracked."""
    changed = git("status", "--porcelain", "--untracked-files=no", folder=root)
    return bool(
        changed or git("ls-files", "--others", "--exclude-standard", "*.py", "*.smk", folder=root)
    )
