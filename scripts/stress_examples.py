"""Simulates the example files of accelerated tests and lots: python -m scripts.stress_examples"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from lifecap.regression.laws import Stress

FOLDER = Path(__file__).parents[1] / "src/lifecap/files/examples"


def insulation() -> Iterator[str]:
    """Weibull, shape 2.2 and scale 200,000 hours at 60 °C, with 0.8 eV; stopped at 5,000 hours."""
    rng, heat = np.random.default_rng(1), Stress("temperature", "arrhenius", 60)
    yield "hours,status,count,temperature"
    for celsius, units in ((85, 20), (105, 20), (120, 12), (135, 8)):
        scale = 200_000 * np.exp(0.8 * heat.from_use(celsius))
        yield from _rows(scale * rng.weibull(2.2, units), 5000, celsius)


def seals() -> Iterator[str]:
    """Weibull, shape 3, with scales of 1,000, 1,000 and 2,000 hours; stopped at 1,200 hours."""
    rng = np.random.default_rng(1)
    yield "hours,status,count,supplier"
    for supplier, scale in (("A", 1000), ("B", 1000), ("C", 2000)):
        yield from _rows(scale * rng.weibull(3, 15), 1200, supplier)


def _rows(lives: np.ndarray, end: int, label: object) -> Iterator[str]:
    yield from (f"{life:.0f},1,1,{label}" for life in np.sort(lives[lives <= end]))
    if running := np.count_nonzero(lives > end):
        yield f"{end},0,{running},{label}"


def texts() -> dict[str, str]:
    return {f"{make.__name__}.csv": "\n".join(make()) + "\n" for make in (insulation, seals)}


if __name__ == "__main__":
    for name, text in texts().items():
        (FOLDER / name).write_text(text)
