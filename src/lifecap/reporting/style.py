"""The look of every figure, and output that is the same byte for byte on every run."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib import rcsetup
from matplotlib.figure import Figure

from lifecap.reporting.document import Picture, Text, spans
from lifecap.tracking.plotted import note_figure

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, PURPLE, YELLOW, GREY = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#55606e",
)
COLOURS = [BLUE, ORANGE, GREEN, PURPLE, YELLOW, GREY]
WIDTH = 8.5

_STYLE: dict[Any, Any] = {
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": rcsetup.cycler(color=COLOURS, linestyle=["-", "--", "-.", ":", "-", "--"]),
    "grid.color": "#e8ebef",
    "legend.frameon": False,
    # TrueType. Journals refuse the default, Type 3.
    "pdf.fonttype": 42,
    "svg.hashsalt": "lifecap",
    "savefig.dpi": 130,
}
_NO_DATES = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save figures within this, whatever the user's own matplotlibrc says."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        # A unit in a script that the font lacks is drawn as boxes; the text around has it right.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


def new_figure(
    rows: int = 1, columns: int = 1, height: float = 3.2, **sharing: Any
) -> tuple[Figure, Any]:
    """A figure and its axes in a flat array."""
    figure = Figure(figsize=(WIDTH if columns > 1 else 6.0, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing).ravel()


def to_bytes(figure: Figure, kind: str, name: str = "") -> bytes:
    """Within a job of the workflow, this also records what the figure plots, under `name`."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, metadata=_NO_DATES[kind])
    # The layout is settled now, and working it out again would double the time.
    figure.set_layout_engine(None)
    note_figure(figure, name)
    return buffer.getvalue()


def to_pages(figures: Sequence[Figure]) -> bytes:
    """One PDF with a page for each figure."""
    from matplotlib.backends.backend_pdf import PdfPages

    buffer = io.BytesIO()
    with PdfPages(buffer, metadata={"CreationDate": None}) as pages:
        for figure in figures:
            pages.savefig(figure)
    return buffer.getvalue()


def lettering(text: Text) -> str:
    """For Matplotlib, which would take any two dollar signs for a formula."""
    return "".join(
        f"${span.text}$" if span.kind == "math" else span.text.replace("$", r"\$")
        for span in spans(text)
    )


def embedded(figure: Figure, caption: Text, *, for_latex: bool) -> Picture:
    """A picture that travels inside the report's one file."""
    if not for_latex:
        return Picture(caption, to_bytes(figure, "svg"), figure=figure)
    with matplotlib.rc_context({"pdf.compression": 0}):
        return Picture(caption, b"", to_bytes(figure, "pdf"))
