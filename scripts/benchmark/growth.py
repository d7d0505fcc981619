"""How the time of an answer grows when its data grow tenfold."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from lifecap.answers.forecast import forecast
from lifecap.answers.life import life_percentile
from lifecap.answers.lots import compare_lots
from lifecap.errors import LifecapWarning
from lifecap.files.reader import read_sample
from lifecap.samples.groups import FailureModeSample
from lifecap.samples.layouts import RightCensoredSample
from scripts.benchmark.measurement import Measurement, median_seconds

Work = Callable[[], object]
_METHODS = ("mps", "rank-regression", "bootstrap-t", "hpd", "lindley", "tierney-kadane")


def measure_growth(scratch: Path) -> Iterator[Measurement]:
    cases: list[tuple[str, int, Callable[[int], Work]]] = [
        *((f"B10 by `{name}`, {{:,}} units", 100, partial(_method, name)) for name in _METHODS),
        ("A forecast of 12 periods, {:,} units", 10_000, _forecast),
        ("Reading a warranty chart of {:,} periods, and its B10", 24, partial(_chart, scratch)),
        ("Three lots with no family, {:,} field units", 100_000, _lots),
        ("Two causes with no family, {:,} field units", 100_000, _causes),
    ]
    with warnings.catch_warnings(category=LifecapWarning, action="ignore"):
        for work, size, prepare in cases:
            usual, larger = (median_seconds(prepare(each)) for each in (size, 10 * size))
            note = f"{larger / usual:.1f}× the time at ten times the size"
            yield Measurement(work.format(size), usual, note=note)


def _field(units: int, scale: float = 10, seed: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """Weibull lives, in units of ages from 0 to 3. With a scale of 10, 3% have failed."""
    rng = np.random.default_rng(seed)
    lives, ages = scale * rng.weibull(2, units), rng.uniform(0.01, 3, units)
    return np.minimum(lives, ages), lives <= ages


def _method(name: str, units: int) -> Work:
    sample = RightCensoredSample(*_field(units, scale=1.5))
    return partial(life_percentile, sample, "weibull", method=name)


def _forecast(units: int) -> Work:
    return partial(forecast, RightCensoredSample(*_field(units)), "weibull", 1.2, period=0.1)


def _chart(scratch: Path, periods: int) -> Work:
    rng, rows = np.random.default_rng(0), [["shipment", "shipped", *range(1, periods + 1)]]
    for place in range(periods):
        returns, _ = np.histogram(3 * periods * rng.weibull(2, 1000), range(periods - place + 1))
        rows.append([f"s{place}", 1000, *[""] * place, *returns])
    path = scratch / f"chart{periods}.csv"
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return lambda: life_percentile(read_sample(path, layout="warranty"), "weibull")


def _lots(units: int) -> Work:
    lots = {f"lot {n}": RightCensoredSample(*_field(units // 3, seed=n)) for n in range(3)}
    return partial(compare_lots, lots)


def _causes(units: int) -> Work:
    times, failed = _field(units)
    causes = np.where(failed, np.where(np.arange(units) % 2, "wear", "shock"), "")
    return partial(life_percentile, FailureModeSample(RightCensoredSample(times, failed), causes))
