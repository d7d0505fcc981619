"""Sphinx's settings. The site's pages are the Markdown files as they stand, plus the docstrings."""

import re
import shutil
from pathlib import Path
from typing import Any

import lifecap

project, version = "lifecap", lifecap.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "config/README.md", "resources/README.md"]
include_patterns += ["src/lifecap/files/examples/README.md"]
myst_heading_anchors = 4
myst_enable_extensions = ["html_image"]
autodoc_typehints = "none"
napoleon_use_ivar = True
default_role = "code"
html_theme, html_title, html_show_copyright = "furo", f"lifecap {version}", False


def _add_contents(app: Any, name: str, source: list[str]) -> None:
    """The README's table of pages is the site's table of contents."""
    if name == root_doc:
        pages = re.findall(r"\| \[(.*?)\]\((.*?)\.md\) \|", source[0])
        entries = "\n".join(f"{title} <{page}>" for title, page in pages)
        source[0] += f"\n```{{toctree}}\n:hidden:\n{entries}\n```\n"
    elif name == "docs/python":
        for public in lifecap.__all__:
            is_class = isinstance(getattr(lifecap, public), type)
            options = "\n   :members:\n   :inherited-members: BaseException" * is_class
            directive = f".. auto{'class' if is_class else 'function'}:: lifecap.{public}{options}"
            source[0] += f"\n```{{eval-rst}}\n{directive}\n```\n"
    elif name in ("resources/README", "src/lifecap/files/examples/README"):
        source[0] = f"---\norphan: true\n---\n{source[0]}"


def _add_index(app: Any, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Any) -> None:
    from pygments.lexers.special import TextLexer

    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _add_contents)
    app.connect("build-finished", _add_index)
