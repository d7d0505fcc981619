"""Removal schemes, ranked by how precise they make the estimates."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from lifecap import checks
from lifecap.arrays import Array, blocks
from lifecap.errors import LifecapError
from lifecap.families.distribution import Distribution
from lifecap.planning.information import covariances, every_scheme, gradient
from lifecap.planning.schemes import expected_duration
from lifecap.planning.values import PlanningValues
from lifecap.samples.schemes import format_scheme, parse_scheme
from scripts.designs.entries import VALUE_KEYS, Entry
from scripts.job import Job

MOST_SCHEMES, MOST_GROUPS, DEFAULT_TOP = 200_000, 1000, 10
_KEYS = (*VALUE_KEYS, "rank", "percent", "schemes", "groups", "failures", "group_size", "top")
CRITERIA = {"trace": "trace", "determinant": "determinant", "target": "target_variance"}


def main(job: Job) -> None:
    job.write_table("table.csv", ranked(job.settings["entry"]))


def checked(entry: Entry) -> PlanningValues:
    """Raises LifecapError if the entry cannot be ranked."""
    for key in entry:
        checks.one_of("A key of a ranking", key, _KEYS)
    values = PlanningValues(**{key: entry[key] for key in VALUE_KEYS if key in entry})
    if _target(entry, values.life) is None and entry["rank"] == "target":
        raise LifecapError("Name the target: limit for the index, or percent for a percentile.")
    if "schemes" in entry:
        if "groups" in entry or "failures" in entry:
            raise LifecapError("Give schemes, or groups and failures, but not both.")
        listed = [parse_scheme(scheme) for scheme in entry["schemes"]]
        if len(set(listed)) < len(listed):
            raise LifecapError("A scheme is listed twice.")
        sizes = [(len(scheme) + sum(scheme), len(scheme)) for scheme in listed]
    elif "groups" in entry and "failures" in entry:
        sizes = [(entry["groups"], entry["failures"])]
    else:
        raise LifecapError("Give schemes, or else groups and failures for all the schemes.")
    for groups, failures in sizes:
        checks.whole("The number of groups", groups, most=MOST_GROUPS)
        checks.whole("The number of failures", failures, values.model.size, groups)
        if "schemes" not in entry and math.comb(groups - 1, failures - 1) > MOST_SCHEMES:
            raise LifecapError(f"There are over {MOST_SCHEMES:,} such schemes. List those to rank.")
    return values


def ranked(entry: Entry) -> list[Entry]:
    """The best first. Of equally precise schemes, the quickest comes first."""
    rows, criterion = list(_rated(entry, checked(entry))), CRITERIA[entry["rank"]]
    best = min(row[criterion] for row in rows)
    rows.sort(key=lambda row: (round(math.log(row[criterion] / best), 7), row["expected_duration"]))
    return [
        {"rank": place, **row, "scheme": format_scheme(row["scheme"])}
        | {"efficiency": best / row[criterion]}
        for place, row in enumerate(
            rows[: entry.get("top", None if "schemes" in entry else DEFAULT_TOP)], 1
        )
    ]


def _target(entry: Entry, life: Distribution) -> Any:
    """Its value, or None if the entry names none."""
    if "percent" in entry:
        return life.quantile(entry["percent"] / 100)
    return 1 - life.cumhaz(entry["limit"]) if "limit" in entry else None


def _rated(entry: Entry, values: PlanningValues) -> Iterator[Entry]:
    size, target = entry.get("group_size", 1), None
    if _target(entry, values.life) is not None:
        target = gradient(values, partial(_target, entry))
    for removed in _batches(entry):
        covariance = covariances(values, removed, size)
        columns = {
            "scheme": removed,
            "groups": removed.sum(axis=1) + removed.shape[1],
            "failures": np.full(len(removed), removed.shape[1]),
            "trace": np.trace(covariance, axis1=1, axis2=2),
            "determinant": np.linalg.det(covariance),
            **({} if target is None else {"target_variance": covariance @ target @ target}),
            "expected_duration": expected_duration(
                removed, np.full(len(removed), size), values.life
            ),
        }
        for row in zip(*(column.tolist() for column in columns.values()), strict=True):
            yield dict(zip(columns, row, strict=True))


def _batches(entry: Entry) -> Iterator[Array]:
    """Schemes with the same numbers of groups and failures."""
    if "schemes" not in entry:
        schemes = every_scheme(entry["groups"], entry["failures"])
        yield from (schemes[rows] for rows in blocks(len(schemes), entry["groups"]))
        return
    alike = defaultdict(list)
    for scheme in map(parse_scheme, entry["schemes"]):
        alike[len(scheme), sum(scheme)].append(scheme)
    yield from map(np.array, alike.values())
