"""What a figure plots, as a few numbers for each series.

Pixels and drawing commands differ between processors and versions of Matplotlib. These do not.
"""

import csv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from lifecap.arrays import Array

Row = dict[str, Any]


@dataclass
class Watcher:
    """Collects rows for the figures of one job. `tables` are those that it could have plotted."""

    tables: Sequence[Path]
    rows: list[Row] = field(default_factory=list)
    _figures: list[Any] = field(default_factory=list)

    def note(self, figure: Any, name: str) -> None:
        if figure in self._figures:
            return
        self._figures.append(figure)
        head = {"figure": name or f"#{len(self._figures)}"}
        legends = [text.get_text() for legend in figure.legends for text in legend.get_texts()]
        for number, axes in enumerate(figure.axes, 1):
            words = [*_words(axes), *(legends if number == 1 else [])]
            self.rows.append(head | {"panel": number, "series": "labels", "text": _joined(words)})
            for series, points in _series(axes):
                row = head | {"panel": number, "series": series}
                self.rows.append(row | self._summary(axes, points))

    def _summary(self, axes: Any, points: Array) -> Row:
        with np.errstate(all="ignore"):
            shown = np.column_stack(
                [
                    np.log10(values) if getattr(axes, f"get_{side}scale")() == "log" else values
                    for side, values in zip("xy", points.T, strict=True)
                ]
            )
        is_shown = np.isfinite(shown).all(axis=1)
        row: Row = {"points": int(is_shown.sum())}
        if not row["points"]:
            return row
        for side, values, raw in zip("xy", shown[is_shown].T, points[is_shown].T, strict=True):
            limits = np.array(getattr(axes, f"get_{side}lim")())
            source, errors = self._source(raw)
            if getattr(axes, f"get_{side}scale")() == "log":
                limits, errors = np.log10(limits), errors / raw / np.log(10)
            row |= {
                f"{side}_mean": float(values.mean()),
                f"{side}_sd": float(values.std()),
                f"{side}_span": float(np.ptp(limits)),
                f"{side}_source": source,
                f"{side}_mc_se": float(np.sqrt(np.mean(errors**2))) if source else None,
            }
        centred = shown[is_shown] - shown[is_shown].mean(axis=0)
        return row | {"covariance": float(centred.prod(axis=1).mean())}

    def _source(self, values: Array) -> tuple[str, Array]:
        """The simulated column that holds all these values, and their standard errors there."""
        for name, (column, errors) in self._columns.items():
            for factor in (1, 100):
                wanted = values / factor
                places = np.searchsorted(column, wanted - 1e-12 * np.abs(wanted))
                places = np.minimum(places, len(column) - 1)
                if np.allclose(column[places], wanted, rtol=1e-12, atol=0):
                    return name, factor * errors[places]
        return "", np.zeros_like(values)

    @cached_property
    def _columns(self) -> dict[str, tuple[Array, Array]]:
        """Each column's values in order, with their errors. Of equal values the largest leads."""
        columns = {}
        for path in self.tables:
            with path.open(encoding="utf-8", newline="") as file:
                rows = list(csv.DictReader(file))
            for name in rows[0] if rows else ():
                error = next((e for e in (f"{name}_mc_se", "mc_se") if e in rows[0]), None)
                try:
                    pairs = [
                        (float(r[name]), -float(r[error])) for r in rows if r[name] and r.get(error)
                    ]
                except ValueError:
                    continue
                if pairs:
                    values, errors = np.array(sorted(pairs)).T
                    columns[f"{path.stem}.{name}"] = values, -errors
        return columns


def _words(axes: Any) -> Iterator[str]:
    yield from (axes.get_title(place) for place in ("left", "center", "right"))
    for axis in (axes.xaxis, axes.yaxis):
        yield axis.get_label_text()
        yield "" if axis.get_scale() == "linear" else axis.get_scale()
    if legend := axes.get_legend():
        yield from (text.get_text() for text in legend.get_texts())
    yield from (text.get_text() for text in axes.texts)


def _joined(words: list[str]) -> str:
    return " | ".join(filter(None, words))


def _series(axes: Any) -> Iterator[tuple[str, Array]]:
    for number, line in enumerate(axes.lines, 1):
        yield f"line {number}", _points([line.get_xydata()])
    for number, collection in enumerate(axes.collections, 1):
        kind = type(collection).__name__
        if kind == "PathCollection":
            yield f"dots {number}", _points([collection.get_offsets()])
        elif kind == "QuadMesh":
            yield f"image {number}", _numbered(collection.get_array())
        else:
            corners = _points([path.vertices for path in collection.get_paths()])
            yield f"{'strokes' if kind == 'LineCollection' else 'area'} {number}", corners
    if axes.patches:
        outlines = [p.get_patch_transform().transform(p.get_path().vertices) for p in axes.patches]
        yield "bars", _points(outlines)
    for number, image in enumerate(axes.images, len(axes.collections) + 1):
        yield f"image {number}", _numbered(image.get_array())


def _points(parts: list[Any]) -> Array:
    return np.ma.concatenate([np.empty((0, 2)), *parts]).astype(float).filled(np.nan)


def _numbered(image: Any) -> Array:
    return _points([np.ma.column_stack([np.arange(image.size), image.ravel()])])


_WATCHER: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(tables: Sequence[Path]) -> Iterator[list[Row]]:
    """Gives the rows of all figures that are saved within."""
    watcher = Watcher(tables)
    token = _WATCHER.set(watcher)
    try:
        yield watcher.rows
    finally:
        _WATCHER.reset(token)


def note_figure(figure: Any, name: str = "") -> None:
    if watcher := _WATCHER.get():
        watcher.note(figure, name)
