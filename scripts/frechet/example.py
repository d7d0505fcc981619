"""The two-component example, from the Gini choice of δ to the verdict."""

import math
from functools import partial
from typing import Any

import numpy as np

from lifecap.answers.fit import fit
from lifecap.answers.index import overall_index
from lifecap.arrays import Array
from lifecap.families.distribution import Distribution
from lifecap.families.exponentiated_frechet import FAMILY
from lifecap.methods.papers import gini
from lifecap.methods.papers.inspection import InspectionTest, component_index, component_level
from lifecap.samples.layouts import CompleteSample, InspectionSample
from scripts.examples import Example, read_columns, test_outcome, write_examples
from scripts.job import Job, Settings
from scripts.papers.complete_data import counted_yield
from scripts.ranges import values_of


def main(job: Job) -> None:
    settings, count = job.settings, len(job.settings["components"])
    target = float(component_index(settings["target"], count))
    level, grid = component_level(settings["alpha"], count), np.array(values_of(settings["deltas"]))
    examples, samples, complete, deltas, gini_rows = [], [], [], [], []
    for given in settings["components"]:
        (times,) = read_columns(job, given["data"], "time")
        sample = InspectionSample(
            *read_columns(job, given["sample"], "inspection_time", "failures", "removed")
        )
        p_values = _gini_p_values(times, grid)
        gini_rows += [
            {"component": given["data"], "delta": delta, "p_value": p_value}
            for delta, p_value in zip(grid, p_values, strict=True)
        ]
        delta = float(grid[p_values.argmax()])
        theta = fit(sample, FAMILY, fixed={"delta": delta}).parameters["theta"]
        test = InspectionTest(
            _transform(delta).cumhaz(sample.times), settings["removal"], sample.summary.units
        )
        limit = float(_transform(delta).cumhaz(settings["limit"]))
        example = Example(given["data"])
        example.add(delta=delta, gini_p_value=p_values.max(), theta=theta)
        example.add(**_test(test, theta, limit, target, level))

        slip = given.get("as_published", {})
        if "replace" in slip:
            miscopied = np.where(np.isclose(times, slip["replace"][0]), slip["replace"][1], times)
            variant = {"gini_p_value": _gini_p_values(np.sort(miscopied), grid).max()}
            example.explain("miscopied-data", variant, "gini_p_value")
        limit_used = float(_transform(delta).cumhaz(slip.get("limit", settings["limit"])))
        variant = _test(test, theta, limit_used, target, level)
        # The paper shows the rounded limit where it divides by it, for θ at the target.
        if "limit_decimals" in slip and (rounded := round(limit_used, slip["limit_decimals"])):
            later = _test(test, theta, rounded, target, level)
            variant |= {name: later[name] for name in ("null_theta", "critical_index", "test")}
        if "limit" in slip or "limit_decimals" in slip:
            example.explain(
                "other-limit" if "limit" in slip else "rounded-limit", variant, *variant
            )

        # Bounds at this level on each component hold together at the level 1 − alpha.
        each = (1 - settings["alpha"]) ** (1 / count)
        example.add(**counted_yield(times, settings["limit"], each))
        example.add(fitted_early=-math.expm1(-theta * limit), first_inspection=sample.times[0])
        examples.append(example)
        samples.append(sample)
        complete.append(CompleteSample(times))
        deltas.append(delta)

    product = Example("product")
    product.add(
        target_yield=math.exp(settings["target"] - 1),
        component_target=target,
        component_level=level,
        test=test_outcome(all(e.rows["test"]["value"] == test_outcome(True) for e in examples)),
    )
    if all(e.rows["test"]["as_published"] == test_outcome(True) for e in examples):
        product.explain("other-limit", {"test": test_outcome(True)}, "test")
    for name in ("complete_yield", "complete_lower", "complete_upper"):
        product.add(**{name: math.prod(e.rows[name]["value"] for e in examples)})
    _add_answers(product, samples, complete, deltas, settings)
    job.write_table("frechet_gini.csv", gini_rows)
    write_examples(job, "frechet", [*examples, product])


def _transform(delta: Any) -> Distribution:
    return Distribution(FAMILY.kernel, delta, 0.0)


def _gini_p_values(times: Array, deltas: Array) -> Array:
    statistics = gini.gini_statistic(_transform(deltas[:, None]).cumhaz(times), np.ones(len(times)))
    return gini.normal_p_value(statistics, len(times))


def _test(
    test: InspectionTest, theta: float, limit: float, target: float, level: float
) -> dict[str, Any]:
    null_theta = (1 - target) / limit
    critical = float(test.critical_theta(null_theta, level))
    return {
        "transformed_limit": limit,
        "index": 1 - theta * limit,
        "null_theta": null_theta,
        "critical_index": 1 - critical * limit if critical > 0 else "out of reach",
        "test": test_outcome(theta < critical),
    }


def _add_answers(
    product: Example,
    counts: list[InspectionSample],
    complete: list[CompleteSample],
    deltas: list[float],
    settings: Settings,
) -> None:
    """What a user gets from the same counts by each method, and from the complete data."""
    ask = partial(
        overall_index,
        limit=settings["limit"],
        target=settings["target"],
        confidence_level=1 - settings["alpha"],
        rng=settings["seed"],
    )
    product.add_answer("known", ask(counts, FAMILY, fixed=[{"delta": delta} for delta in deltas]))
    product.add_answer("estimated", ask(counts, FAMILY))
    product.add_answer("unnamed", ask(counts))
    product.add_answer("model_free", ask(counts, method="model-free"))
    product.add_answer("all_times", ask(complete, method="model-free"))
