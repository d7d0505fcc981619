"""A batch of tests with several groups each, laid out for the one likelihood.

The likelihood takes one distribution for each row. So each group of each test becomes a row, or
several if it is far longer than the others. Such a row is a piece.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from lifecap.arrays import EVERY_ROW, Array, Rows, quiet
from lifecap.families.distribution import Distribution
from lifecap.samples.observations import Observations

# The fields of Observations that share their columns.
_COLUMNS = (
    ("log_time", "failed", "survived"),
    ("log_start", "log_end", "count"),
    ("log_entry", "entered"),
)


class Levels:
    """`each` holds a batch of samples for each level of stress, or for each lot."""

    def __init__(self, each: Sequence[Observations]) -> None:
        self.each = each
        self.failure_censored = all(data.failure_censored for data in each)
        widths = np.array([[getattr(d, kind[-1]).shape[1] for kind in _COLUMNS] for d in each])
        width, total = widths.max(axis=0), widths.sum(axis=0)
        # Padding at most doubles a large sample.
        self._width = np.where(len(each) * width > 2 * total + 256, -(-total // len(each)), width)
        self._pieces = (-(-widths // np.maximum(self._width, 1))).max(axis=1)
        self._first = np.cumsum(self._pieces) - self._pieces
        # The level of each piece.
        self.level = np.repeat(np.arange(len(each)), self._pieces)

    def __len__(self) -> int:
        return len(self.each[0])

    def __getitem__(self, rows: Rows) -> "Levels":
        is_all = rows is EVERY_ROW or (isinstance(rows, np.ndarray) and _marks_all(rows))
        return self if is_all else Levels([data[rows] for data in self.each])

    @property
    def width(self) -> int:
        return len(self.level) * int(self._width @ (1, 2, 1))

    @cached_property
    def pieces(self) -> Observations:
        """The pieces of the first test, then those of the second, and so on."""
        samples, pieces, fields = len(self), len(self.level), {}
        # Padding has no weight, and a time of its own level, at which nothing overflows.
        times = [(d.log_time if d.log_time.shape[1] else d.log_end)[:, 0] for d in self.each]
        filler = np.array(times).T[:, self.level, None]
        for names, width in zip(_COLUMNS, self._width.tolist(), strict=True):
            for name in names:
                block = np.zeros((samples, pieces, width))
                if width:
                    if name.startswith("log_"):
                        block[:] = -np.inf if name == "log_start" else filler
                    flat = block.reshape(samples, pieces * width)
                    for data, start in zip(self.each, (self._first * width).tolist(), strict=True):
                        if (part := getattr(data, name)).shape[1]:
                            flat[:, start : start + part.shape[1]] = part
                fields[name] = block.reshape(samples * pieces, width)
        return Observations(failure_censored=self.failure_censored, **fields)

    def pieces_of(self, rows: Rows) -> Observations:
        if rows is EVERY_ROW:
            return self.pieces
        return self.pieces[self.by_test(np.arange(len(self.pieces)))[rows].ravel()]

    def by_test(self, of_pieces: Array) -> Array:
        """From (samples · pieces, …) to (samples, pieces, …)."""
        return of_pieces.reshape(len(self), len(self.level), *of_pieces.shape[1:])

    def by_level(self, of_pieces: Array) -> Array:
        """Sums of shape (samples, levels)."""
        return np.add.reduceat(self.by_test(of_pieces), self._first, axis=1)

    @cached_property
    def failures(self) -> Array:
        return self.by_level(self.pieces.failures)

    @cached_property
    def units(self) -> Array:
        return self.by_level(self.pieces.units)

    def pooled(self, log_scale: Array | None = None) -> Observations:
        """Each test as one sample, with each level's times divided by its scale."""
        shift = 0.0 if log_scale is None else log_scale[..., self.level, None]
        fields = {}
        for name in (name for names in _COLUMNS for name in names):
            block = self.by_test(getattr(self.pieces, name))
            block = block - shift if name.startswith("log_") else block
            fields[name] = block.reshape(len(self), block.shape[1] * block.shape[2])
        return Observations(failure_censored=self.failure_censored, **fields)

    def moved(self, log_scale: Array) -> "Levels":
        """Each level's times divided by its scale, which is the same in every test."""
        times = [name for names in _COLUMNS for name in names if name.startswith("log_")]
        return Levels(
            [
                replace(data, **{name: getattr(data, name) - shift for name in times})
                for data, shift in zip(self.each, log_scale, strict=True)
            ]
        )

    def only(self, kept: Array, log_time: Array) -> "Levels":
        """Without the units of the levels not `kept`. Their columns move to each test's time."""
        each = []
        for data, keep in zip(self.each, kept.T[:, :, None], strict=True):
            changes: dict[str, Any] = {}
            for name in () if keep.all() else (name for names in _COLUMNS for name in names):
                if (part := getattr(data, name)).shape[1]:
                    empty = log_time[:, None] if name.startswith("log_") else 0.0
                    changes[name] = np.where(keep, part, -np.inf if name == "log_start" else empty)
            each.append(replace(data, **changes))
        return Levels(each)

    def lives(self, life: Distribution, log_scale: Array) -> Distribution:
        """One life for each piece, from `life` (samples, …) and scales (samples, pieces, …)."""
        life = life[np.arange(log_scale.shape[0]).repeat(len(self.level))]
        return scaled(life, log_scale.reshape(-1, *log_scale.shape[2:]))

    @quiet
    def expected_failures(self, life: Distribution, log_scale: Array) -> Array:
        """The hazard that each level's units have run through, of shape (samples, levels)."""
        log_time, _, leaving = self.pieces.net_of_entry.as_points
        cumhaz = self.lives(life, log_scale[:, self.level])[:, None].cumhaz_at_log(log_time)
        return np.fmax(self.by_level(np.vecdot(leaving, np.fmin(cumhaz, 1e100))), 0)


def scaled(life: Distribution, log_scale: Array) -> Distribution:
    """The life of units that last exp(log_scale) times as long."""
    return replace(life, location=life.location + log_scale)


def _marks_all(rows: Array) -> bool:
    return rows.dtype == bool and bool(rows.all())
