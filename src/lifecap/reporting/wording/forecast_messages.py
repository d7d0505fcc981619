"""The words for the notices of forecasts. `messages` explains the templates."""

from typing import Any

MESSAGES: dict[str, Any] = {
    "prediction": "prediction bounds, which allow for chance and for the estimated parameters",
    "widest_prediction": "the widest prediction bounds among these families; they allow for chance "
    "and for the estimated parameters",
    "withdrawn_in_service": "The {units:,} units that were withdrawn before the end of the test "
    "count as still in service, at the age at which they left.",
    "forecast_few_inspections": "Failures were counted at only {inspections} ages, so the lower "
    "bound can hold less often than it claims.",
    "forecast_beyond_data": "By the end of the forecast units reach an age of {age:time}, and the "
    "data end at {last:time}. It rests on the family's tail, which the data cannot check: a new "
    "cause of failure, such as wear, would not be foreseen.",
}
