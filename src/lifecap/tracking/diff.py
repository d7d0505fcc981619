"""Compares two result folders: each cell, each simulated column as a whole, and each figure."""

from collections import Counter
from pathlib import PurePosixPath
from typing import Any

from lifecap.tracking.cells import TablePair, is_derived
from lifecap.tracking.changes import IDENTICAL, NOISE, STATUSES, Change, Difference, number_in
from lifecap.tracking.columns import find_shifts
from lifecap.tracking.context import context_changes
from lifecap.tracking.figures import compare_figures
from lifecap.tracking.fingerprint import sha256
from lifecap.tracking.folders import Folder, listed_tables
from lifecap.tracking.manifest import PLOTTED, Manifest

# The chance that noise alone makes a whole comparison report a change. Half of it goes to the
# cells and half to the columns.
FALSE_ALARM = 1e-3


def compare_folders(old: Folder, new: Folder) -> Difference:
    layouts = {**old.manifest.get("tables", {}), **new.manifest.get("tables", {})}
    pairs = [
        TablePair(path, layouts.get(path, {}), old.table(path), new.table(path), redrawn)
        for path in sorted({*old.files, *new.files} - {PLOTTED})
        for redrawn in [_draws_differ(old.manifest, new.manifest, path)]
    ]
    level = FALSE_ALARM / 2 / max(sum(pair.simulated_cells for pair in pairs), 1)
    found = {pair.path: list(pair.compare(level)) for pair in pairs}
    notes = [note for folder in (old, new) for note in _notes(folder)]
    if PLOTTED in old.files and PLOTTED in new.files:
        noisy = {path for path, cells in found.items() if any(c.status == NOISE for c in cells)}
        # A study draws the bands of its figures at random even when its answer is exact.
        noisy |= {pair.path for pair in pairs if pair.redrawn and pair.path.startswith("studies/")}
        found[PLOTTED] = list(compare_figures(old, new, noisy, level))
    elif PLOTTED in old.files or PLOTTED in new.files:
        lacking = new if PLOTTED in old.files else old
        notes.append(f"{lacking.name} does not record its figures, so they are not compared")

    counts = {path: dict(Counter(c.status for c in cells)) for path, cells in found.items()}
    changes = [change for cells in found.values() for change in cells if change.status != IDENTICAL]
    changes.sort(key=lambda change: _rank(change, layouts.get(change.table, {})))
    context = context_changes(old.manifest, new.manifest) | ({"files": notes} if notes else {})
    shifts = find_shifts(pairs, FALSE_ALARM / 2)
    return Difference(old.name, new.name, counts, changes, context, shifts)


def _draws_differ(old: Manifest, new: Manifest, path: str) -> bool:
    """Whether the seed differs, or some `draws` among the settings that led to this table."""
    if not (old and new):
        return False
    parts = PurePosixPath(path).parts
    # studies/pumps/result.csv belongs to studies.pumps, tables/calibration.csv to calibration.
    sections = {parts[:2] if len(parts) > 2 else (PurePosixPath(path).stem,)}
    if len(parts) <= 2:
        # A paper's tables have other names. Its jobs' scripts lie in a folder named as its section.
        before = {job["settings"] for job in _jobs_behind(old, path)}
        changed = [job for job in _jobs_behind(new, path) if job["settings"] not in before]
        sections |= {(str(job.get("script")).partition(".")[0],) for job in changed}
    return old.get("seed") != new.get("seed") or any(
        _randomness(old["config"], keys) != _randomness(new["config"], keys) for keys in sections
    )


def _jobs_behind(manifest: Manifest, path: str) -> list[dict[str, Any]]:
    """The manifest lists each job after those that made its inputs."""
    needed, found = {path}, []
    for job in reversed(manifest.get("jobs", [])):
        if needed & job["outputs"].keys():
            needed |= job["inputs"].keys()
            found.append(job)
    return found


def _randomness(section: Any, keys: tuple[str, ...] = ()) -> dict[str, Any]:
    """Every `seed` and `draws` within the part of the config that the keys lead to."""
    if not isinstance(section, dict):
        return {}
    if keys:
        return _randomness(section.get(keys[0]), keys[1:])
    return {key: section[key] for key in ("seed", "draws") if key in section} | {
        key: found for key, own in section.items() if (found := _randomness(own))
    }


def _notes(folder: Folder) -> list[str]:
    notes = [f"{path} is not in the manifest, and is left out" for path in folder.unlisted]
    for path in listed_tables(folder.manifest):
        if path not in folder.files:
            notes.append(f"{path} is in the manifest, but is missing")
        elif sha256(folder.files[path]) != folder.manifest["outputs"][path]:
            notes.append(f"{path} is not what its manifest recorded")
    return [f"{folder.name}: {note}" for note in notes]


def _rank(change: Change, layout: dict[str, Any]) -> tuple[int, bool, float]:
    """Results come before their standard errors and counts, and before the figures of them.

    Most are probabilities, so a change below 1 counts as it is: 0 to 0.0001 is not a large one.
    """
    scale = max(abs(number_in(text) or 0) for text in (change.old, change.new))
    is_secondary = change.table == PLOTTED or is_derived(change.column, layout)
    return STATUSES.index(change.status), is_secondary, -change.size * min(scale, 1)
