"""Simulates the example files that no paper supplied: python -m scripts.example_files"""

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


def fans() -> Iterator[str]:
    """Weibull causes: bearing (3.5; 9,000 hours) and winding (1; 40,000); stopped at 8,000."""
    rng = np.random.default_rng(1)
    lives = np.array([9000 * rng.weibull(3.5, 50), 40_000 * rng.weibull(1, 50)])
    yield "hours,status,count,cause"
    for life, cause in sorted(zip(lives.min(axis=0), lives.argmin(axis=0), strict=True)):
        if life <= 8000:
            yield f"{life:.0f},1,1,{('bearing', 'winding')[cause]}"
    yield f"8000,0,{np.count_nonzero(lives.min(axis=0) > 8000)},"


def meters() -> Iterator[str]:
    """Weibull, shape 2.5 and scale 20 years. Records cover 8 years, of meters aged up to 15."""
    rng = np.random.default_rng(1)
    lives, ages = 20 * rng.weibull(2.5, 70), np.maximum(rng.uniform(-4, 15, 70), 0)
    yield "entry,years,status"
    for entry, life in sorted(zip(ages.round(1), lives.round(1), strict=True)):
        if life > entry:
            yield f"{entry:g},{min(life, entry + 8):g},{int(life <= entry + 8)}"


def chargers() -> Iterator[str]:
    """Weibull, shape 1.6 and scale 100 months; 500 were shipped in each of the last 12 months."""
    rng = np.random.default_rng(1)
    lives, ages = 100 * rng.weibull(1.6, (12, 500)), np.arange(1, 13)
    failed = lives <= ages[:, None]
    yield "months,status,count"
    yield from (f"{life:.2f},1,1" for life in np.sort(lives[failed]))
    yield from (f"{age},0,{n}" for age, n in zip(ages, (~failed).sum(axis=1), strict=True))


def warranty() -> Iterator[str]:
    """Weibull, shape 1.6 and scale 30 months, as a chart of monthly shipments and returns."""
    rng, months = np.random.default_rng(1), ("Jan", "Feb", "Mar", "Apr", "May", "Jun")
    yield ",".join(("month", "shipped", *months))
    for place, units in enumerate((400, 450, 500, 500, 550, 600)):
        returns, _ = np.histogram(30 * rng.weibull(1.6, units), range(len(months) - place + 1))
        yield ",".join(map(str, (months[place], units, *[""] * place, *returns)))


def htol() -> Iterator[str]:
    """Exponential, with a mean of 20 million hours at 55 °C and 0.7 eV; 1,000 hours at 125 °C."""
    rng, heat = np.random.default_rng(1), Stress("temperature", "arrhenius", 55)
    yield "hours,status,count,temperature"
    yield from _rows(rng.exponential(2e7 * np.exp(0.7 * heat.from_use(125)), 231), 1000, 125)


def _rows(lives: np.ndarray, end: int, label: object) -> Iterator[str]:
    yield from (f"{life:.0f},1,1,{label}" for life in np.sort(lives[lives <= end]))
    if running := np.count_nonzero(lives > end):
        yield f"{end},0,{running},{label}"


def texts() -> dict[str, str]:
    return {
        f"{make.__name__}.csv": "\n".join(make()) + "\n"
        for make in (insulation, seals, fans, meters, chargers, warranty, htol)
    }


if __name__ == "__main__":
    for name, text in texts().items():
        (FOLDER / name).write_text(text)
