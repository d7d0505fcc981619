"""The words for each code of a notice: warnings, assumptions and descriptions of methods."""

from collections.abc import Callable, Iterable
from string import Formatter
from typing import Any

from lifecap.notices import Notice
from lifecap.reporting.wording import forecast_messages, numbers, plan_messages

# A template's fields may have these formats, besides Python's own. A notice becomes its words.
_FORMATS: dict[str, Callable[[Any], str]] = {
    "time": numbers.rounded,
    "exact": lambda time: numbers.time_text(time, ""),
    "p": numbers.p_text,
    "p=": numbers.p_equals,
    "or": lambda items: numbers.either(map(_text, items)),
    "and": lambda items: " and ".join(map(_text, items)),
    ",": lambda value: ", ".join(value) if isinstance(value, list) else f"{value:,}",
}


def _family_in_doubt(family: str | None, is_best: bool, whose: str, why: list[Notice]) -> str:
    what = f"the {family} family" if family else "the families"
    if is_best:
        what = "even the best fit" + f", {what}" * bool(family)
    reasons = " and ".join(map(words, why))
    return f"The data speak against {what}{f' for {whose}' * bool(whose)}: {reasons}."


def _beyond_edge(family: str, rises: bool) -> str:
    trend, other = ("rise", "Lomax") if rises else ("fall", "Gompertz")
    return (
        f"The failure rate in these data shows no {trend}, so the {family} family has no finite "
        f"estimate. The estimate is that of the {other} family, which continues it beyond the "
        "exponential. The bounds hold for both."
    )


def _outside_data(name: str, first: float, last: float, is_moved: bool) -> str:
    data = "the data, moved to the use condition" if is_moved else "the data"
    return (
        f"The {name} lies far outside {data} ({numbers.rounded(first)} to {numbers.rounded(last)})"
        ". The answer rests on the family's tail, which the data cannot check."
    )


def _stresses_in_doubt(doubts: list[str]) -> str:
    return (
        f"{' '.join(doubts)} A harsh stress can change how units fail, and then the answer does "
        "not hold in use. Look at the plots in the report, and try without the harshest level, or "
        "with another law."
    )


_WARNINGS: dict[str, Any] = {
    # The data against the model
    "family_in_doubt": _family_in_doubt,
    "fit_rejected": "its fit is rejected (p = {p:p})",
    "counts_contradict": "the {failed:,} of {units:,} units that failed by {time:time} contradict "
    "its bounds",
    "for_cause": "for {cause} {why}",
    "best_fit_rejected": "The data speak against the {family} family (p = {p:p}), and its bounds "
    "hold only if it is right. Look at the probability plot in the report. Coarsely rounded times "
    "can cause this too.",
    "stresses_in_doubt": _stresses_in_doubt,
    "lots_differ_in_shape": "The lots differ in shape ({p:p=}), so no one ratio describes them, "
    "and the test of the scale does not apply. Compare each lot's own percentile.",
    # Beyond what the data can check
    "outside_data": _outside_data,
    "mean_rests_on_tail": "About {alive:.0%} of units outlive the end of the data at {end:time}. "
    "The mean rests on the family's tail beyond it, which the data cannot check; a percentile does "
    "not.",
    "little_overlap": "The two samples barely overlap, so the answer rests on the families' tails, "
    "which the data cannot check.",
    "all_entered_late": "No unit was watched from new, so survival up to the earliest entry rests "
    "on the family alone. If all entered late in life, bounds hold less often than they claim.",
    "far_from_levels": "The use condition lies far from the levels with failures: {ranges:.1f} "
    "times their range beyond them, and a factor of {factor:time} in life. The answer rests on the "
    "law, which the data cannot check there.",
    # Few data
    "no_failures": "There are no failures, so the answer rests wholly on the assumed shape.",
    "few_failures": "Only {failures} failed. Fewer than {least} failures say little about the "
    "family or its shape.",
    "few_accelerated_failures": "Only {failures} failed. Bounds from an accelerated test are "
    "calibrated from {least} failures.",
    "few_inspections": "With only {inspections} inspections, a 95% upper bound can hold in as few "
    "as 91% of tests, so a target is called missed too readily. Lower bounds hold.",
    "bold_upper_bound": "With some 15 failures, a 95% upper bound on this quantity can hold in as "
    "few as 92% of tests, so a target is called missed too readily. The lower bound holds.",
    "uneven_interval": "The interval holds as a whole, but with so few failures it misses more "
    "often on one side. Each end alone, read as a one-sided 95% bound, can hold in as few as 89% "
    "of tests.",
    "counted_for_lack_of_fit": "The family has no finite estimate for it, so its failures are only "
    "counted.",
    "not_fitted": "{reason}",
    # The family, and the stress laws
    "no_scale": "The {family} family has no scale parameter, so its answer depends on the unit of "
    "time.",
    "uncalibrated_family": "How often bounds hold for the {family} family is unmeasured. To "
    "measure it, run a simulation study of this test (docs/simulations.md).",
    "repeats_without_fit": "{failed:,} of the {repeats:,} bootstrap samples had no fit, and were "
    "left out.",
    "uncalibrated_target": "How often bounds hold for this quantity is unmeasured. To measure it, "
    "run a simulation study of this test (docs/simulations.md).",
    "parameter_overflows": "{parameter} is beyond the range of floating point in this unit of "
    "time. Indices and probabilities are not affected.",
    "beyond_edge": _beyond_edge,
    "slope_taken_as_exact": "The bounds take {parameter} = {value:g} as exact.",
    "life_rises_with_stress": "Life rises with {column} here: {parameter} is below 0. Check the "
    "column and the law.",
    "like_kelvin": "{column} looks like kelvin, but was read as °C. If it is in kelvin, end the "
    "use condition with K, as in 318K; if not, with C.",
    "stresses_move_together": "{columns:and} nearly move together, so their effects are told apart "
    "by little but the form of the laws.",
    # The method
    "one_family_chosen": "The {method} method takes one family, so it got the most cautious: "
    "{families}.",
    "large_sample_method": "With few failures these bounds hold far less often than they claim. "
    "The default method's are calibrated.",
    "shape_taken_as_known": "The published method treats an estimated shape as known, so its bound "
    "can hold far less often than its confidence level says.",
    "published_cannot_pass": "The published test cannot pass this target, however good the data: "
    "at the target these inspections would carry too little information. The default method can.",
    "published_interval_short": "In small samples the published interval holds less often than it "
    "claims.",
    "tail_dominates_mean": "A far tail dominates the posterior mean. Rely on the bound instead.",
    # Monte Carlo error
    "few_draws": "The bound rests on only {effective:.0f} effective draws. Ask for more draws.",
    "few_draws_dominate": "With q = {q:g} a few draws dominate the estimate ({effective:.0f} "
    "effective), so its Monte Carlo error may be larger than stated. Take a q nearer to -1. More "
    "draws may also help.",
    "chains_unmixed": "The chains have not mixed well (R-hat {r_hat:.3f}, effective sample size "
    "{effective:.0f}). Ask for more draws.",
    "bayes_test_unsure": "The Bayes test is within Monte Carlo error of its threshold. Ask for "
    "more draws.",
}

