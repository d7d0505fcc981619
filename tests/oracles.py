"""The families and the censored likelihood, written with SciPy alone, and samples to try."""

from pathlib import Path

import numpy as np
from scipy import optimize, stats

import lifecap

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests/data"


class ExponentiatedFrechet(stats.rv_continuous):
    def _sf(self, x, theta, delta):
        return (-np.expm1(-(x**-delta))) ** theta

    def _cdf(self, x, theta, delta):
        return -np.expm1(theta * np.log1p(-np.exp(-(x**-delta))))

    def _pdf(self, x, theta, delta):
        inner = x**-delta
        return theta * delta * inner / x * np.exp(-inner) * (-np.expm1(-inner)) ** (theta - 1)

    def _ppf(self, p, theta, delta):
        return (-np.log1p(-((1 - p) ** (1 / theta)))) ** (-1 / delta)


class Chen(stats.rv_continuous):
    def _sf(self, x, lam, beta):
        return np.exp(-lam * np.expm1(x**beta))

    def _cdf(self, x, lam, beta):
        return -np.expm1(-lam * np.expm1(x**beta))

    def _pdf(self, x, lam, beta):
        return lam * beta * x ** (beta - 1) * np.exp(x**beta - lam * np.expm1(x**beta))

    def _ppf(self, p, lam, beta):
        return np.log1p(-np.log1p(-p) / lam) ** (1 / beta)


_FRECHET = ExponentiatedFrechet(a=0)

# For each family: typical parameters, and the SciPy distribution that has them.
FAMILIES = {
    "exponential": ({"rate": 0.2}, lambda rate: stats.expon(scale=1 / rate)),
    "rayleigh": ({"sigma": 3.0}, lambda sigma: stats.rayleigh(scale=sigma)),
    "weibull": ({"shape": 1.7, "scale": 4.0}, lambda a, b: stats.weibull_min(a, scale=b)),
    "lognormal": ({"mu": 1.0, "sigma": 0.6}, lambda a, b: stats.lognorm(b, scale=np.exp(a))),
    "loglogistic": ({"shape": 3.5, "scale": 2.0}, lambda a, b: stats.fisk(a, scale=b)),
    "inverse_weibull": (
        {"shape": 2.6, "lambda": 5.0},
        lambda a, b: stats.invweibull(a, scale=b ** (1 / a)),
    ),
    "gied": ({"shape": 3.0, "lambda": 4.0}, lambda a, b: _FRECHET(a, 1, scale=b)),
    "exponentiated_frechet": ({"theta": 3.0, "delta": 1.4}, _FRECHET),
    "burr12": ({"c": 2.5, "k": 1.5}, stats.burr12),
    "gamma": ({"shape": 2.5, "rate": 0.7}, lambda a, b: stats.gamma(a, scale=1 / b)),
    "generalized_exponential": (
        {"shape": 3.0, "rate": 0.5},
        lambda a, b: stats.exponweib(a, 1, scale=1 / b),
    ),
    "gompertz": ({"eta": 0.03, "rate": 0.9}, lambda a, b: stats.gompertz(a, scale=1 / b)),
    "chen": ({"lambda": 0.1, "beta": 0.7}, Chen(a=0)),
    "lomax": ({"alpha": 0.8, "scale": 0.5}, lambda a, b: stats.lomax(a, scale=b)),
}
SCALE_FAMILIES = [n for n in FAMILIES if n not in ("exponentiated_frechet", "burr12", "chen")]
LAYOUTS = ["complete", "right-censored", "progressive", "inspections", "intervals"]


def scipy_life(family, parameters=None):
    typical, build = FAMILIES[family]
    return build(*((parameters or typical)[name] for name in typical))


def typical_life(family):
    return lifecap.get_family(family).distribution(FAMILIES[family][0])


def example(name, **options):
    return lifecap.read_sample(lifecap.example_path(f"{name}.csv"), **options)


def hard_input(name):
    return lifecap.read_sample(DATA / f"{name}.csv")


def make_sample(family, layout, seed=0, units=60, unit=1.0):
    """A lifecap sample, and the same units as SciPy's CensoredData."""
    rng, life = np.random.default_rng(seed), scipy_life(family)
    times = unit * np.sort(life.ppf(rng.random(units)))
    if layout == "complete":
        return lifecap.CompleteSample(times), stats.CensoredData(times)
    if layout == "right-censored":
        stops = unit * life.ppf(rng.uniform(0.3, 0.99, units))
        seen, failed = np.minimum(times, stops), times <= stops
        data = stats.CensoredData.right_censored(seen, ~failed)
        return lifecap.RightCensoredSample(seen, failed), data
    if layout == "progressive":
        # The earliest times alone show no falling failure rate, which a Lomax fit needs.
        times = times[2::3] if family == "lomax" else times[: units // 3]
        removed = rng.integers(0, 2, len(times))
        data = stats.CensoredData(times, right=np.repeat(times, 2 * (removed + 1) - 1))
        return lifecap.ProgressiveSample(times, removed, group_size=2), data
    if layout == "inspections":
        edges = np.r_[0, unit * life.ppf([0.15, 0.35, 0.6, 0.8])]
        failures, removed = np.histogram(times, edges)[0], [2, 0, 1, (times > edges[-1]).sum()]
        spans = np.repeat(np.c_[edges[:-1], edges[1:]], failures, axis=0)
        data = stats.CensoredData(right=np.repeat(edges[1:], removed), interval=spans)
        return lifecap.InspectionSample(edges[1:], failures, removed), data
    start, end = times * rng.uniform(0.6, 1, units), times * rng.uniform(1, 1.5, units)
    start[:3], end[-8:] = 0, np.inf
    start[10:14] = end[10:14] = times[10:14]
    return lifecap.IntervalSample(start, end), stats.CensoredData(interval=np.c_[start, end])


def scipy_loglik(data, life):
    start, end = data._interval.T
    with np.errstate(all="ignore"):
        return (
            life.logpdf(data._uncensored).sum()
            + life.logsf(data._right).sum()
            + np.log(life.sf(start) - life.sf(end)).sum()
        )


def scipy_maximum(data, family, start, fixed=()):
    """The parameters and the log-likelihood that a general optimiser reaches."""
    free = [name for name in start if name not in fixed]

    def parameters(point):
        return start | dict(zip(free, [start[n] for n in free] * np.exp(point), strict=True))

    found = optimize.minimize(
        lambda point: -scipy_loglik(data, scipy_life(family, parameters(point))),
        np.full(len(free), 0.05),
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-11},
    )
    return parameters(found.x), -found.fun


def numerical_hessian(function, point, steps):
    shifts = np.diag(steps)
    return np.array(
        [
            [
                function(point + a + b)
                - function(point + a - b)
                - function(point - a + b)
                + function(point - a - b)
                for b in shifts
            ]
            for a in shifts
        ]
    ) / (4 * np.outer(steps, steps))


def chi_squared_power(failures, ratio):
    """Of the exact 5% test, when the target allows `ratio` times the true hazard."""
    return stats.chi2.sf(stats.chi2.ppf(0.95, 2 * failures) / ratio, 2 * failures)


def is_within_noise(share, expected, count, errors=4):
    return abs(share - expected) <= errors * np.sqrt(expected * (1 - expected) / count)
