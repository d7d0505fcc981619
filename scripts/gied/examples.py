"""Examples 7.1 and 7.2 with Tables 3, 4, 6 and 7: from the Gini choice of λ to the verdicts."""

from functools import partial
from typing import Any

import numpy as np

from lifecap.answers.index import performance_index
from lifecap.errors import FitError
from lifecap.estimation.family_model import FamilyModel
from lifecap.families.distribution import Distribution
from lifecap.families.gied import FAMILY
from lifecap.methods.papers import gini, progressive
from lifecap.methods.papers.plug_in import PlugIn
from lifecap.samples.layouts import ProgressiveSample
from scripts.examples import Example, read_columns, test_outcome, write_examples
from scripts.job import Job, Settings
from scripts.papers.complete_data import against_fit, counted_yield
from scripts.ranges import values_of

# Half a unit in the last digit of the printed index.
_INDEX_ROUNDING = 5e-6


def main(job: Job) -> None:
    examples, gini_rows, sample_rows = [], [], []
    alpha = job.settings["alpha"]
    for given in job.settings["examples"]:
        times, removed = read_columns(job, given["sample"], "time", "removed")
        sample = ProgressiveSample(times, removed, given["group_size"])
        failures, leaving = len(times), sample.observations.leaving[0]

        grid = np.array(values_of(given["lambdas"]))
        statistics = gini.gini_statistic(_transform(grid[:, None]).cumhaz(times), leaving)
        normal = gini.normal_p_value(statistics, failures)
        exact = [gini.exact_p_value(statistic, failures) for statistic in statistics]
        gini_rows += [
            {"table": given["tables"]["gini"], "lambda": a, "p_value": b, "exact_p_value": c}
            for a, b, c in zip(grid, normal, exact, strict=True)
        ]
        best = int(normal.argmax())
        transformed = _transform(grid[best]).cumhaz(times)
        sample_rows += [
            {
                "table": given["tables"]["sample"],
                "i": i,
                "time": x,
                "removed": int(r),
                "transformed": y,
            }
            for i, (x, r, y) in enumerate(zip(times, removed, transformed, strict=True), 1)
        ]

        total, limit = leaving @ transformed, float(_transform(grid[best]).cumhaz(given["limit"]))
        example = Example(given["name"])
        example.add(
            **{"lambda": grid[best], "lambda_root": _gini_root(sample, given["name"])},
            gini_p_value=normal[best],
            gini_exact_p_value=exact[best],
            failures=failures,
            units=sample.summary.units,
            total=total,
            beta=failures / total,
            transformed_limit=limit,
            **_inference(failures, total, limit, given["prior"], given["target"], alpha),
        )
        _add_slips(example, given, failures, total, limit, alpha)

        (complete,) = read_columns(job, given["data"], "time")
        fitted = FAMILY.distribution({"shape": failures / total, "lambda": grid[best]})
        example.add(smallest_in_data=complete.min(), first_failure=times[0])
        example.add(**counted_yield(complete, given["limit"], 1 - alpha))
        example.add(**against_fit(complete, fitted), target_yield=np.exp(given["target"] - 1))
        example.add(ml_yield_bound=np.exp(example.rows["ml_bound"]["value"] - 1))
        _add_answers(example, sample, given, job.settings)
        examples.append(example)
    job.write_table("gied_gini.csv", gini_rows)
    job.write_table("gied_samples.csv", sample_rows)
    write_examples(job, "gied", examples)


def _add_answers(
    example: Example, sample: ProgressiveSample, given: Settings, settings: Settings
) -> None:
    """What a user gets from the censored sample, with the warnings."""
    ask = partial(
        performance_index,
        sample,
        limit=given["limit"],
        target=given["target"],
        confidence_level=1 - settings["alpha"],
        rng=settings["seed"],
    )
    example.add_answer("published", ask(family=FAMILY, method="published"))
    example.add_answer("default", ask(family=FAMILY))
    example.add_answer("unnamed", ask())
    example.add_answer("model_free", ask(method="model-free"))


def _transform(lam: Any) -> Distribution:
    return Distribution(FAMILY.kernel, 1.0, np.log(lam))


def _gini_root(sample: ProgressiveSample, name: str) -> float:
    chosen = PlugIn.choose(sample.observations, FamilyModel(FAMILY))
    if not chosen.answered[0]:
        raise FitError(f"Example {name}: no lambda makes the Gini statistic 1/2.")
    return float(FAMILY.values(chosen.life[0])["lambda"])


def _inference(
    failures: int, total: Any, limit: float, prior: tuple[float, float], target: float, alpha: float
) -> dict[str, Any]:
    sample = (failures, total, limit)
    estimate = progressive.ml_index(*sample)
    critical = progressive.critical_index(failures, target, alpha)
    statistic, threshold = progressive.bayes_test(*sample, prior, target)
    return {
        "ml_index": estimate,
        "bayes_index": progressive.bayes_index(*sample, prior),
        "ml_bound": progressive.ml_bound(*sample, alpha),
        "bayes_bound": progressive.bayes_bound(*sample, prior, alpha),
        "critical_index": critical,
        "ml_test": test_outcome(estimate > critical),
        "bayes_statistic": statistic,
        "bayes_threshold": threshold,
        "bayes_test": test_outcome(statistic > threshold),
    }


def _add_slips(
    example: Example, given: Settings, failures: int, total: float, limit: float, alpha: float
) -> None:
    slip, prior, target = given.get("as_published", {}), given["prior"], given["target"]
    if "target" in slip:
        variant = _inference(failures, total, limit, prior, slip["target"], alpha)
        example.explain("other-target", variant, "critical_index", "bayes_statistic")
    if "failures" in slip:
        # The other sample's T is read off one printed number and must then give the rest. That
        # number is in turn checked with the T from another.
        by_statistic = slip["bayes_statistic"] * limit / (2 * (1 - target)) - prior[1]
        by_index = slip["failures"] * limit / (1 - slip["ml_index"])
        first, second = (
            _inference(slip["failures"], t, limit, prior, target, alpha)
            for t in (by_statistic, by_index)
        )
        quantities = ("ml_index", "ml_bound", "bayes_bound", "critical_index", "bayes_threshold")
        example.explain("other-sample", first, *quantities)
        example.explain("other-sample", second, "bayes_statistic")
        total_rounding = by_index * _INDEX_ROUNDING / (1 - slip["ml_index"])
        example.allow("bayes_statistic", 2 * (1 - target) * total_rounding / limit)
        example.add(other_total=by_statistic)