_ASSUMPTIONS: dict[str, Any] = {
    "family": lambda label, fixed: label + f" with {numbers.parameter_text(fixed)}" * bool(fixed),
    "life_is": "the life is {families:or}",
    "lives_are": "the lives are {families:or}",
    "causes_are": "the causes act independently and each one's life is {families:or}",
    "both_are": "the strength and the stress are each {families:or}",
    "each_is": "the strength is {strength:or}, and the stress is {stress:or}",
    "rate_does_not_fall": "the failure rate does not fall before the first failure, or the life is "
    "Weibull",
    "with_common": "{condition} with a common {names:and}",
    "law_holds": "the {laws} law holds",
    "all_of": lambda parts: ", and ".join(map(words, parts)),
    "for_every_component": "for each component {condition}",
    "for_components": lambda conditions: "; and ".join(
        f"for component {n} {words(each)}" for n, each in enumerate(conditions, 1) if each
    ),
}


def _confidence(is_large: bool, is_by_clock: bool) -> str:
    text = "confidence distribution over all estimated parameters"
    return (
        f"large-sample {text}"
        if is_large
        else text + ", for a test ended by the clock" * is_by_clock
    )


def _published(shape_from: str | None) -> str:
    if shape_from is None:
        return "as published, with the shape known"
    source = "the Gini statistic" if shape_from == "gini" else "maximum likelihood"
    return f"as published, with the shape from {source} treated as known"


def _priors(priors: list[Notice]) -> str:
    if not priors:
        return "with priors flat in the logarithms"
    return (
        f"with gamma priors on {', '.join(map(words, priors))}; any other is flat in its logarithm"
    )


def _bayes(estimator: Notice, is_hpd: bool, sampler: str, priors: list[Notice]) -> str:
    bounds = "highest-density credible interval" if is_hpd else "credible bound"
    chains = ", by Metropolis-Hastings within Gibbs" * (sampler == "gibbs")
    return f"{words(estimator)} and {bounds}{chains}, {_priors(priors)}"


