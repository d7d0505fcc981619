"""Maximum likelihood with Wald's bounds: the estimate ± z standard errors, by the delta method."""

from dataclasses import replace

from lifecap.methods.method import Method
from lifecap.models.model import Model
from lifecap.notices import notice
from lifecap.targets.estimate import Estimate, Remarks
from lifecap.targets.target import Target


def plain(target: Target, model: Model, level: float) -> Estimate:
    fit = model.maximum
    found = Estimate.normal(fit.value_of(target.value), fit.standard_error_of(target.value))
    return replace(found, remarks=lambda *_: _remarks("wald")).scattered(fit.rows)


def transformed(target: Target, model: Model, level: float) -> Estimate:
    """On the target's real scale, so that the bounds stay within its range."""
    fit = model.maximum
    real = Estimate.normal(fit.value_of(target.real), fit.standard_error_of(target.real))
    return replace(
        real.mapped(target.scale.from_real),
        standard_error=lambda: fit.standard_error_of(target.value),
        remarks=lambda *_: _remarks("wald_transformed"),
    ).scattered(fit.rows)


def _remarks(description: str) -> Remarks:
    return Remarks(notice(description), [notice("large_sample_method")])


METHODS = (Method("ml", "ML, Wald", plain), Method("ml-log", "ML, log-Wald", transformed))
