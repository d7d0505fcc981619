"""The words for the notices of forecasts. `messages` explains the templates."""

from typing import Any

MESSAGES: dict[str, Any] = {}
