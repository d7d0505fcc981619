"""`lifecap init`: a small repository for a paper, which uses the installed workflow."""

import shlex
from pathlib import Path
from typing import Any

import click

from lifecap.cli.console import BadInput, writing
from lifecap.version import __version__

_NEXT = """
Next, commit these files so that the results can cite them, and build the paper:
  cd {folder}
  git init && git add --all && git commit --message "Start the paper"
  snakemake --cores 8"""


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
def init(folder: Path) -> None:
    """Start a repository for a paper in FOLDER.

    It has a family, a simulation study and an example, which Snakemake builds into a report. That
    needs lifecap[workflow].
    """
    write_new(folder, _files())
    click.echo(_NEXT.format(folder=shlex.quote(str(folder))))


def write_new(folder: Path, files: dict[str, bytes]) -> None:
    """Writes all of the files, or none if one would replace other content."""
    from lifecap.files.atomic import write_atomically

    contents = {folder / name: content for name, content in files.items()}
    with writing(folder):
        if taken := [
            str(p) for p, content in contents.items() if p.exists() and p.read_bytes() != content
        ]:
            raise BadInput(f"{', '.join(taken)} would be overwritten. Name another folder.")
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content)
            click.echo(path)


def _files() -> dict[str, bytes]:
    from lifecap.tracking.installation import this_installation
    from lifecap.tracking.packages import LOCK

    own = this_installation()
    template = own.path("workflow/template")
    files = {
        path.relative_to(template).as_posix(): path.read_bytes()
        for path in sorted(template.rglob("[!.]*"))
        if path.is_file() and "__pycache__" not in path.relative_to(template).parts
    }
    # Under its real name it would apply to lifecap's own repository.
    files[".gitignore"] = files.pop("gitignore")
    profile = "profiles/default/config.yaml"
    files[profile] = own.path(f"workflow/{profile}").read_bytes()
    lines = [f"lifecap[workflow]{_source(own.origin())}", *_pins()]
    return files | {LOCK: "".join(f"{line}\n" for line in lines).encode()}


def _source(origin: dict[str, Any]) -> str:
    """A wheel's place on this disk would be of no use to a co-author."""
    if vcs := origin.get("vcs_info"):
        return f" @ {vcs['vcs']}+{origin['url']}@{vcs['commit_id']}"
    return f" @ {origin['url']}" if origin.get("url", "").startswith("http") else f"=={__version__}"


def _pins() -> list[str]:
    """The installed version of all that lifecap[workflow] needs, directly or not."""
    from importlib import metadata

    from packaging.requirements import Requirement

    from lifecap.tracking.packages import canonical

    seen, waiting = set(), [("lifecap", "workflow")]
    try:
        while waiting:
            if (wanted := waiting.pop()) in seen:
                continue
            seen.add(wanted)
            name, extra = wanted
            for need in map(Requirement, metadata.requires(name) or ()):
                if not need.marker or need.marker.evaluate({"extra": extra}):
                    waiting += [(canonical(need.name), own) for own in ("", *need.extras)]
    except metadata.PackageNotFoundError as error:
        raise BadInput(
            f"A paper needs the workflow's packages, and {error.name} is missing. Install lifecap "
            "again, as lifecap[workflow]."
        ) from None
    return [f"{n}=={metadata.version(n)}" for n in sorted({name for name, _ in seen} - {"lifecap"})]
