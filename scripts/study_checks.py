"""What the schema cannot check of the config's studies."""

from lifecap.errors import LifecapError
from lifecap.families.registry import get_family
from scripts.problems import Config, Problems

_SAMPLES = {"fit": 1, "index": 1, "stress-strength": 2}
_OPTIONS = ("target", "confidence_level", "method", "draws")
_QUESTION_KEYS = {
    "fit": (),
    "index": ("limit", "target_yield", *_OPTIONS),
    "components": ("limit", "target_yield", *_OPTIONS),
    "stress-strength": _OPTIONS,
}


def problems(config: Config) -> Problems:
    for name, study in config["studies"].items():
        key, question, count = f"studies.{name}", study["question"], len(study["samples"])
        allowed = {"title", "question", "samples", "unit", *_QUESTION_KEYS[question]}
        for extra in sorted(set(study) - allowed):
            yield f"{key}.{extra}", f"does not apply to the question {question}"
        if count != _SAMPLES.get(question, count):
            yield f"{key}.samples", f"the question {question} takes {_SAMPLES[question]}"
        if "limit" in allowed and "limit" not in study:
            yield f"{key}.limit", "is needed"
        if isinstance(study.get("limit"), list) and len(study["limit"]) not in (1, count):
            yield f"{key}.limit", "must be one limit, or one for each sample"
        if "target" in study and "target_yield" in study:
            yield f"{key}.target_yield", "cannot be given together with target"
        if question == "stress-strength" and study.get("target", 1) <= 0:
            yield f"{key}.target", "must be a probability"
        if question == "components" and study.get("method") == "bayes":
            yield f"{key}.method", "must be default or published for several components"
        for place, sample in enumerate(study["samples"]):
            if "prior" in sample and study.get("method", "default") == "default":
                yield f"{key}.samples[{place}].prior", "needs the method bayes"
            for part in sorted({"fixed", "prior"} & set(sample)):
                values = sample[part] if part == "fixed" else dict.fromkeys(sample[part], 1.0)
                try:
                    get_family(sample.get("family", "not named")).checked(values)
                except LifecapError as error:
                    yield f"{key}.samples[{place}].{part}", str(error)
