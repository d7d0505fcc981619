"""Families of one's own, from a cumulative hazard or from a SciPy distribution."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecap.arrays import Array, quiet
from lifecap.errors import LifecapError
from lifecap.families.family import Family, Parameter
from lifecap.families.numerical_kernel import NumericalKernel
from lifecap.families.probing import Formula, NeedlessParameterError, examine

# The step in ln x from which the failure rate is found. It leaves room for a formula's rounding.
_STEP = 2.0**-14
_MOST_PARAMETERS = 5
# SciPy sums series for noncentral distributions, which all but hang at larger shapes.
_LARGEST_NONCENTRAL_SHAPE = 1e4


@dataclass(frozen=True, eq=False, kw_only=True)
class _FormulaKernel(NumericalKernel):
    """`formula(x, *shapes)` is the cumulative hazard."""

    formula: Formula

    def cumhaz(self, z: Array) -> Array:
        z = np.broadcast_to(z, np.broadcast_shapes(np.shape(z), *map(np.shape, self.shapes)))
        cumhaz = np.asarray(self.formula(np.exp(z), *self.shapes), dtype=float)
        cumhaz = np.where(cumhaz >= 0, np.abs(cumhaz), np.nan)
        return cumhaz if np.isfinite(z).all() else np.where(np.isinf(z), np.exp(z), cumhaz)

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        cumhaz = self.cumhaz(z)
        # ln G is closer to a straight line than G, so its differences are the more exact.
        growth = np.log(self.cumhaz(z + _STEP) / self.cumhaz(z - _STEP)) / (2 * _STEP)
        # The floor lets a time without a failure add 0 and not NaN.
        return cumhaz, np.fmax(np.log(cumhaz * growth), -1e200)

    @property
    @quiet
    def tail_rate(self) -> Array:
        """Read off the far tail: a rate that is still growing there is taken to grow for ever."""
        near, middle, far = (self.inverse(np.array(cumhaz)) for cumhaz in (15.0, 20.0, 25.0))
        return np.where(middle - near > 1.02 * (far - middle), np.inf, 5 / (far - middle))


@dataclass(frozen=True, eq=False, kw_only=True)
class _SciPyKernel(_FormulaKernel):
    log_pdf: Formula

    def log_density(self, z: Array) -> Array:
        return self.log_pdf(np.exp(z), *self.shapes) + z

    def cumhaz_and_log_hazard(self, z: Array) -> tuple[Array, Array]:
        return NumericalKernel.cumhaz_and_log_hazard(self, z)


def family_from_cumulative_hazard(
    function: Callable[..., Any],
    name: str = "custom",
    *,
    ranges: Mapping[str, tuple[float, float]] | None = None,
) -> Family:
    """Make a family from its cumulative hazard, so that S(x) = exp(−function(x, ...)).

    Parameters
    ----------
    function
        Written with NumPy's functions. Its arguments after the first name the parameters,
        without a final underscore. Their defaults, if any, are where a fit starts to search.
    name
        What results call the family.
    ranges
        (low, high) for each parameter that is not simply above 0.

    Returns
    -------
    Family
        For the `family` of any function.

    Examples
    --------
    >>> import lifecap
    >>> family = lifecap.family_from_cumulative_hazard(lambda x, rate: rate * x)
    >>> round(lifecap.fit(lifecap.CompleteSample([2, 4, 9]), family).parameters["rate"], 4)
    0.2
    """
    try:
        arguments = list(inspect.signature(function).parameters.values())[1:]
    except (TypeError, ValueError):
        arguments = []
    if not arguments or any(a.kind > a.POSITIONAL_OR_KEYWORD for a in arguments):
        raise LifecapError(
            f"The cumulative hazard of the {name} family must be a function of the time and then "
            "of each parameter by name, such as cumulative_hazard(x, shape, scale)."
        )
    names, ranges = [argument.name.removesuffix("_") for argument in arguments], ranges or {}
    if unknown := set(ranges) - set(names):
        raise LifecapError(
            f"The {name} family has a range for {min(unknown)}, but no such parameter."
        )
    parameters = [Parameter.within(n, *ranges.get(n, (0, np.inf))) for n in names]
    typical = [
        p.from_role(0.0) if argument.default is argument.empty else p.checked(argument.default)
        for p, argument in zip(parameters, arguments, strict=True)
    ]
    return _assemble(name, name, function, parameters, typical)


def family_from_scipy(distribution: Any) -> Family:
    """Make a family from a SciPy distribution, with loc = 0 and SciPy's parameter names.

    Parameters
    ----------
    distribution
        A continuous one on x > 0, without its parameters.

    Returns
    -------
    Family
        For the `family` of any function.

    Examples
    --------
    >>> import lifecap
    >>> from scipy import stats
    >>> lifecap.family_from_scipy(stats.exponweib).parameter_names
    ('a', 'c', 'scale')
    """
    from scipy import stats

    if not isinstance(distribution, stats.rv_continuous):
        raise LifecapError(
            "A SciPy family must be a continuous distribution without its parameters, such as "
            "scipy.stats.exponweib. To hold a parameter at a value, fix it."
        )
    label = distribution.name
    name = f"scipy.stats.{label}" if getattr(stats, label, None) is distribution else label
    # SciPy's own distributions state their shapes' ranges, though not in public.
    stated: list[Any] = getattr(distribution, "_shape_info", list)()
    if any(shape.integrality for shape in stated):
        raise LifecapError(f"{name} has a parameter that must be whole, which cannot be fitted.")
    # SciPy moves an open end inwards by the least step, which the rounding undoes.
    ranges = {shape.name: [round(float(end), 12) for end in shape.domain] for shape in stated}
    names = [*(distribution.shapes or "").replace(",", " ").split(), "scale"]
    parameters = [Parameter.within(n, *ranges.get(n, (0, np.inf))) for n in names]
    typical = [p.from_role(0.1 if p.positive else 1.1) for p in parameters]
    low, high = distribution.support(*typical[:-1])
    if (low, high) != (0, np.inf):
        raise LifecapError(
            f"A lifetime can be any time above 0, but {name} runs from {low:g} to {high:g}."
        )

    largest = _LARGEST_NONCENTRAL_SHAPE if "nc" in names else np.inf

    def usable(shapes: tuple[Any, ...]) -> list[Array]:
        return [np.where(shape <= largest, shape, np.nan) for shape in shapes]

    def cumhaz(x: Array, *values: Any) -> Array:
        x, *shapes = np.broadcast_arrays(x / values[-1], *usable(values[:-1]))
        # Each tail keeps its digits only in its own function.
        result = np.array(-np.log1p(-distribution.cdf(x, *shapes)))
        if (late := result > 2).any():
            result[late] = -distribution.logsf(x[late], *(shape[late] for shape in shapes))
        return result

    def log_pdf(x: Array, *values: Any) -> Array:
        return distribution.logpdf(x, *usable(values[:-1]), scale=values[-1])

    try:
        return _assemble(name, label, cumhaz, parameters, typical, log_pdf)
    except NeedlessParameterError:
        # Some have shapes that already set the scale.
        unscaled = [lambda *values, f=f: f(*values, 1.0) for f in (cumhaz, log_pdf)]
        return _assemble(name, label, unscaled[0], parameters[:-1], typical[:-1], unscaled[1])


def _assemble(
    name: str,
    label: str,
    cumhaz: Formula,
    parameters: list[Parameter],
    typical: list[Any],
    log_pdf: Formula | None = None,
) -> Family:
    if len(parameters) > _MOST_PARAMETERS:
        raise LifecapError(
            f"The {name} family has {len(parameters)} parameters; the most is {_MOST_PARAMETERS}."
        )
    parameters, has_scale = examine(name, cumhaz, parameters, typical)

    def of_shapes(formula: Formula) -> Formula:
        """The scale and the multiplier are left at 1, since the distribution applies them."""

        def standard(x: Array, *shapes: Any) -> Array:
            own = iter(shapes)
            return formula(
                x, *(next(own) if p.role == "shape" else p.from_role(0.0) for p in parameters)
            )

        return standard

    shapes = tuple(v for p, v in zip(parameters, typical, strict=True) if p.role == "shape")
    kernel = _FormulaKernel(shapes, formula=of_shapes(cumhaz))
    if log_pdf is not None:
        kernel = _SciPyKernel(shapes, formula=kernel.formula, log_pdf=of_shapes(log_pdf))
    return Family(name, label, kernel, tuple(parameters), shapes_hold_scale=has_scale)
