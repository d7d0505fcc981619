"""Gives a pandas DataFrame the form of a file's rows, without importing pandas."""

import hashlib
from functools import partial
from typing import Any

from lifecap.files.cells import to_cell
from lifecap.files.source import Cell, Reading, Rows, check_size

_ROWS_AT_ONCE = 50_000


def is_frame(data: Any) -> bool:
    return hasattr(data, "iloc") and hasattr(data, "isna")


def frame_reading(data: Any) -> Reading:
    """Line 1 holds the headings, as it would in the frame's CSV file."""
    frame = data.to_frame() if data.ndim == 1 else data
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    check_size(*frame.shape)
    return Reading(partial(_rows, frame))


def digest(reading: Reading) -> str:
    sha256 = hashlib.sha256()
    for _, cells in reading.rows():
        sha256.update(ascii(cells).encode())
    return sha256.hexdigest()


def _rows(frame: Any) -> Rows:
    # A frame without headings numbers its columns, which must not pass for a row of data.
    if not all(isinstance(name, int) for name in frame.columns):
        names = [name if isinstance(name, tuple) else (name,) for name in frame.columns]
        yield 1, [" ".join(map(str, name)).strip() for name in names]
    for start in range(0, len(frame), _ROWS_AT_ONCE):
        piece = frame.iloc[start : start + _ROWS_AT_ONCE]
        columns = [_cells(piece.iloc[:, place]) for place in range(piece.shape[1])]
        yield from enumerate(map(list, zip(*columns, strict=True)), start + 2)


def _cells(series: Any) -> list[Cell]:
    pairs = zip(series.tolist(), series.isna().tolist(), strict=True)
    return ["" if is_missing else to_cell(value) for value, is_missing in pairs]
