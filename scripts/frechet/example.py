"""The two-component example, from the Gini choice of δ to the verdict."""

import math
from typing import Any

import numpy as np

from lifecap.arrays import Array
from lifecap.families.distribution import Distribution
from lifecap.families.exponentiated_frechet import FAMILY
from lifecap.inference.components import overall_index
from lifecap.inference.fitting import fit
from lifecap.published import gini
from lifecap.published.inspection import InspectionTest, component_index, component_level
from lifecap.samples.layouts import InspectionSample
from scripts.examples import Example, read_columns, test_outcome, write_examples
from scripts.job import Job, Settings
from scripts.ranges import values_of


def main(job: Job) -> None:
    settings, count = job.settings, len(job.settings["components"])
    target = float(component_index(settings["target"], count))
    level, grid = component_level(settings["alpha"], count), np.array(values_of(settings["deltas"]))
    examples, samples, deltas, gini_rows = [], [], [], []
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
        if "limit_decimals" in slip:
            printed_limit = float(_transform(slip.get("delta", delta)).cumhaz(settings["limit"]))
            variant = _test(
                test, theta, round(printed_limit, slip["limit_decimals"]), target, level
            )
            erratum = "other-delta" if "delta" in slip else "rounded-limit"
            example.explain(erratum, variant, *variant)
            # The paper cuts the index off at this digit, instead of rounding it.
            digits = 10 ** slip["limit_decimals"]
            example.explain(
                erratum, {"index": math.floor(variant["index"] * digits) / digits}, "index"
            )
        examples.append(example)
        samples.append(sample)
        deltas.append(delta)

    product = Example("product")
    product.add(
        target_yield=math.exp(settings["target"] - 1),
        component_target=target,
        component_level=level,
        test=test_outcome(all(e.rows["test"]["value"] == test_outcome(True) for e in examples)),
    )
    if all(e.rows["test"]["as_published"] == test_outcome(True) for e in examples):
        product.explain("other-delta", {"test": test_outcome(True)}, "test")
    _add_default(product, samples, deltas, settings)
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


def _add_default(
    product: Example, samples: list[InspectionSample], deltas: list[float], settings: Settings
) -> None:
    """The default method on the same counts, with the paper's δ as known and with δ estimated."""
    for name, fixed in (("known", [{"delta": delta} for delta in deltas]), ("estimated", None)):
        result = overall_index(
            samples,
            FAMILY,
            settings["limit"],
            target=settings["target"],
            confidence_level=1 - settings["alpha"],
            fixed=fixed,
            rng=settings["seed"],
        )
        product.add(**{f"{name}_index": result.estimate, f"{name}_verdict": result.verdict})
        product.add_simulated(f"{name}_bound", result.lower_bound, result.mc_se)
