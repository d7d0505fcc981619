"""Compiles the LaTeX report."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from lifecap.errors import LifecapError
from scripts.job import Job


def main(job: Job) -> None:
    if missing := [tool for tool in ("latexmk", "pdflatex") if not shutil.which(tool)]:
        raise LifecapError(
            f"The PDF needs {' and '.join(missing)}. On Debian or Ubuntu: apt-get install latexmk "
            "texlive-latex-base texlive-latex-recommended. Elsewhere, install TeX Live. "
            "The HTML report needs neither."
        )
    source = job.input("report.tex")
    with tempfile.TemporaryDirectory() as scratch:
        options = ["-pdf", "-norc", "-halt-on-error", "-interaction=nonstopmode"]
        done = subprocess.run(
            ["latexmk", *options, f"-outdir={scratch}", source.name],
            cwd=source.parent,
            # A fixed date keeps the file the same from run to run.
            env=os.environ | {"SOURCE_DATE_EPOCH": "0"},
            capture_output=True,
            check=False,
        )
        if done.returncode:
            raise LifecapError(f"latexmk failed:\n{done.stdout.decode(errors='replace')[-2000:]}")
        job.write("report.pdf", Path(scratch, "report.pdf").read_bytes())
