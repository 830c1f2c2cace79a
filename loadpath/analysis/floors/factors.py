"""Factorises a sparse stiffness matrix."""

from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu


class UnsolvableError(Exception):
    """The message completes "The floor ..." or "The building ..."."""


def factorised(stiffness: sparse.csr_array) -> SuperLU:
    """The factors of a symmetric, positive definite matrix, which needs no pivoting."""
    options = {"SymmetricMode": True}
    try:
        return splu(stiffness.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=4, options=options)
    except RuntimeError:
        raise UnsolvableError("is a mechanism") from None
