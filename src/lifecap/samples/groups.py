"""Samples whose rows carry labels: a lot or a stress, or the cause of each failure."""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifecap.arrays import Array
from lifecap.errors import DataError, LifecapError
from lifecap.samples.layouts import (
    CompleteSample,
    InspectionSample,
    IntervalSample,
    RightCensoredSample,
    as_sample,
)
from lifecap.samples.sample import Sample, Spans

# Each group is a sample of its own, which takes about 0.1 ms and 3 kB to build.
MAX_GROUPS = 100_000
Label = tuple[str, ...]


class _Labelled(Sample):
    """Where the labels are of no use, such a sample stands for `pooled`."""

    def __init__(self, pooled: Sample) -> None:
        self.pooled = pooled
        self.layout, self.group_size = pooled.layout, pooled.group_size
        self.observations = pooled.observations

    @property
    def spans(self) -> Spans:
        return self.pooled.spans


class GroupedSample(_Labelled):
    """One sample for each lot, or for each level of one or more stresses.

    Parameters
    ----------
    groups
        Maps a label, or a tuple with one label for each name in `by`, to a sample.
    by
        What the labels stand for.

    Examples
    --------
    >>> import lifecap
    >>> hot, cold = lifecap.CompleteSample([10, 14]), lifecap.CompleteSample([90, 150])
    >>> lifecap.GroupedSample({125: hot, 85: cold}, by="temperature").numbers("temperature")
    array([125.,  85.])
    """

    def __init__(
        self,
        groups: Mapping[Any, Any],
        by: str | Sequence[str] = "group",
    ) -> None:
        self.by = (by,) if isinstance(by, str) else tuple(by)
        self.groups: dict[Label, Sample] = {
            tuple(map(label_text, key if isinstance(key, tuple) else (key,))): as_sample(sample)
            for key, sample in groups.items()
        }
        if not self.groups or len(self.groups) < len(groups):
            raise DataError("there must be at least one group, and no label twice")
        if any(len(label) != len(self.by) or "" in label for label in self.groups):
            raise DataError(f"each group needs one label for each of: {', '.join(self.by)}")
        super().__init__(pool(list(self.groups.values())))

    @classmethod
    def split(cls, sample: Any, labels: Mapping[str, ArrayLike]) -> "GroupedSample":
        """Split a sample by a label for each of its rows: `{"lot": ["A", "A", "B"]}`."""
        sample = as_sample(sample)
        spans = sample.spans
        columns = [_labels(name, values, spans) for name, values in labels.items()]
        for name, column in zip(labels, columns, strict=True):
            if "" in column:
                raise DataError(f"{name} is missing", column.index(""))
        units = np.bincount(spans.row, spans.counts)
        groups = {
            label: sample.take(rows)
            for label, rows in rows_by_label(columns).items()
            if units[rows].any()
        }
        return cls(groups, list(labels))

    def numbers(self, name: str) -> Array:
        """The labels under one of the names in `by` as numbers, in the order of `groups`."""
        if name not in self.by:
            raise LifecapError(f"The sample is grouped by {', '.join(self.by)}, not by {name}.")
        values = []
        for label in (labels[self.by.index(name)] for labels in self.groups):
            try:
                values.append(float(label))
            except ValueError:
                values.append(np.nan)
            if not np.isfinite(values[-1]):
                raise DataError(f"{name} holds {label[:40]!r}, which is not a number")
        return np.array(values)


