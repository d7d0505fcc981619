import re
import subprocess
from pathlib import Path

import pytest

from browser import require


# The ligature in "flight" and every letter beyond Latin are raw bytes in the figure.
@pytest.mark.parametrize("unit", ["flight hours", "kΩ часы (×10³)"])
def test_any_unit_compiles_and_shows_in_the_figure(cli, unit):
    cli("index pumps.csv --limit 500 --family weibull --report u.tex --unit", unit)
    assert not re.search(rb"[^\n -~]|U\+0", Path("u.tex").read_bytes())
    compiler = [require("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "u.tex"]
    subprocess.run(compiler, check=True, capture_output=True)
    read = subprocess.run([require("pdftotext"), "u.pdf", "-"], capture_output=True, text=True)
    assert read.stderr == ""
    assert "Type 3" not in subprocess.check_output([require("pdffonts"), "u.pdf"], text=True)
    assert f"Time({unit})".replace(" ", "") in re.sub(r"\s", "", read.stdout).replace("ﬂ", "fl")
