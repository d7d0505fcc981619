"""Opens a result folder, on disk or in a git revision, and copies one as the reference."""

import csv
import io
import os
import shutil
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from lifecap.errors import LifecapError
from lifecap.tracking.git import git
from lifecap.tracking.manifest import Manifest, parse_manifest

REFERENCE = "results/reference"
MANIFEST = "manifest.json"
# The results that are compared. Figures and reports are drawn from these.
COMPARED = ("comparison.csv", "tables/*.csv", "examples/*.csv", "studies/*/result.csv")


@dataclass(frozen=True)
class Folder:
    name: str
    manifest: Manifest
    files: dict[str, bytes]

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
        files = _from_disk(Path(name)) if Path(name).is_dir() else _from_git(name)
    except OSError as error:
        raise LifecapError(f"{name} cannot be read: {error}.") from None
    manifest = parse_manifest(files.pop(MANIFEST), name) if MANIFEST in files else {}
    if not files:
        raise LifecapError(f"{name} holds no results: expected {', '.join(COMPARED)}.")
    return Folder(name, manifest, files)


def _from_disk(folder: Path) -> dict[str, bytes]:
    paths = (path for pattern in (MANIFEST, *COMPARED) for path in folder.glob(pattern))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _from_git(name: str) -> dict[str, bytes]:
    tree = name if ":" in name else f"{name}:{REFERENCE}"
    listing = git("ls-tree", "-r", "-z", "--full-tree", "--name-only", "--end-of-options", tree)
    if listing is None:
        raise LifecapError(f"{name} is neither a folder nor a git revision that holds results.")
    paths = [
        path
        for path in os.fsdecode(listing).split("\0")
        if any(PurePosixPath("/", path).match(f"/{pattern}") for pattern in (MANIFEST, *COMPARED))
    ]
    prefix = tree if tree.endswith((":", "/")) else f"{tree}/"
    return {path: git("cat-file", "blob", prefix + path) or b"" for path in paths}


def accept(results: Path, reference: Path) -> list[str]:
    """Replace the reference with the results that the manifest lists, all at once."""
    if reference.exists() and any(reference.iterdir()) and not (reference / MANIFEST).exists():
        raise LifecapError(f"{reference} is not a reference folder, so it is not replaced.")
    files = _from_disk(results)
    listed = [
        MANIFEST,
        *(p for p in parse_manifest(files[MANIFEST], str(results))["outputs"] if p in files),
    ]
    staged, previous = (reference.with_name(f".{reference.name}.{end}") for end in ("new", "old"))
    shutil.rmtree(staged, ignore_errors=True)
    for path in listed:
        (staged / path).parent.mkdir(parents=True, exist_ok=True)
        (staged / path).write_bytes(files[path])
    if reference.exists():
        shutil.rmtree(previous, ignore_errors=True)
        reference.rename(previous)
    staged.rename(reference)
    shutil.rmtree(previous, ignore_errors=True)
    return listed
