"""Renders a document as one self-contained HTML file, or as LaTeX."""

import base64
import hashlib
import re
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

import jinja2
from markupsafe import Markup, escape

from lifecap.reporting import latex
from lifecap.reporting.document import Document, Table, Text, as_cell, plain, spans
from lifecap.reporting.page_layout import arrange, floats, opening_lines

_HTML_TAGS = {"text": "{}", "strong": "<strong>{}</strong>", "code": "<code>{}</code>"}
_LATEX_COMMANDS = {"text": "{}", "strong": r"\textbf{{{}}}", "code": r"\texttt{{{}}}"}


def to_html(document: Document) -> str:
    environment = _environment(autoescape=True)
    environment.filters |= {
        "text": _html,
        "bare": plain,
        "formula": lambda source: _mathml(source, "block"),
        "base64": lambda content: base64.b64encode(content).decode(),
    }
    return environment.get_template("document.html.j2").render(document=document)


def to_latex(document: Document) -> str:
    template = _latex_environment().get_template("document.tex.j2")
    return template.render(document=document, blocks=arrange(document.blocks))


def to_floats(tables: Sequence[Table], name: str) -> str:
    """Tables for a manuscript to input. Their labels are tab:NAME, tab:NAME-2 and so on."""
    template = _latex_environment().get_template("floats.tex.j2")
    return template.render(tables=floats(tables), name=re.sub(r"[^A-Za-z0-9_.-]+", "-", name))


def _latex_environment() -> jinja2.Environment:
    environment = _environment(
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
    )
    environment.filters |= {
        "text": _latex,
        "opening_lines": opening_lines,
        "pdf_as_text": latex.pdf_as_text,
        "file_name": lambda pdf: f"lifecap-figure-{hashlib.sha256(pdf).hexdigest()[:12]}.pdf",
    }
    return environment


def _environment(**options: Any) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("lifecap.reporting"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    environment.filters["as_cell"] = as_cell
    return environment


def _html(text: Text) -> Markup:
    return Markup("").join(
        _mathml(span.text, "inline")
        if span.kind == "math"
        else Markup(_HTML_TAGS[span.kind].format(escape(span.text)))
        for span in spans(text)
    )


def _mathml(source: str, display: str) -> Markup:
    # Only the workflow's report has formulas, so only its extra installs this.
    from latex2mathml.converter import convert_to_element

    # Its own serialiser undoes all escaping. Only its references to characters need that.
    text = ElementTree.tostring(convert_to_element(source, display=display), encoding="unicode")
    text = re.sub(r"&amp;(?=#x[0-9A-Fa-f]+;)", "&", text)
    return Markup(text.replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))


def _latex(text: Text) -> str:
    return "".join(
        f"${span.text}$"
        if span.kind == "math"
        else _LATEX_COMMANDS[span.kind].format(latex.escape(span.text))
        for span in spans(text)
    )
