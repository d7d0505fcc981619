"""What a planner assumes about the product before the test."""

import math
import os
from collections.abc import Mapping
from copy import copy
from dataclasses import replace

import numpy as np

from lifecap import checks
from lifecap.answers.request import Fixed
from lifecap.arrays import Array, quiet
from lifecap.errors import FitError, LifecapError
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.distribution import Distribution
from lifecap.families.family import Parameter
from lifecap.families.numerical_kernel import rising_roots
from lifecap.families.registry import FamilyLike, get_family
from lifecap.models.counting import Counting
from lifecap.models.population import fit_family
from lifecap.results.plans import Assumed
from lifecap.samples.layouts import as_sample
from lifecap.samples.sample import Sample

SHAPE_FACTORS = (0.8, 1.25)


class PlanningValues:
    """What a plan assumes about the product.

    Parameters
    ----------
    family, parameters
        A family, and guesses of its parameters by name. With no family, the plan is one that
        counts failures, and only the true index or yield is needed.
    limit
        The time that units must outlive.
    true_index, true_yield
        The index or the yield that the product is thought to have. The scale, or the multiplier
        of the hazard, is set to give it.
    fixed
        The parameters that the analysis will treat as known.

    Examples
    --------
    >>> import lifecap
    >>> values = lifecap.PlanningValues("weibull", {"shape": 2}, limit=100, true_index=0.99)
    >>> round(values.parameters["scale"])
    1000
    """

    def __init__(
        self,
        family: FamilyLike | None = None,
        parameters: Mapping[str, float] | None = None,
        *,
        limit: float | None = None,
        true_index: float | None = None,
        true_yield: float | None = None,
        fixed: Fixed = None,
    ) -> None:
        self._model = None if family is None else FamilyModel(get_family(family), fixed)
        self.limit = None if limit is None else checks.positive("The limit", limit)
        self.true_index = checks.index_below_one("true", true_index, true_yield)
        self.fixed: dict[str, float] = {}
        self.given: dict[str, float] = {}
        # The family as a command names it. That of a file is the file.
        self.family_word = os.fspath(family) if isinstance(family, str | os.PathLike) else None
        if family is None:
            if parameters or fixed:
                raise LifecapError("Name the family whose parameters are given (--family).")
            return
        self.family_word = self.family_word or self.model.family.name
        self.fixed = self.model.fixed
        self.given = {**self.model.family.checked(parameters or {}), **self.fixed}
        if not self.model.size:
            raise LifecapError("Every parameter is fixed, so a test has nothing to find out.")

    @classmethod
    def from_sample(
        cls,
        sample: Sample,
        family: FamilyLike | None = None,
        *,
        limit: float | None = None,
        true_index: float | None = None,
        true_yield: float | None = None,
        fixed: Fixed = None,
    ) -> "PlanningValues":
        """Take the parameters from a fit to an earlier test. With no family, count its yield."""
        if family is None:
            own = cls(limit=limit, true_index=true_index, true_yield=true_yield, fixed=fixed)
            if own.true_index is not None:
                raise LifecapError("With no family, give the true yield or the data, not both.")
            counted = Counting(as_sample(sample).observations).table.counted(own.log_limit)
            if not (counted.reached[0] and counted.estimate[0]):
                raise FitError(
                    "Counting gives no guess of the yield, unless some units failed before the "
                    "limit and some outlived it. Name a family, or give --true-yield."
                )
            return cls(limit=limit, true_index=1 - float(counted.estimate[0]))
        sample, model = as_sample(sample), FamilyModel(get_family(family), fixed)
        fitted = fit_family(sample, model).parameters
        return cls(
            family, fitted, limit=limit, true_index=true_index, true_yield=true_yield, fixed=fixed
        )

    def at(self, limit: float, hazard: float) -> "PlanningValues":
        """The same family and shape, with this H at this limit."""
        moved = copy(self)
        moved.limit, moved.true_index = limit, 1 - hazard
        return moved

    @property
    def has_family(self) -> bool:
        return self._model is not None

    @property
    def has_one_unknown(self) -> bool:
        """Whether H at one time settles the whole life."""
        return self.has_family and self.model.size == 1 and not self.model.free_slope

    @property
    def model(self) -> FamilyModel:
        if self._model is None:
            raise LifecapError("This plan needs a family (--family).")
        return self._model

    def require_limit(self) -> float:
        if self.limit is None:
            raise LifecapError("This plan needs the limit that units must outlive (--limit).")
        return self.limit

    @property
    def log_limit(self) -> float:
        return math.log(self.require_limit())

    @property
    def hazard(self) -> float:
        """The assumed H at the limit."""
        if self.true_index is not None:
            return 1 - self.true_index
        if not self.has_family:
            raise LifecapError("A plan needs a guess of the product: --true-yield, or --data.")
        return max(float(self.life.cumhaz_at_log(self.log_limit)), 1e-300)

    @property
    def life(self) -> Distribution:
        return self.model.family.distribution(self.parameters)

    @property
    def parameters(self) -> dict[str, float]:
        return self.given if self.true_index is None else self._solved(self.given, self.hazard)

    @property
    def assumed(self) -> Assumed:
        index = None if self.limit is None else 1 - self.hazard
        if not self.has_family:
            return Assumed(None, {}, (), self.limit, 1 - self.hazard)
        family = self.model.family.name
        return Assumed(family, self.parameters, tuple(self.fixed), self.limit, index)

    @property
    def shape_name(self) -> str | None:
        """The parameter that stays as it is when the true index is set."""
        return None if self._shape is None else self._shape.name

    @property
    def _shape(self) -> Parameter | None:
        return next((p for p in self.model.family.parameters if p is not self._level), None)

    def varied(self, hazard_factor: float = 1.0, shape_factor: float = 1.0) -> Distribution:
        """The distribution if H at the limit, or the shape at the same H, is off by a factor."""
        values = self._solved(self._reshaped(shape_factor), self.hazard * hazard_factor)
        return self.model.family.distribution(values)

    def with_shape(self, factor: float) -> "PlanningValues":
        """With a known shape that is off by a factor."""
        values = self._reshaped(factor)
        fixed = {name: values[name] for name in self.fixed}
        return PlanningValues(
            self.model.family, limit=self.limit, true_index=self.true_index, fixed=fixed
        )

    def _reshaped(self, factor: float) -> dict[str, float]:
        values = dict(self.parameters)
        if (shape := self._shape) and shape.bounds:
            # A factor on the value itself could leave its range.
            moved = shape.to_role(values[shape.name]) + math.log(factor)
            values[shape.name] = float(shape.from_role(moved))
        elif shape:
            values[shape.name] *= factor
        return values

    def with_stand_ins(self) -> "PlanningValues":
        """Fill in what cannot change the power of a failure-censored test.

        That is the limit if the scale is free, and also the shape of a log-location-scale family.
        """
        model = self.model
        if self.true_index is None or self._level.role in ("log_power", "shape"):
            return self
        filled = self.at(self.limit or 1.0, self.hazard)
        if model.free_slope:
            filled.given = {str(self.shape_name): 1.0} | self.given
        return filled

    @property
    def _level(self) -> Parameter:
        """The parameter that sets the true index: one that was not given, or else the scale."""
        movable = [p for p in self.model.free if p.role not in ("log_slope", "shape")]
        if not movable and len(self.model.family.shape_parameters) == len(
            self.model.family.parameters
        ):
            # A user's family may have no parameter that is plainly a scale or a multiplier.
            movable = list(reversed(self.model.free))
        if not movable:
            raise LifecapError(
                "A plan needs the scale, or the multiplier of the hazard, to be free."
            )
        return min(movable, key=lambda p: (p.name in self.given, p.role == "log_power"))

    def _solved(self, values: Mapping[str, float], hazard: float) -> dict[str, float]:
        level = self._level
        life = self.model.family.distribution({**values, level.name: float(level.from_role(0.0))})
        if level.role == "log_power":
            role_value = np.log(hazard / life.cumhaz_at_log(self.log_limit))
        elif level.role == "shape":
            role_value = self._shape_for(life, hazard)
        else:
            role_value = self.log_limit - life.log_time_at(hazard)
            role_value = role_value * life.slope if level.role == "intercept" else role_value
        return self.model.family.checked({**values, level.name: float(level.from_role(role_value))})

    @quiet
    def _shape_for(self, life: Distribution, hazard: float) -> Array:
        """The role value of the level parameter at which H at the limit is `hazard`."""
        level, shapes = self._level, list(life.kernel.shapes)

        def excess(role_value: Array) -> Array:
            shapes[self.model.family.parameters.index(level)] = level.from_role(role_value)
            moved = replace(life, kernel=life.kernel.with_shapes(tuple(shapes)))
            return np.log(moved.cumhaz_at_log(self.log_limit) / hazard)

        for rising in (lambda _, value: excess(value), lambda _, value: -excess(value)):
            root = rising_roots(rising, np.arange(1))
            if abs(excess(root)[0]) < 1e-8:
                return root[0]
        raise LifecapError(
            f"No value of {level.name} gives an index of {1 - hazard:.6g} at the limit. "
            "Give other values for the other parameters."
        )
