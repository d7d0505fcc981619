"""Tries out a user's cumulative hazard: whether it is one, and what its parameters do."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from lifecap.arrays import Array, Values, quiet
from lifecap.errors import LifecapError
from lifecap.families.family import Parameter, Role

Formula = Callable[..., Array]
# ln H at some log-times, with each parameter moved along its own coordinate.
Probe = Callable[[Array, Array], Array]

_LOG_TIMES = np.linspace(-60, 60, 961)
# The cumulative hazards between which a formula is expected to keep its digits.
_SOUND = (1e-4, 15.0)
_MOVE, _STEP = 0.37, 1e-5


class NeedlessParameterError(LifecapError):
    """The other parameters can do all that one of them does."""


@quiet
def examine(
    name: str, formula: Formula, parameters: list[Parameter], typical: Sequence[Any]
) -> tuple[list[Parameter], bool]:
    """The parameters in their roles, and whether a change of the unit stays within the family.

    A scale or a multiplier of H gives better coordinates, and a multiplier exact bounds too.
    """
    # Round values are often special cases, in which two parameters do the same.
    origin = np.array([p.to_role(value) for p, value in zip(parameters, typical, strict=True)])
    origin += 0.11 * np.sqrt(np.arange(2, len(parameters) + 2))

    def evaluate(log_time: Array, moves: Array) -> Array:
        values = [
            p.from_role(o + move) for p, o, move in zip(parameters, origin, moves, strict=True)
        ]
        try:
            cumhaz = np.asarray(formula(np.exp(log_time), *values), dtype=float)
            return cumhaz.reshape(log_time.shape)
        except Exception as error:
            raise LifecapError(
                f"The cumulative hazard of the {name} family fails on arrays of times and "
                f"parameters ({type(error).__name__}: {error}). Write it with NumPy's functions, "
                "and with np.where in place of if."
            ) from error

    def probe(log_time: Array, moves: Array) -> Array:
        return np.log(evaluate(log_time, moves[:, None] * np.ones(len(log_time))))

    still = np.zeros((len(parameters), len(_LOG_TIMES)))
    log_time = _sound_log_times(name, evaluate(_LOG_TIMES, still))
    has_scale = _holds_scale(name, probe, log_time, parameters)
    return _with_roles(probe, log_time, parameters), has_scale


def _sound_log_times(name: str, cumhaz: Array) -> Array:
    """Times across the bulk of the distribution, if this is a cumulative hazard at all."""
    known = cumhaz[~np.isnan(cumhaz)]
    sound = (cumhaz > _SOUND[0]) & (cumhaz < _SOUND[1])
    fault = None
    if not len(known):
        fault = "is not a number"
    elif known.min() < -1e-9:
        fault = "is negative"
    elif (np.diff(known.clip(*_SOUND)) < -1e-9).any():
        fault = "falls with time"
    elif known[0] > _SOUND[0]:
        fault = "does not start from 0"
    elif known[-1] < _SOUND[1] and known[-1] <= known[-len(known) // 8] * (1 + 1e-9):
        fault = "levels off, so that some units would never fail"
    elif sound.sum() < 2:
        fault = "leaps from 0 to a large value"
    if fault:
        raise LifecapError(
            f"The cumulative hazard of the {name} family {fault}. It must be −ln S(x), which "
            "rises from 0 without limit. Each parameter was tried near its default, or near 1."
        )
    return np.linspace(_LOG_TIMES[sound][0], _LOG_TIMES[sound][-1], 40)


def _holds_scale(name: str, probe: Probe, log_time: Array, parameters: list[Parameter]) -> bool:
    """Whether the parameters can together do what a change of the unit does.

    If one of them can be replaced by the others, no data could estimate it.
    """
    moves = _STEP * np.eye(len(parameters))
    effects = np.array([probe(log_time, move) - probe(log_time, -move) for move in moves])
    of_unit = probe(log_time + _STEP, 0 * moves[0]) - probe(log_time - _STEP, 0 * moves[0])
    usable = np.isfinite(effects.sum(axis=0) + of_unit)

    def is_made_of(effect: Array, others: Array) -> bool:
        effect, others = effect[usable], others[:, usable].T
        rest = effect - others @ np.linalg.lstsq(others, effect)[0]
        return bool(np.linalg.norm(rest) <= 1e-7 * np.linalg.norm(effect))

    for place, parameter in enumerate(parameters):
        if is_made_of(effects[place], effects[:place]):
            raise NeedlessParameterError(
                f"In the {name} family, {parameter.name} does nothing that the other parameters "
                "cannot do, so no data could estimate it. Leave it out."
            )
    return is_made_of(of_unit, effects)


def _with_roles(probe: Probe, log_time: Array, parameters: list[Parameter]) -> list[Parameter]:
    moves = _MOVE * np.eye(len(parameters))
    expected: dict[Role, Callable[[float], Values]] = {
        "log_power": lambda move: probe(log_time, 0 * moves[0]) + move,
        "location": lambda move: probe(log_time - move, 0 * moves[0]),
    }
    found = list(parameters)
    for role, effect in expected.items():
        for place, sign in product(range(len(found)), (1, -1)):
            error = np.abs(probe(log_time, moves[place]) - effect(sign * _MOVE))
            if found[place].role == "shape" and (error < 1e-7).mean() > 0.9:
                found[place] = replace(found[place], role=role, sign=sign)
                break
    return found
