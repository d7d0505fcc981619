"""SurPyval's lower 95% bounds on B10. It runs in the peers' own environment.

Prints the CPU seconds of one fit and bound, then each sample's bound, or nan where it failed.
"""

import importlib
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np


def timed_bound(method: str, rows: Any) -> tuple[float, float]:
    warnings.simplefilter("ignore")
    weibull = importlib.import_module("surpyval").Weibull
    seed = {"random_state": 0} if method == "bootstrap" else {}
    started = time.process_time()
    try:
        fitted = weibull.fit(x=rows[:, 1], c=1 - rows[:, 2].astype(int), n=rows[:, 3].astype(int))
        bound = float(fitted.quantile_cb(0.1, bound="lower", method=method, **seed))
    except ValueError:
        bound = np.nan
    return time.process_time() - started, bound


if __name__ == "__main__":
    table, method = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1), sys.argv[2]
    samples = [table[table[:, 0] == number] for number in np.unique(table[:, 0])]
    # The first fit loads code.
    timed_bound("wald", samples[0])
    # A bootstrap takes over ten seconds, so it gets every core.
    with ProcessPoolExecutor(None if method == "bootstrap" else 1) as pool:
        seconds, bounds = zip(*pool.map(partial(timed_bound, method), samples), strict=True)
    print(np.mean(seconds), *bounds)
