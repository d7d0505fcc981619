"""The fits to each jute sample, and why the printed ones miss the maximum in their last digits."""

from collections.abc import Mapping

import numpy as np
from scipy import stats

from lifecap.answers.fit import fit, rank_families
from lifecap.arrays import Array
from lifecap.families.inverse_weibull import FAMILY
from lifecap.reporting.wording.fits import FitResult
from lifecap.samples.layouts import CompleteSample, ProgressiveSample
from scripts.examples import Example
from scripts.job import Settings
from scripts.papers.complete_data import against_fit

# An optimiser with the usual tolerances may stop this far below the log-likelihood's maximum.
_UNSEEN_LOSS = 1e-6
# R's nlm, which the paper names, takes slopes by forward differences with this relative step.
_FORWARD_STEP = 1e-6


def fits_of(role: str, times: Array, censored: ProgressiveSample, settings: Settings) -> Example:
    example = Example(role)
    (peak,) = rank_families(CompleteSample(times), [FAMILY], rng=settings["seed"]).fits
    example.add(**_described(times, peak.parameters))
    valid = peak.goodness_of_fit
    example.add_simulated("fit_p_value", valid.p_value, valid.mc_se, valid.replications)
    parameters = fit(censored, FAMILY).parameters
    example.add(**{f"censored_{name}": value for name, value in parameters.items()})
    example.add(**against_fit(times, FAMILY.distribution(parameters)))
    if "as_published" in settings[role]:
        printed = settings[role]["as_published"]["lambda"]
        _add_early_stop(example, times, fit(CompleteSample(times), FAMILY), printed)
    return example


def _described(times: Array, parameters: Mapping[str, float]) -> dict[str, float]:
    test = stats.ks_1samp(times, FAMILY.distribution(parameters).cdf, method="exact")
    named = {f"complete_{name}": value for name, value in parameters.items()}
    return named | {"ks_distance": test.statistic, "ks_p_value": test.pvalue}


def _add_early_stop(example: Example, times: Array, peak: FitResult, printed: float) -> None:
    """The shape and the p-value follow from the optimiser's slopes, and not from the print.

    The last digits of lambda depend on its start. They count as explained if the likelihood's
    ridge is as high there as at its peak.
    """
    variant = _described(times, forward_difference_peak(times, peak.parameters))
    loss = peak.loglik - fit(CompleteSample(times), FAMILY, fixed={"lambda": printed}).loglik
    # Sums of this size hold the difference to about three digits.
    example.add(stopped_lambda=variant["complete_lambda"], ridge_loss=float(f"{loss:.2g}"))
    if loss < _UNSEEN_LOSS:
        variant["complete_lambda"] = printed
    example.explain("early-stop", variant, *variant)


def forward_difference_peak(times: Array, peak: Mapping[str, float]) -> dict[str, float]:
    """Where forward differences vanish. Each is too low by half its step times the curvature."""
    point, log_time = np.array([peak["shape"], peak["lambda"]]), np.log(times)
    powers = times ** -point[0]
    cross = -powers @ log_time
    information = np.array([[point[1] * powers @ log_time**2, cross], [cross, 0]])
    information += np.diag(len(times) / point**2)
    bias = np.diag(information) * _FORWARD_STEP * np.maximum(point, 1) / 2
    return dict(zip(("shape", "lambda"), point - np.linalg.solve(information, bias), strict=True))