_METHODS: dict[str, Any] = {
    "counts": "counted failures, with no family: exact binomial, or the beta product after "
    "withdrawals",
    "joined_counts": "counted failures: the beta product, joined between exact failure times",
    "counted_components": "counted failures, with no family: the beta product",
    "confidence": _confidence,
    "chi_squared": lambda is_by_clock: (
        f"chi-squared bound with 2m{' + 2' * is_by_clock} degrees of freedom (known shape)"
    ),
    "most_cautious": "the most cautious confidence bounds among the families that have a say",
    "causes": "the causes' confidence distributions, taken as independent and summed",
    "components": "the components' confidence distributions, summed and corrected for curvature",
    "interval": "equal-tailed interval of the confidence distribution over all estimated "
    "parameters",
    "widest_interval": "the widest confidence interval among the families that have a say",
    "wald": "maximum likelihood, with Wald's bounds: estimate ± z · standard error",
    "wald_transformed": "maximum likelihood, with Wald's bounds on the log or logit scale",
    "bootstrap": "maximum likelihood, with {kind} of {repeats:,} parametric bootstrap samples "
    "({failed:,} without a fit)",
    "bayes": _bayes,
    "gelf": lambda q: "posterior mean" if q == -1 else f"GELF estimate (q = {q:g})",
    "linex": "LINEX estimate (a = {a:g})",
    "prior": lambda parameter, shape, rate, whose: (
        f"{whose} {parameter} (shape {shape:g}, rate {rate:g})".strip()
    ),
    "priors": _priors,
    "balanced": "balanced loss, with the weight {w:g} on the ML estimate; {bayes}",
    "lindley": lambda priors: f"Lindley's approximation to the posterior mean, {_priors(priors)}",
    "tierney_kadane": lambda priors: (
        f"Tierney and Kadane's approximation to the posterior mean, {_priors(priors)}"
    ),
    "spacings": "maximum product of spacings, with Wald's bounds from its own curvature",
    "rank_regression": "least squares of log-time on the exact median ranks",
    "umvue": "the unbiased estimate of least variance",
    "own_method": "the estimator in {file}",
    "coverage_calibrated": "calibrated",
    "coverage_guaranteed": "holds for any life",
    "coverage_large_sample": "for large samples only",
    "coverage_published": "too bold if a shape is estimated",
    "coverage_credible": "depends on the prior",
    "coverage_unknown": "unmeasured",
    "coverage_none": "no interval",
    "published": _published,
    "published_components": "as published: normal approximation, components tested at level "
    "alpha^(1/d)",
    "published_interval": "as published: estimate ± z · delta-method standard error",
    "in_turn": lambda steps: "; ".join(map(words, steps)),
}

# Why a number or a test is missing.
_NOTES: dict[str, Any] = {
    "not_at_use_condition": "the units did not run at the use condition",
    "gap_in_watching": "at some age before {limit:exact}, no unit was being watched",
    "limit_not_reached": "no unit was seen to reach {limit:exact}",
    "for_component": "for component {number}, {why}",
    "few_from_new": "Too few units were watched from new.",
    "few_units": "That needs more units, or a family.",
    "no_upper_bound": "The data set no upper bound.",
    "estimate_far": f"The estimate lies {numbers.FAR}.",
    "no_mean": "The fitted distribution has no mean: its tail is too heavy.",
    "percent_not_reached": "Under {percent:g}% failed within the data, so there is no estimate.",
    "no_estimate": "Too few units failed for an estimate.",
    "one_level": "there is one level",
    "no_family_fits": "no family can be fitted",
    "no_curved_fit": "a curved law has no fit",
    "curvature": "curvature",
    "many_levels": "there are over {most} levels",
    "single_failures": "most levels have one failure",
    "shape_known": "the shape is not estimated",
    "no_own_shapes": "fewer than two {groups} have enough failures for a shape of their own",
    "no_own_fits": "the levels have no fit of their own",
    "few_levels": "that needs failures at {needed} levels, not {found}",
    "lots_left_out": "without {lots:,}, for too few failures",
}

MESSAGES = _WARNINGS | _ASSUMPTIONS | _METHODS | _NOTES | plan_messages.MESSAGES
MESSAGES |= forecast_messages.MESSAGES


class _Formatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in _FORMATS:
            return _FORMATS[format_spec](value)
        return format(value, format_spec) if format_spec else _text(value)


def _text(value: Any) -> str:
    return words(value) if isinstance(value, Notice) else str(value)


def words(notice: Notice | None) -> str:
    """An empty text for no notice."""
    if notice is None:
        return ""
    form = MESSAGES[notice.code]
    text = form(**notice.values) if callable(form) else _Formatter().format(form, **notice.values)
    return f"{notice.subject}: {text}" if notice.subject else text


def warned(notices: Iterable[Notice]) -> dict[str, Any]:
    """The fields `warnings` and `notices` of a result. Each is given once."""
    found = {words(each): each for each in notices}
    return {"warnings": tuple(found), "notices": tuple(found.values())}
