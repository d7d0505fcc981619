"""Renders a document as one self-contained HTML file, or as LaTeX."""

import base64
import hashlib
from typing import Any

import jinja2
from markupsafe import Markup, escape

from lifecap.reporting import latex
from lifecap.reporting.document import Cell, Document, Span, Table, Text

_HTML_TAGS = {"text": "{}", "strong": "<strong>{}</strong>", "code": "<code>{}</code>"}
_LATEX_COMMANDS = {"text": "{}", "strong": r"\textbf{{{}}}", "code": r"\texttt{{{}}}"}


def to_html(document: Document) -> str:
    environment = _environment(autoescape=True)
    environment.filters |= {
        "text": _html,
        "bare": lambda text: "".join(span.text for span in _spans(text)),
        "formula": lambda source: _mathml(source, "block"),
        "base64": lambda content: base64.b64encode(content).decode(),
    }
    return environment.get_template("document.html.j2").render(document=document)


def to_latex(document: Document) -> str:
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
        "columns": _latex_columns,
        "pdf_as_text": latex.pdf_as_text,
        "file_name": lambda pdf: f"lifecap-figure-{hashlib.sha256(pdf).hexdigest()[:12]}.pdf",
    }
    return environment.get_template("document.tex.j2").render(document=document)


def _environment(**options: Any) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("lifecap.reporting"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    environment.filters["as_cell"] = _as_cell
    return environment


def _as_cell(cell: Text | Cell) -> Cell:
    return cell if isinstance(cell, Cell) else Cell(cell)


def _spans(text: Text) -> tuple[Span, ...]:
    return (Span("text", text),) if isinstance(text, str) else text


def _html(text: Text) -> Markup:
    return Markup("").join(
        _mathml(span.text, "inline")
        if span.kind == "math"
        else Markup(_HTML_TAGS[span.kind].format(escape(span.text)))
        for span in _spans(text)
    )


def _mathml(source: str, display: str) -> Markup:
    # Only the workflow's report has formulas, so only its extra installs this.
    from latex2mathml.converter import convert

    return Markup(
        convert(source, display=display).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    )


def _latex(text: Text) -> str:
    return "".join(
        f"${span.text}$"
        if span.kind == "math"
        else _LATEX_COMMANDS[span.kind].format(latex.escape(span.text))
        for span in _spans(text)
    )


def _latex_columns(table: Table) -> str:
    """Columns that wrap share the width that the others are likely to leave."""
    lengths = [
        max(sum(len(span.text) for span in _spans(_as_cell(cell).text)) for cell in column)
        for column in zip(*([table.header] if table.header else []), *table.rows, strict=True)
    ]
    pairs = list(zip(table.align, lengths, strict=True))
    free = max(0.2, 1 - sum(0.017 + (align != "p") * 0.0098 * length for align, length in pairs))
    total = sum(length**0.7 for align, length in pairs if align == "p")
    return "".join(
        f">{{\\raggedright\\arraybackslash}}p{{{free * length**0.7 / total:.3f}\\linewidth}}"
        if align == "p"
        else align
        for align, length in pairs
    )
