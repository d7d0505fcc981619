"""Checks the data sets and writes them in one plain form, sorted and in the papers' units."""

import numpy as np

from lifecap.errors import DataError
from lifecap.files.reader import read_sample
from lifecap.samples.layouts import CompleteSample, InspectionSample, ProgressiveSample
from scripts.job import Job


def prepare(job: Job) -> None:
    for name, entry in job.settings.items():
        sample, unit = read_sample(entry["file"]), entry.get("divide_by", 1)
        if isinstance(sample, CompleteSample):
            columns = {"time": np.sort(np.repeat(sample.times, sample.counts.astype(int))) / unit}
        elif isinstance(sample, ProgressiveSample):
            columns = {"time": sample.times / unit, "removed": sample.removed.astype(int)}
        elif isinstance(sample, InspectionSample):
            columns = {
                "inspection_time": sample.times / unit,
                "failures": sample.failures.astype(int),
                "removed": sample.removed.astype(int),
            }
        else:
            raise DataError(f"{entry['file']}: the papers have no use for {sample.layout} data.")
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        job.write_table(f"{name}.csv", (dict(zip(columns, row, strict=True)) for row in rows))
