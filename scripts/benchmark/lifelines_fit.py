"""Times lifelines as survreg.R times R. It runs in the peers' own environment."""

import statistics
import sys
import time
import timeit
from typing import Any

import pandas as pd
from lifelines import WeibullFitter


def fit(rows: pd.DataFrame) -> Any:
    return WeibullFitter().fit(rows["time"], rows["status"], weights=rows["count"])


if __name__ == "__main__":
    samples = [rows for _, rows in pd.read_csv(sys.argv[1]).groupby("sample")]
    seconds = timeit.repeat(
        lambda: list(map(fit, samples)), timer=time.process_time, number=1, repeat=3
    )
    print(statistics.median(seconds) / len(samples), fit(samples[0]).log_likelihood_)
