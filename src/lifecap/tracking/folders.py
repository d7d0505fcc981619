"""Opens a result folder, on disk or in a git revision, and copies one as the reference."""

import contextlib
import csv
import io
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from lifecap.errors import LifecapError
from lifecap.files.atomic import write_atomically
from lifecap.tracking.git import GitUnusable, git
from lifecap.tracking.manifest import Manifest, parse_manifest

REFERENCE = "results/reference"
MANIFEST = "manifest.json"
# The results are the tables that the manifest lists. In a folder without one, they are these.
COMPARED = ("comparison.csv", "tables/*.csv", "examples/*.csv", "studies/*/result.csv")


@dataclass(frozen=True)
class Folder:
    """`unlisted` names tables that lie in the folder but are no result of the recorded run."""

    name: str
    manifest: Manifest
    files: dict[str, bytes]
    unlisted: tuple[str, ...] = ()

    def table(self, path: str) -> tuple[list[str], list[dict[str, str]]]:
        """The columns and rows of a table, both empty if the folder lacks it."""
        try:
            text = self.files.get(path, b"").decode("utf-8-sig")
            reader = csv.DictReader(io.StringIO(text, newline=""))
            rows = []
            for row in reader:
                if None in row or None in row.values():
                    raise csv.Error(f"line {reader.line_num} does not match the headings")
                rows.append(row)
        except (UnicodeError, csv.Error) as error:
            raise LifecapError(f"{self.name}: {path} is damaged ({error}).") from None
        return list(reader.fieldnames or []), rows


def open_folder(name: str) -> Folder:
    """`name` is a folder, a git revision, or REVISION:FOLDER."""
    try:
        folder = _from_disk(Path(name)) if Path(name).is_dir() else _from_git(name)
    except OSError as error:
        raise LifecapError(f"{name} cannot be read: {error}.") from None
    except GitUnusable as error:
        raise LifecapError(
            f"{name} is not a folder, and cannot be looked up as a revision: {error}"
        ) from None
    if not folder.files:
        raise LifecapError(f"{name} holds no results: expected {', '.join(COMPARED)}.")
    return folder


def listed_tables(manifest: Manifest) -> list[str]:
    return [path for path in manifest.get("outputs", ()) if path.endswith(".csv")]


def _assemble(name: str, usual: list[str], read: Callable[[str], bytes | None]) -> Folder:
    """`usual` are the paths that match COMPARED. `read` gives None for a file that is not there."""
    manifest = {} if (content := read(MANIFEST)) is None else parse_manifest(content, name)
    tables = listed_tables(manifest) or usual
    files = {path: content for path in tables if (content := read(path)) is not None}
    return Folder(name, manifest, files, tuple(sorted(set(usual) - set(tables))))


def _from_disk(folder: Path) -> Folder:
    usual = [p.relative_to(folder).as_posix() for pattern in COMPARED for p in folder.glob(pattern)]
    return _assemble(
        str(folder), usual, lambda p: (folder / p).read_bytes() if (folder / p).exists() else None
    )


def _from_git(name: str) -> Folder:
    tree = name if ":" in name else f"{name}:{REFERENCE}"
    listing = git("ls-tree", "-r", "-z", "--full-tree", "--name-only", "--end-of-options", tree)
    if listing is None:
        raise LifecapError(_why_not_in_git(name, tree))
    prefix = tree if tree.endswith((":", "/")) else f"{tree}/"
    usual = [
        path
        for path in os.fsdecode(listing).split("\0")
        if any(PurePosixPath("/", path).match(f"/{pattern}") for pattern in COMPARED)
    ]
    return _assemble(name, usual, lambda path: git("cat-file", "blob", prefix + path))


def _why_not_in_git(name: str, tree: str) -> str:
    revision, _, folder = tree.partition(":")
    if git("rev-parse", "--verify", "--end-of-options", f"{revision}^{{tree}}"):
        return f"The revision {revision} has no folder {folder}."
    if git("rev-parse", "--is-shallow-repository") == b"true\n":
        return (
            f"{name} is not a folder, and this shallow clone has no such revision. "
            "To get the whole history, run: git fetch --unshallow"
        )
    return f"{name} is neither a folder nor a git revision."


def accept(results: Path, reference: Path) -> list[str]:
    """Make the results that the manifest lists the reference. Files of others stay as they are."""
    new = _from_disk(results)
    files = new.files | {MANIFEST: (results / MANIFEST).read_bytes()}
    old = _from_disk(reference).manifest
    ours = {MANIFEST, *listed_tables(old)}
    # A result folder within this one, or what an interrupted accept left, is no sign of a mistake.
    if not old and any(
        entry.name not in {PurePosixPath(path).parts[0] for path in files}
        and not (entry.name == "wide" and (entry / MANIFEST).exists())
        for entry in reference.glob("[!.]*")
    ):
        raise LifecapError(f"{reference} is not a reference folder, so it is not replaced.")
    for path in files.keys() - ours:
        if (reference / path).exists() and (reference / path).read_bytes() != files[path]:
            raise LifecapError(f"{reference / path} was not written by accept. Move it away first.")
    for path in ours - files.keys():
        (reference / path).unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            for parent in PurePosixPath(path).parents[:-1]:
                (reference / parent).rmdir()
    # The manifest comes last, so the diff can tell an interrupted accept by its hashes.
    for path, content in files.items():
        (reference / path).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(reference / path, content)
    return list(files)
