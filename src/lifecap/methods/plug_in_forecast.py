"""The usual bounds on a forecast, for comparison. They take the estimated parameters as exact."""

from lifecap.errors import FitError
from lifecap.methods.method import Method
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.forecast import FutureFailures
from lifecap.targets.target import Target


def plug_in(target: Target, model: Model, level: float) -> Estimate:
    assert isinstance(target, FutureFailures)
    if not model.fitted[0].answered.any():
        raise FitError("No sample has a fit.")
    return target.plug_in(model.fitted[0])


PLUG_IN = Method(
    "plug-in",
    "Plug-in",
    plug_in,
    "confidence",
    takes=lambda target: isinstance(target, FutureFailures),
)
METHODS = (PLUG_IN,)
