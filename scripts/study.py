"""One of the user's studies: the same analysis and report as on the command line."""

from collections.abc import Iterator
from typing import Any

from lifecap import analysis
from lifecap.reporting.user_report import write_report
from lifecap.tracking.manifest import to_json
from scripts.job import Job, Settings

_OPTIONS = ("target", "target_yield", "confidence_level", "method", "draws")
# Wording and bookkeeping, which would make a diff noisy without being results.
_NOT_COMPARED = {"version", "seed", "mc_se", "warnings", "note", "method_description", "name"}
_NOT_COMPARED |= {"inputs", "alternatives", "replications", "failed_replications", "not_fitted"}


def main(job: Job) -> None:
    result = _analyse(job.settings)
    content = result.to_dict()
    job.write(
        "result.json",
        to_json({"headline": result.headline(job.settings.get("unit", ""))} | content),
    )
    rows = list(_flatten(content, ""))
    for place, file in enumerate(content["inputs"]):
        rows.append({"quantity": f"inputs.{place}.sha256", "value": f"sha256:{file['sha256']}"})
    job.write_table("result.csv", rows)
    wording = {key: job.settings.get(key, "") for key in ("unit", "title")}
    write_report(result, job.outputs[-1], **wording)


def _analyse(study: Settings) -> analysis.Analysis:
    subjects, priors = [], []
    for sample in map(dict, study["samples"]):
        file, family, fixed = (sample.pop(key, None) for key in ("file", "family", "fixed"))
        priors.append(sample.pop("prior", None))
        subjects.append(analysis.Subject.read(file, family, fixed, study["seed"], **sample))
    options = {key: study[key] for key in _OPTIONS if key in study} | {"rng": study["seed"]}
    limit = study.get("limit", [])
    limits = limit if isinstance(limit, list) else [limit]
    match study["question"]:
        case "fit":
            return analysis.analyse_fit(subjects[0])
        case "index":
            return analysis.analyse_index(subjects[0], limits[0], prior=priors[0], **options)
        case "components":
            return analysis.analyse_components(subjects, limits, **options)
    options |= {"strength_prior": priors[0], "stress_prior": priors[1]}
    return analysis.analyse_strength(subjects[0], subjects[1], **options)


def _flatten(content: Any, path: str, error: float | None = None) -> Iterator[dict[str, Any]]:
    if isinstance(content, dict):
        for key, value in content.items():
            if key not in _NOT_COMPARED:
                yield from _flatten(value, f"{path}.{key}", _error_of(key, content, error))
    elif isinstance(content, list):
        for place, value in enumerate(content):
            yield from _flatten(value, f"{path}.{place}", error)
    elif content is not None:
        yield {"quantity": path[1:], "value": content, "mc_se": error}


def _error_of(key: str, result: dict[str, Any], inherited: float | None) -> float | None:
    """The Monte Carlo error of a simulated field. A result states that of its main bound."""
    error, value = result.get("mc_se", inherited), result[key]
    if not error or value is None:
        return None
    if key == "p_value" and "statistic" not in result:
        # A tail area of at least a thousand effective draws.
        return float(max(value * (1 - value), 1e-3) / 1000) ** 0.5
    is_drawn = key.endswith(("bound", "interval", "p_value")) or key == "every_component"
    is_mean = result.get("method") == "bayes" and key.endswith(("estimate", "probability"))
    return error if is_drawn or is_mean else None
