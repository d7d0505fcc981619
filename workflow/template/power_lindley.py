"""The paper's family. Replace it with your own: S(x) = exp(-cumulative_hazard(x, ...))."""

import numpy as np


def cumulative_hazard(x, alpha, beta):
    scaled = beta * x**alpha
    return scaled - np.log1p(scaled / (beta + 1))
