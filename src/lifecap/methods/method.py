"""A method turns a model's batch of samples into an estimate of any target, with its bounds."""

from collections.abc import Callable
from dataclasses import dataclass

from lifecap.errors import LifecapError
from lifecap.models.model import Model, Need
from lifecap.samples.observations import Observations
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import Target


@dataclass(frozen=True)
class Method:
    """`run` takes the target, the model, the level, and then its `numbers`.

    Those may be given in its name, as in linex(0.5), and `check` must pass them. `run` raises
    FitError if no sample of the batch has an answer. `coverage` is the code of what is known of its
    bounds. Without `has_bounds` it may give none, and so cannot give a verdict.
    """

    name: str
    label: str
    run: Callable[..., Estimate]
    needs: Need = "maximum"
    numbers: tuple[float, ...] = ()
    check: Callable[..., object] = lambda *numbers: None
    takes: Callable[[Target], bool] = lambda target: True
    takes_priors: bool = False
    has_bounds: bool = True
    coverage: str = "coverage_large_sample"

    @property
    def is_own(self) -> bool:
        """Whether it reads lifecap's confidence distributions. Others take one family a life."""
        return self.needs in ("confidence", "counts")

    def model_for(self, target: Target, model: Model) -> Model:
        """What is assumed when this method answers this target."""
        if not model.offers(self.needs):
            raise LifecapError(f"The {self.name} method takes no {model.structure}.")
        if self.needs == "counts":
            return model.stepped
        return model if target.can_count else model.plausible

    def __call__(self, target: Target, model: Model, level: float) -> Estimate:
        return self.run(target, self.model_for(target, model), level, *self.numbers)


def require_exact_times(data: Observations, method: str) -> None:
    if data.has_intervals or data.has_entry:
        raise LifecapError(f"The {method} method takes neither inspections nor late entry.")
