"""Stacks of small symmetric matrices. Unlike with LAPACK, one bad matrix does not stop all."""

import numpy as np

from lifecap.arrays import Array, is_all, quiet

_COFACTOR_SIGNS = np.array([[1.0, -1.0], [-1.0, 1.0]])
_LEAST_CURVATURE = 1e-10


def invert(information: Array) -> tuple[Array, Array]:
    """The inverses of the matrices, made positive definite, and which of them already were."""
    size = information.shape[1]
    if size < 2:
        return 1 / np.abs(information), np.asarray((information > 0).all(axis=(1, 2)))
    if size > 2:
        finite = np.isfinite(information.sum(axis=(1, 2)))
        values, vectors = np.linalg.eigh(np.where(finite[:, None, None], information, 0))
        curvature = np.where(finite[:, None], np.maximum(np.abs(values), _LEAST_CURVATURE), np.nan)
        return (vectors / curvature[:, None]) @ vectors.mT, values[:, 0] > 0
    a, b, d = information[:, 0, 0], information[:, 0, 1], information[:, 1, 1]
    determinant = a * d - b * b
    definite = np.minimum(a, determinant) > 0
    if not is_all(definite):
        lowest = (a + d) / 2 - np.hypot((a - d) / 2, b)
        shift = np.where(definite, 0, _LEAST_CURVATURE - 2 * lowest)
        information = information + shift[:, None, None] * np.eye(2)
        determinant = (a + shift) * (d + shift) - b * b
    return information[:, ::-1, ::-1] * _COFACTOR_SIGNS / determinant[:, None, None], definite


@quiet
def cholesky(covariance: Array) -> Array:
    """Lower triangular factors, with NaN for a matrix that is not positive definite."""
    factor = np.zeros_like(covariance)
    for j in range(covariance.shape[1]):
        column = covariance[:, j:, j] - np.vecdot(factor[:, j:, :j], factor[:, j : j + 1, :j])
        factor[:, j:, j] = column / np.sqrt(column[:, :1])
    return factor
