"""The options that say how a file is read."""

from typing import Any

import click

from lifecap.cli.options import combined, spread
from lifecap.files.options import LAYOUTS, ROLES

_READING = {
    "group_size": (int, "N", "Units in each group of a first-failure test."),
    **{
        f"{role}_column": (str, "NAME", f"Heading or number of the {role} column, or none.")
        for role in ROLES
    },
    "ignore": (str, "NAMES", "Columns that do not bear on the lives; several with commas."),
    "failure_code": (str, "CODE", "The status that means a failure; several with commas."),
    "survivor_code": (str, "CODE", "The same for a unit that did not fail; blank for empty."),
    "decimal": (str, "[point|comma]", "The decimal mark, where the file leaves doubt."),
    "time_format": (str, "FORM", "dmy, mdy or ymd for dates; h:mm or m:ss for clock times."),
    "as_of": (str, "DATE", "When the units without an end date were last seen running."),
    "counts": (str, "[cumulative|separate]", "Whether counts are running totals."),
    "lines": (str, "RANGES", "The lines to read, headings included, such as 1-20,25-."),
    "sheet": (str, "NAME", "Name or number of the workbook's sheet."),
    "layout": (str, "NAME", f"One of {', '.join(LAYOUTS)}."),
    "returns": (str, "[within|exact]", "Whether a warranty return failed within its period."),
    "encoding": (str, "NAME", "Text encoding, such as cp1251, if headings need it."),
}
reading = combined(
    *(
        click.option(
            f"--{name.replace('_', '-')}", type=kind, metavar=metavar, multiple=True, help=help
        )
        for name, (kind, metavar, help) in _READING.items()
    ),
    click.option("--all-failed", is_flag=True, help="No unit survived, whatever the file hints."),
)


def take_reading(options: dict[str, Any], count: int) -> list[dict[str, Any]]:
    """Remove the reading options from a command's options, as keywords for each file."""
    if count == 1 and len(options["ignore"]) > 1:
        options["ignore"] = [options["ignore"]]
    all_failed = options.pop("all_failed") or None
    columns = {name: spread(name, options.pop(name), count) for name in _READING}
    files = [{name: values[place] for name, values in columns.items()} for place in range(count)]
    for file in files:
        file["all_failed"] = all_failed
        named = {role: file.pop(f"{role}_column") for role in ROLES}
        file["columns"] = {role: name for role, name in named.items() if name is not None}
    return files
