"""The errors that lifecap raises on purpose."""


class LifecapError(ValueError):
    """Input that lifecap cannot answer for. The message names the cause."""


class DataError(LifecapError):
    """A sample or file is invalid. `row` is the zero-based entry at fault, if there is one."""

    def __init__(self, cause: str, row: int | None = None) -> None:
        super().__init__(cause if row is None else f"entry {row + 1}: {cause}")
        self.cause = cause
        self.row = row


class FitError(LifecapError):
    """The data are valid, but they do not determine the model's parameters."""


class PlanError(LifecapError):
    """No plan within the constraints reaches the goal."""


class LifecapWarning(UserWarning):
    """A reason to read an answer with care. Results also list these in `warnings`."""
