"""Stress-strength reliability in words."""

from lifecap.reporting.wording import numbers
from lifecap.reporting.wording.bounded import Bounded
from lifecap.reporting.wording.numbers import number
from lifecap.reporting.wording.tables import Facts, Listing
from lifecap.results import bounds

ROLES = ("Strength", "Stress")
_MODELS_LISTED = 6


class StrengthResult(bounds.Strength, Bounded):
    title = "Stress-strength reliability"
    explanation = (
        "The reliability is the probability that a random strength exceeds an independent random "
        "stress. A target is met when the whole interval lies above it."
    )

    @property
    def _name(self) -> str:
        return "The reliability"

    def _claim(self, unit: str) -> str:
        event = "the strength exceeds"
        if self.of > 1:
            event = f"at least {self.needed} of {self.of} strengths exceed"
        opening = (
            f"{self._sure} {event} the stress in "
            f"{numbers.at_least(self.interval[0])} to {numbers.at_most(self.interval[1])} of cases"
        )
        return numbers.claim(opening, self.verdict, self.target, self.interval[1])

    def facts(self) -> Facts:
        facts = []
        for role, fit in zip(ROLES, (self.strength, self.stress), strict=True):
            fitted = numbers.fit_text(fit.family, fit.parameters, fit.fixed)
            fitted += " (posterior means)" * self.is_credible
            facts += [(f"{role} data", str(fit.sample)), (f"{role} family", fitted)]
        estimate = number(self.estimate) + numbers.error_text(self.estimate_mc_se)
        ends = " to ".join(map(number, self.interval)) + numbers.error_text(self.mc_se)
        low, high = self.failure_interval
        return [
            *facts,
            ("Reliability", f"{estimate}, from {ends}"),
            (
                "Failure probability",
                f"{self.failure_probability:.4g}, from {low:.4g} to {high:.4g}",
            ),
            *self._choice_facts(),
            ("Method", self.method_description),
        ]

    def listings(self) -> list[Listing]:
        title = "The best pair of families and the most cautious, each as if it were known"
        listings = self._method_listings()
        listings += [(title, h, rows[:_MODELS_LISTED]) for _, h, rows in self._family_listings()]
        rows = [
            [c.quantity, f"{c.r_hat:.3f}", f"{c.effective_size:,.0f}", f"{c.acceptance:.0%}"]
            for c in self.chains
        ]
        header = ["Quantity", "R-hat", "Effective size", "Moves"]
        return listings + [("The Gibbs chains", header, rows)] * bool(rows)
