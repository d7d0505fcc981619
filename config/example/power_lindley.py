"""The power Lindley family, as an example of a family of your own."""

import numpy as np


def cumulative_hazard(x, alpha, beta):
    scaled = beta * x**alpha
    return scaled - np.log1p(scaled / (beta + 1))
