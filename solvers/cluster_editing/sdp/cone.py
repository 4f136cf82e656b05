"""The half of an ADMM step that projects onto the semidefinite cone."""

import numpy as np
from scipy.linalg import lapack

from boundbook.solvers.cluster_editing.sdp.polytope import Singles

SPARE_VECTORS = 4
MIN_ORDER_TO_TRACK = 40


class Cone:
    """Projects a matrix that changes slowly, and has few positive eigenvalues.

    The first projection decomposes it in full. Later ones only follow its leading eigenvectors,
    by one Rayleigh-Ritz step each. No bound rests on their accuracy.
    """

    def __init__(self) -> None:
        self._leading: Singles | None = None

    def project(self, matrix: Singles) -> Singles:
        order = len(matrix)
        if self._leading is None:
            values, vectors, _ = lapack.ssyevd(matrix)
        else:
            krylov = np.concatenate([self._leading, matrix @ self._leading], axis=1)
            basis = lapack.sorgqr(*lapack.sgeqrf(krylov)[:2])[0]
            values, vectors, _ = lapack.ssyevd(basis.T @ (matrix @ basis))
            vectors = basis @ vectors
        rank = int(np.count_nonzero(values > 0))
        width = rank + SPARE_VECTORS
        tracks = order >= MIN_ORDER_TO_TRACK and 3 * width < order
        self._leading = vectors[:, -width:] if tracks else None
        positive = vectors[:, len(values) - rank :]
        projection: Singles = (positive * values[len(values) - rank :]) @ positive.T
        return projection
