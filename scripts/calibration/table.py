"""The calibration table: a row for each case and method, judged against the coverage targets."""

from typing import Any

from scripts.chunks import columns, outcomes
from scripts.job import Job, Settings

MEETS, NOISE, LOW, HIGH = "meets", "within noise", "too low", "too high"
NO_TARGET, NO_ANSWER, REPORTED = "too few failures", "no answer", "no target"
MISSES = (LOW, HIGH, NO_ANSWER)
# lifecap's own routes. The other methods are there for comparison.
OURS = ("default", "unnamed", "plausible", "model-free")
_DESCRIBED = (
    *("question", "layout", "expected_failures", "example"),
    *("topic", "label", "sides", "each_side", "target", "units"),
)


def main(job: Job) -> None:
    rows = []
    for labels, tallies, _ in outcomes(job):
        row = {key: labels[key] for key in ("group", "life", "design", "case", "method")}
        row |= columns(tallies) | {key: labels[key] for key in (*_DESCRIBED, "truth")}
        rows.append(row | {"verdict": judge(row, job.settings["targets"])})
    job.write_table("*.csv", rows)


def judge(row: dict[str, Any], targets: Settings) -> str:
    """The worst verdict on the coverage, on each one-sided bound, and on the size of each test."""
    answered = row["replications"] - row["failed"]
    kind = row.get("target") or ("progressive" if row["layout"] == "progressive" else "other")
    if not answered:
        return NO_ANSWER
    if kind == "none":
        return REPORTED
    is_by_count = not row.get("target") and kind == "other"
    if is_by_count and row["expected_failures"] < targets["fewest_failures"] - 1e-9:
        return NO_TARGET
    one_sided = targets["other" if kind == "progressive" else kind]
    shares = [(row["coverage"], targets[kind])]
    if row.get("each_side", True):
        shares += [(row[n], one_sided) for n in ("lower_coverage", "upper_coverage") if n in row]
    # A family without a shape has no test of it.
    sizes = (size for name, size in row.items() if name.endswith("test_size") and size is not None)
    shares += [(1 - size, one_sided) for size in sizes]
    verdicts = {_verdict(share, band, answered, targets) for share, band in shares}
    return next(verdict for verdict in (LOW, HIGH, NOISE, MEETS) if verdict in verdicts)


def _verdict(share: float, band: list[float], answered: int, targets: Settings) -> str:
    low, high = band
    if low <= share <= high:
        return MEETS
    # The noise is that of a method whose true coverage is on the edge of the target.
    edge = low if share < low else high
    noise = targets["standard_errors"] * (edge * (1 - edge) / answered) ** 0.5
    return NOISE if abs(share - edge) <= noise else LOW if share < low else HIGH
