"""Opens a page in headless Chromium, and reports what the browser made of it."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

_PROBE = """<script>addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  all("details").forEach((folded) => { folded.open = true; });
  document.body.dataset.probe = JSON.stringify({
    text: document.body.innerText,
    pictures: all("img").map((picture) => picture.naturalWidth),
    formulas: all("math").map((formula) => formula.getBoundingClientRect().width),
    marked: all("td.differs").length,
    scripts: all("script").length - 1,
    outside: all("[src], [href]").map((e) => e.getAttribute("src") ?? e.getAttribute("href"))
      .filter((address) => !/^(data:|#)/.test(address)),
    overflows: document.documentElement.scrollWidth > innerWidth,
  });
});</script>"""
_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def require(*names):
    """The first of these programs that is installed. Only CI insists on one."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {names[0]}")
    return found


def open_page(path):
    """Also checks that the page stands alone, fits its window, and that its pictures load."""
    browser = require("chromium", "chromium-browser", "google-chrome")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        copy = Path(scratch, "page.html")
        copy.write_text(Path(path).read_text().replace("</head>", f"{_PROBE}</head>"))
        flags = [*_FLAGS, f"--user-data-dir={scratch}/profile"]
        flags += ["--no-sandbox"] * (os.geteuid() == 0)
        done = subprocess.run(
            [browser, *flags, "--dump-dom", copy.as_uri()],
            capture_output=True,
            text=True,
            check=True,
            timeout=300,
        )
    page = json.loads(html.unescape(re.search(r'<body data-probe="([^"]*)"', done.stdout)[1]))
    assert (page["outside"], page["scripts"], page["overflows"]) == ([], 0, False)
    assert all(page["pictures"]) and all(page["formulas"])
    return page
