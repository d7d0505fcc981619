"""A method turns a model's batch of samples into an estimate of any target, with its bounds."""

from collections.abc import Callable
from dataclasses import dataclass

from lifecap.errors import LifecapError
from lifecap.models.model import Model, Need
from lifecap.targets.estimate import Estimate
from lifecap.targets.target import Target


@dataclass(frozen=True)
class Method:
    """`run` takes the target, the model and the level, and then `number` if there is one.

    That is the number in a name such as linex(0.5), which `check` must pass. `run` raises FitError
    if no sample of the batch has an answer.
    """

    name: str
    run: Callable[..., Estimate]
    needs: Need = "maximum"
    number: float | None = None
    check: Callable[[float], object] = lambda number: None
    takes: Callable[[Target], bool] = lambda target: True
    takes_priors: bool = False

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
        number = () if self.number is None else (self.number,)
        return self.run(target, self.model_for(target, model), level, *number)
