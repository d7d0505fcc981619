"""The entry point, and the commands that need no statistics."""

import io
import json
import sys
from pathlib import Path

import click

from lifecap.cli.console import check_report, working, writing
from lifecap.cli.init import init, write_new
from lifecap.cli.plan import plan
from lifecap.cli.questions import command_for
from lifecap.process import tune_process
from lifecap.questions.declaration import all_questions
from lifecap.version import __version__


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__)
def lifecap() -> None:
    """Decide from a censored life test whether a product meets its target.

    \b
    To try it:
      lifecap examples
      lifecap index pumps.csv --limit 500 --target-yield 0.85 --unit hours
      lifecap life pumps.csv --percent 10 --unit hours

    Exit status: 0 done, whatever the verdict; 1 diff found a change; 2 bad input.
    """


@lifecap.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default=".")
def examples(folder: Path) -> None:
    """Copy the sample files into FOLDER, by default the current one."""
    from lifecap.files.reader import EXAMPLES

    write_new(folder, {path.name: path.read_bytes() for path in sorted(EXAMPLES.glob("*.csv"))})


@lifecap.command()
@click.argument("old")
@click.argument("new")
@click.option(
    "--report",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the changes to FILE.html.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, for scripts.")
@click.option("--top", type=click.IntRange(0), default=20, show_default=True, help="Cells to list.")
def diff(old: str, new: str, report: Path | None, as_json: bool, top: int) -> None:
    """Compare two result folders, cell by cell.

    OLD may be a git revision, which stands for its results/reference, or REVISION:FOLDER. The exit
    status is 1 if something really changed.

    \b
    Examples:
      lifecap diff results/reference results
      lifecap diff HEAD~3 results --report changes.html
    """
    from lifecap.tracking.diff import compare_folders
    from lifecap.tracking.folders import open_folder

    check_report(report, [], [".html"])
    with working():
        difference = compare_folders(open_folder(old), open_folder(new))
    if report:
        from lifecap.reporting.diff_report import write_diff_report

        with writing(report):
            write_diff_report(difference, report)
    click.echo(json.dumps(difference.to_dict(), indent=2) if as_json else difference.to_text(top))
    sys.exit(int(difference.has_real_change))


for _question in all_questions().values():
    lifecap.add_command(command_for(_question))
lifecap.add_command(plan)
lifecap.add_command(init)


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    lifecap(prog_name="lifecap")
