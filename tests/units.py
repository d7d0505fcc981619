"""What the tests of the reader compare: the units of a sample, whatever its layout."""

from collections import Counter

INF = float("inf")


def units_of(sample):
    """How many units failed within each (start, end). A survivor's end is infinite."""
    spans, units = sample.spans, Counter()
    for start, end, count in zip(spans.start, spans.end, spans.counts, strict=True):
        units[round(float(start), 6), round(float(end), 6)] += int(count)
    return +units


def lives(failed, running=()):
    return Counter([(time, time) for time in failed] + [(time, INF) for time in running])
