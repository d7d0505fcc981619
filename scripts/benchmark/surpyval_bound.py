"""SurPyval's lower 95% bounds on B10. It runs in the peers' own environment.

Prints the CPU seconds of one fit and bound, then each sample's bound, or nan where it failed.
"""

import importlib
import sys
import time
import warnings
from typing import Any

import numpy as np


def bound(weibull: Any, rows: Any, method: str) -> float:
    seed = {"random_state": 0} if method == "bootstrap" else {}
    try:
        fitted = weibull.fit(x=rows[:, 1], c=1 - rows[:, 2].astype(int), n=rows[:, 3].astype(int))
        return float(fitted.quantile_cb(0.1, bound="lower", method=method, **seed))
    except ValueError:
        return np.nan


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    weibull = importlib.import_module("surpyval").Weibull
    table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
    samples = [table[table[:, 0] == number] for number in np.unique(table[:, 0])]
    bound(weibull, samples[0], "wald")
    started = time.process_time()
    bounds = [bound(weibull, rows, sys.argv[2]) for rows in samples]
    print((time.process_time() - started) / len(samples), *bounds)