class FailureModeSample(_Labelled):
    """A sample with the cause of each failure.

    `modes` holds one sample for each cause, in which the other causes' failures are survivors.

    Parameters
    ----------
    sample
        Any sample with exact failure times.
    causes
        One for each of its rows. Survivors' causes are ignored.

    Examples
    --------
    >>> import lifecap
    >>> lives = lifecap.CompleteSample([10, 14, 31])
    >>> lifecap.FailureModeSample(lives, ["seal", "shaft", "seal"]).modes["seal"].summary.failures
    2
    """

    def __init__(self, sample: Any, causes: ArrayLike) -> None:
        super().__init__(as_sample(sample))
        spans = self.spans
        self.causes = _labels("causes", causes, spans)
        self._failed = np.isfinite(spans.end) & (spans.counts > 0)
        if (inexact := self._failed & (spans.start != spans.end)).any():
            raise DataError(
                "failure modes need exact failure times, not inspections or intervals: a unit "
                "found failed of one cause outlived the other causes for an unknown time",
                int(spans.row[inexact][0]),
            )
        self._cause = np.array(self.causes, dtype=object)[spans.row]
        if (unknown := self._failed & (self._cause == "")).any():
            raise DataError(
                "this failure has no cause; if it is not known, write 'unknown'",
                int(spans.row[unknown][0]),
            )

    @cached_property
    def modes(self) -> dict[str, Sample]:
        return {cause: self.only([cause]) for cause in dict.fromkeys(self._cause[self._failed])}

    def only(self, causes: Sequence[str]) -> Sample:
        """The sample in which only these causes are failures."""
        counted = self._failed & np.isin(self._cause, list(map(label_text, causes)))
        if (counted == self._failed).all():
            return self.pooled
        spans = self.spans
        return RightCensoredSample(spans.start, counted, spans.counts, entry=spans.entry)

    def take(self, rows: Array) -> Sample:
        return FailureModeSample(self.pooled.take(rows), [self.causes[row] for row in rows])


def pool(samples: Sequence[Sample]) -> Sample:
    """All units of several samples as one, in the plainest layout that holds them."""
    samples = [sample.pooled if isinstance(sample, _Labelled) else sample for sample in samples]
    if len(samples) == 1:
        return samples[0]
    inspected = [sample for sample in samples if isinstance(sample, InspectionSample)]
    if len(inspected) == len(samples) and all(
        np.array_equal(sample.times, inspected[0].times) for sample in inspected
    ):
        failures, removed = np.sum([(s.failures, s.removed) for s in inspected], axis=0)
        return InspectionSample(inspected[0].times, failures, removed)
    spans = Spans(*map(np.concatenate, zip(*(sample.spans for sample in samples), strict=True)))
    failed = np.isfinite(spans.end)
    if (spans.start != spans.end)[failed].any():
        return IntervalSample(spans.start, spans.end, spans.counts, entry=spans.entry)
    if failed.all():
        return CompleteSample(spans.start, spans.counts, entry=spans.entry)
    return RightCensoredSample(spans.start, failed, spans.counts, entry=spans.entry)


def rows_by_label(columns: Sequence[Sequence[str]]) -> dict[Label, Array]:
    """The rows with each tuple of labels, in order of first appearance."""
    rows: dict[Label, list[int]] = {}
    for row, label in enumerate(zip(*columns, strict=True)):
        rows.setdefault(label, []).append(row)
        if len(rows) > MAX_GROUPS:
            raise DataError(f"there are more than {MAX_GROUPS:,} groups; round their values", row)
    return {label: np.array(places) for label, places in rows.items()}


def label_text(value: Any) -> str:
    """85 and 85.0 are one label, and a missing one is empty."""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else repr(float(value)).removesuffix(".0")
    text = "" if value is None else unicodedata.normalize("NFC", str(value)).strip()
    return "" if text == "<NA>" else text


def one_spelling(labels: Sequence[str], *, in_any_case: bool = False) -> list[str]:
    """Labels that differ only in their Unicode form, each as it is first spelt."""
    first: dict[str, str] = {}
    spelt = {}
    for label in dict.fromkeys(labels):
        key = unicodedata.normalize("NFKC", label)
        spelt[label] = first.setdefault(key.casefold() if in_any_case else key, label_text(label))
    return [spelt[label] for label in labels]


def _labels(name: str, values: ArrayLike, spans: Spans) -> list[str]:
    labels, rows = np.asarray(values, dtype=object), int(spans.row.max()) + 1
    if labels.shape != (rows,):
        raise DataError(f"{name} has {labels.size} entries, but the sample has {rows} rows")
    return one_spelling([label_text(value) for value in labels])
