"""A target is a function of one or more life distributions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, ClassVar

import numpy as np
from scipy import special

from lifecap.arrays import Array, quiet, scatter
from lifecap.errors import LifecapError
from lifecap.estimation.joint import JointDraws
from lifecap.models import cautions
from lifecap.models.envelope import Envelope, Member
from lifecap.models.fitted_life import FittedLife
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Increasing, Remarks

_SCREENING_DRAWS = 2048


@dataclass(frozen=True)
class Scale:
    """An increasing map of a target's range onto the real line, and its inverse.

    A range above 0 also has the logarithm of a value from its real form, and the way back.
    """

    to_real: Increasing
    from_real: Increasing
    log_from_real: Increasing | None = None
    real_from_log: Increasing | None = None

    def clip(self, value: float) -> float:
        """A Wald bound can leave the range."""
        low, high = quiet(self.from_real)(np.array([-np.inf, np.inf]))
        return float(np.clip(value, low, high))


REAL = Scale(np.asarray, np.asarray)
POSITIVE = Scale(np.log, np.exp, np.asarray, np.asarray)
SHARE = Scale(
    special.logit, special.expit, special.log_expit, lambda log: log - np.log(-np.expm1(log))
)
INDEX = Scale(lambda index: -np.log1p(-index), lambda real: -np.expm1(-real))


@dataclass(frozen=True)
class Target:
    """A subclass gives `value`, and so gets every method. Its fields say which case is meant."""

    label: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    # How many lives it is a function of, or None for any number.
    lives: ClassVar[int | None] = 1
    # Whether users are given a lower bound or an interval, and whether each end of that interval
    # must also hold as a one-sided bound.
    sides: ClassVar[int] = 1
    claims_each_side: ClassVar[bool] = True
    # Whether more is better, so that it can be tested against a goal.
    has_goal: ClassVar[bool] = True
    # Whether a sample's causes of failure are fitted apart, and what joins the names of families.
    takes_causes: ClassVar[bool] = True
    joiner: ClassVar[str] = "; "
    # Whether the calibration measures its bounds, and whether users ask for it by its own function.
    is_calibrated: ClassVar[bool] = True
    has_own_question: ClassVar[bool] = True
    # For simulations: whether the truth may lie outside every family, or in another than the fit.
    takes_any_truth: ClassVar[bool] = False
    takes_another_family: ClassVar[bool] = True

    @classmethod
    def cases(cls, tests: Sequence[Any]) -> dict[str, Any]:
        """The targets of a simulation, by name. Further arguments are its keys in the config."""
        return {"": cls()}

    @property
    def scale(self) -> Scale:
        return REAL

    @property
    def can_count(self) -> bool:
        """Whether counting failures bounds it. If not, it rests on the plausible families."""
        return False

    def lives_in(self, lives: Sequence[Any]) -> Sequence[Any]:
        """Those of a model's lives on which it depends."""
        return lives

    def value(self, lives: Sequence[Any]) -> Array:
        """From arrays of distributions that broadcast, one for each life."""
        raise NotImplementedError

    @quiet
    def real(self, lives: Sequence[Any]) -> Array:
        """The value on the real scale."""
        return np.asarray(self.scale.to_real(self.value(lives)))

    def real_of_draws(self, lives: Sequence[Any]) -> Array:
        """The same for very many draws, which need fewer digits."""
        return self.real(lives)

    def confidence(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        """The default method. `level` is the one at which bounds will first be asked for."""
        if len(lives) > 1:
            return self._of_several(lives, model, level)
        bounds = partial(lives[0].quantity, lambda life: self.real_of_draws([life]))
        value = np.full(len(model), np.nan)
        for fit, is_best in lives[0].fits():
            value[is_best] = self.real([fit.life_of(is_best)])
        found = Estimate.of_bounds(bounds, level)
        found = replace(found, value=value) if lives[0].fits() else found
        return found if self.scale is REAL else found.mapped(self.scale.from_real)

    def rivals(self, lives: Sequence[FittedLife], level: float) -> list[Sequence[FittedLife]]:
        """The choices of one family for each life whose own answers are worth showing."""
        return list(product(*(life.candidates() for life in lives)))

    def _of_several(self, lives: Sequence[FittedLife], model: Model, level: float) -> Estimate:
        """The widest bounds among the choices of families, around the best one's estimate."""
        value, choices = np.full(len(model), np.nan), {}
        for choice in product(*(life.fits() for life in lives)):
            fits, are_best = zip(*choice, strict=True)
            if np.all([fit.answered for fit in fits], axis=0).any():
                choices[fits] = np.all(are_best, axis=0)
        # One sample's many choices are screened on a part of the draws. Those that set an end of
        # the interval then get all of them.
        every = max(model.draws // _SCREENING_DRAWS, 1) if len(model) == 1 < len(choices) else 1
        known = model.shared(self, dict[Any, tuple[Array, Member]])
        known |= {fits: self._of_fits(fits, model, every) for fits in choices if fits not in known}
        rough = set(choices) if every > 1 else set()
        while rough:
            ends = {
                fits: known[fits][1].quantiles(np.array([[1 - level, 1 + level]]) / 2)[0]
                for fits in choices
            }
            setters = {min(ends, key=lambda f: ends[f][0]), max(ends, key=lambda f: ends[f][1])}
            if not setters & rough:
                break
            known |= {fits: self._of_fits(fits, model) for fits in setters & rough}
            rough -= setters
        for fits, is_best in choices.items():
            value = np.where(is_best, known[fits][0], value)
        members = [known[fits][1] for fits in choices]
        members = members or list(Envelope.empty(len(model)).members)
        low, is_chosen = Envelope(members, is_upper=False), len(members) > 1

        def remarks(level: float, goal: float | None) -> Remarks:
            drawn: Any = low.setter((1 - level) / 2).distribution
            warnings = cautions.about_draws(drawn.weight, may_refuse=not is_chosen)
            return Remarks(notice("widest_interval" if is_chosen else "interval"), warnings)

        found = Estimate.of_draws(value, low, Envelope(members))
        return replace(found, remarks=remarks).mapped(self.scale.from_real)

    def _of_fits(self, fits: Sequence[Any], model: Model, every: int = 1) -> tuple[Array, Member]:
        rows = np.all([fit.answered for fit in fits], axis=0)
        value = self.real([fit.life_of(rows) for fit in fits])
        block = rows, *model.pair([fit.draws_of(rows, every) for fit in fits])
        drawn = JointDraws(rows, [block]).of(self.real_of_draws)
        return scatter(value, rows), Member("", drawn, rows, rows)


def listed(name: str, value: Any, check: Callable[[str, Any], float]) -> list[float]:
    """A key that may hold one number or several."""
    values = [check(name, each) for each in (value if isinstance(value, list | tuple) else [value])]
    if not values:
        raise LifecapError(f"{name} must hold at least one number.")
    return values
