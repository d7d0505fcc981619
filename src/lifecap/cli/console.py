"""What the commands print: progress and errors on standard error, results on standard output."""

import json
import logging
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from lifecap import progress
from lifecap.errors import LifecapError


class BadInput(click.ClickException):
    exit_code = 2


class _ProgressLine(logging.Handler):
    """Quick work stays silent. On a terminal, each message replaces the one before."""

    def __init__(self, delay: float) -> None:
        super().__init__()
        self.started, self.delay, self.in_place = time.monotonic(), delay, sys.stderr.isatty()

    def emit(self, record: logging.LogRecord) -> None:
        elapsed = time.monotonic() - self.started
        if elapsed >= self.delay:
            line = f"[{elapsed:3.0f} s] {record.getMessage()}"
            click.echo(
                f"\r\x1b[K{line[:78]}" if self.in_place else line, nl=not self.in_place, err=True
            )


@contextmanager
def working(delay: float = 1.5) -> Iterator[None]:
    """Show progress after `delay` seconds, and turn bad input into exit status 2."""
    handler, level = _ProgressLine(delay), progress.LOGGER.level
    progress.LOGGER.addHandler(handler)
    progress.LOGGER.setLevel(logging.INFO)
    try:
        yield
    except LifecapError as error:
        raise BadInput(str(error)) from None
    finally:
        progress.LOGGER.removeHandler(handler)
        progress.LOGGER.setLevel(level)
        if handler.in_place:
            click.echo("\r\x1b[K", nl=False, err=True)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BadInput(
            f"{path} cannot be written: {(error.strerror or str(error)).lower()}."
        ) from None


def check_report(
    path: Path | None,
    inputs: Sequence[str],
    suffixes: Sequence[str] = (".html", ".tex"),
    flag: str = "--report",
) -> None:
    """Refuse a bad name before any work is done."""
    if path is None:
        return
    with writing(path):
        if path.suffix.lower() not in suffixes:
            raise BadInput(f"{flag} {path}: the name must end in {' or '.join(suffixes)}.")
        if not path.parent.is_dir():
            raise BadInput(f"{flag} {path}: the folder {path.parent} does not exist.")
        if path.exists() and any(Path(name).exists() and path.samefile(name) for name in inputs):
            raise BadInput(f"{flag} {path}: that is an input file.")


def deliver(
    compute: Callable[[], Any],
    inputs: Sequence[str],
    *,
    as_json: bool,
    report: Path | None,
    unit: str,
    plot: Path | None = None,
    table: Path | None = None,
    delay: float = 1.5,
) -> None:
    """Compute a result, write the files that are asked for, and print it."""
    check_report(report, inputs)
    check_report(plot, inputs, (".png", ".svg", ".pdf"), "--plot")
    check_report(table, inputs, (".csv", ".tex"), "--table")
    with working(delay):
        result = compute().in_unit(unit)
        if plot:
            from lifecap.reporting.sheets import save_plot

            with writing(plot):
                save_plot(result, plot, unit)
        if table:
            from lifecap.reporting.table_files import write_table

            with writing(table):
                write_table(result, table)
        if report:
            from lifecap.reporting.user_report import write_report

            with writing(report):
                write_report(result, report, unit=unit)
    click.echo(
        json.dumps(result.to_dict(), indent=2, allow_nan=False) if as_json else result.to_text(unit)
    )
    for name, path in (("Report", report), ("Plot", plot), ("Table", table)):
        if path:
            click.echo(f"{name} written to {path}", err=True)
