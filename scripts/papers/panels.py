"""Figures with fixed margins, which draw in half the time of those that find their own."""

from typing import Any

from matplotlib.figure import Figure

from lifecap.reporting.style import new_figure

# In inches: room for tick labels of up to six characters with an axis label, and for a title.
_LEFT, _RIGHT, _BELOW, _ABOVE, _TITLE = 0.75, 0.25, 0.5, 0.1, 0.2


def new_panels(
    rows: int = 1, columns: int = 1, *, height: float, titled: bool = False, **sharing: Any
) -> tuple[Figure, Any]:
    figure, panels = new_figure(rows, columns, height, **sharing)
    # Unlike "none", this also saves the trial drawing before each file.
    figure.set_layout_engine(None)
    width, above = figure.get_figwidth(), _ABOVE + _TITLE * titled
    across, down = _RIGHT + _LEFT * (not sharing.get("sharey")), _BELOW + above
    panel_width = (width - _LEFT - _RIGHT - across * (columns - 1)) / columns
    panel_height = height / rows - down
    for place, axes in enumerate(panels):
        left = _LEFT + place % columns * (panel_width + across)
        bottom = _BELOW + (rows - 1 - place // columns) * (panel_height + down)
        axes.set_position(
            [left / width, bottom / height, panel_width / width, panel_height / height]
        )
    return figure, panels
