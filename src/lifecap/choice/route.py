"""The default method on a batch. The command, studies and the calibration all come through here."""

import numpy as np

from lifecap.choice.fitted import Fitted
from lifecap.choice.unnamed import Unnamed
from lifecap.estimation.evidence import Evidence
from lifecap.estimation.model import Model
from lifecap.samples.observations import Observations


def assess(
    data: Observations, model: Model | None, draws: int, rng: np.random.Generator
) -> Fitted | Unnamed:
    """Without a model, the bounds allow for the choice of family."""
    if model is None:
        return Unnamed(data, draws, rng)
    return Fitted(Evidence.gather(data, model, draws, rng))
