"""lifecap's own bounds: quantiles of a confidence distribution. See docs/methods.md."""

from lifecap.errors import FitError
from lifecap.methods.method import Method
from lifecap.models.model import Model
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import Target


def by_confidence(target: Target, model: Model, level: float) -> Estimate:
    if not all(life.answered.any() for life in model.fitted):
        raise FitError("No sample has a fit.")
    return target.confidence(model.fitted, model, level)


DEFAULT = Method("default", "lifecap", by_confidence, "confidence", coverage="coverage_calibrated")
MODEL_FREE = Method(
    "model-free",
    "Counting",
    by_confidence,
    "counts",
    coverage="coverage_guaranteed",
    takes=lambda target: target.can_count,
)
METHODS = (DEFAULT, MODEL_FREE)
