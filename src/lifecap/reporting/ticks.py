"""Ticks whose labels never collide, however small the axes are when they are drawn."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator, NullFormatter

from lifecap.arrays import Array

# Sets of ticks between the two ends of an axis, the finest first.
Options = Callable[[float, float], Iterable[Any]]

# In ems: the width of a digit, the space between two labels, and the height of a line.
_DIGIT, _GAP, _LINE = 0.64, 0.9, 1.4
_MOST_TICKS = 14


def number_label(value: float) -> str:
    if not value or 1e-4 <= abs(value) < 1e8:
        return f"{value:,.10g}"
    digits, power = f"{value:.9e}".split("e")
    return f"{float(digits):.10g}e{int(power)}"


class _FirstThatFits(Locator):
    def __init__(self, options: Options, label: Callable[[float], str]) -> None:
        self._options, self._label = options, label

    def __call__(self) -> Any:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        ticks = np.empty(0)
        for option in self._options(low, high):
            ticks = np.sort(option)
            ticks = ticks[(ticks >= low) & (ticks <= high)]
            if len(ticks) <= _MOST_TICKS and self._fits(axis, ticks):
                return ticks
        return ticks[:1]

    def _fits(self, axis: Any, ticks: Array) -> bool:
        is_across, scale = axis.axis_name == "x", axis.get_transform().transform
        points = axis.axes.bbox.size[0 if is_across else 1] * 72 / axis.axes.figure.dpi
        apart = np.diff(scale(ticks)) / np.ptp(scale(axis.get_view_interval())) * points
        widths = _DIGIT * np.array([len(self._label(tick)) for tick in ticks])
        needed = (widths[1:] + widths[:-1]) / 2 + _GAP if is_across else _LINE
        return bool((apart >= needed * axis.majorTicks[0].label1.get_size()).all())


def place(axis: Axis, options: Options, label: Callable[[float], str] = number_label) -> None:
    axis.set_major_locator(_FirstThatFits(options, label))
    axis.set_major_formatter(FuncFormatter(lambda value, _: label(value)))
    axis.set_minor_formatter(NullFormatter())


def linear(low: float, high: float) -> Iterator[Any]:
    for most in (8, 6, 4, 3, 2, 1):
        yield MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)


def logarithmic(low: float, high: float) -> Iterator[Any]:
    if high < 4 * low:
        yield from linear(low, high)
        return
    powers = np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in ((1, 1.5, 2, 3, 4, 5, 7), (1, 2, 3, 5, 7), (1, 2, 5), (1, 3)):
        yield np.outer(10.0**powers, steps).ravel()
    for stride in range(1, len(powers)):
        yield 10.0 ** powers[powers % stride == 0]
