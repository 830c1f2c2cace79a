"""Solves a structure stage by stage from the ground up, so that its cost grows linearly with the storeys.

Each stage first condenses its inner freedoms with a sparse factorisation, and then eliminates what no later stage
touches with a dense one. What is left is the stiffness of all that stands so far, which also gives the casting stages.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, blas, cho_solve, cholesky, solve_triangular
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU

from loadpath.analysis.floors.factors import UnsolvableError, factorised
from loadpath.model.base import Floats, Ints

_STEADYING = (1e-14, 1e-12, 1e-10)  # of the diagonal: each is tried in turn, until rounding leaves it positive
_LEAST_STIFFNESS = 1e-6  # N/mm or Nmm, of a freedom that nothing holds


@dataclass(frozen=True, eq=False)
class Stage:
    """The stiffness that one stage adds."""

    freedoms: Ints  # ascending; those of `matrix`
    matrix: sparse.csr_array
    blocks: Sequence[tuple[Ints, Floats]] = ()  # dense matrices with their freedoms


@dataclass(frozen=True, eq=False)
class _Front:
    inner: Ints
    factors: SuperLU | None
    coupling: sparse.csr_array  # (inner, done + kept)
    done: Ints
    kept: Ints
    lower: Floats  # Cholesky factor over `done`
    across: Floats  # (done, kept)
    standing: Floats | None  # Cholesky factor over `kept`, of all that stands


class FrontalSolver:
    def __init__(self, stages: Sequence[Stage], count: int, staged: bool = False) -> None:
        """`count` is the number of freedoms. With `staged`, loads may also act on the unfinished structure."""
        last = np.full(count, -1)
        for number, stage in enumerate(stages):
            for freedoms in (stage.freedoms, *(block[0] for block in stage.blocks)):
                last[freedoms] = number
        for steadying in _STEADYING:
            try:
                self._fronts = _factorise(stages, last, steadying, staged)
                return
            except LinAlgError:
                continue
        raise UnsolvableError("is a mechanism")

    def solve(self, loads: Floats, last_stage: Ints | None = None) -> Floats:
        """Displacements (freedoms, cases). A case with a `last_stage` acts on what stands by then."""
        rest, moves = loads.copy(), np.zeros_like(loads)
        for number, front in enumerate(self._fronts):
            if front.factors:
                rest[np.concatenate([front.done, front.kept])] -= front.coupling.T @ front.factors.solve(
                    rest[front.inner]
                )
            rest[front.done] = solve_triangular(front.lower, rest[front.done], lower=True, check_finite=False)
            rest[front.kept] -= front.across.T @ rest[front.done]
            if last_stage is not None and front.standing is not None:
                places = np.ix_(front.kept, last_stage == number)
                moves[places] = cho_solve((front.standing, True), rest[places], check_finite=False)
        for number, front in reversed(list(enumerate(self._fronts))):
            acts = 1.0 if last_stage is None else last_stage >= number
            known = rest[front.done] - front.across @ moves[front.kept]
            solved = solve_triangular(front.lower, known, lower=True, trans="T", check_finite=False)
            moves[front.done] += solved * acts
            if front.factors:
                outer = moves[np.concatenate([front.done, front.kept])]
                moves[front.inner] = front.factors.solve(rest[front.inner] - front.coupling @ outer) * acts
        return moves


def _factorise(stages: Sequence[Stage], last: Ints, steadying: float, staged: bool) -> list[_Front]:
    fronts, kept, remainder = [], np.zeros(0, np.int64), np.zeros((0, 0))
    place = np.zeros(len(last), np.int64)
    for number, stage in enumerate(stages):
        blocks = [(kept, remainder), *stage.blocks]
        outer = np.unique(np.concatenate([stage.freedoms[last[stage.freedoms] > number], *(b[0] for b in blocks)]))
        done, kept = outer[last[outer] == number], outer[last[outer] > number]
        place[done], place[kept] = np.arange(len(done)), len(done) + np.arange(len(kept))
        is_outer = np.isin(stage.freedoms, outer)
        matrix = stage.matrix + sparse.diags_array(steadying * stage.matrix.diagonal() + _LEAST_STIFFNESS)
        spread = _placing(place[stage.freedoms[is_outer]], len(outer))
        to_outer = matrix.tocsr()[:, is_outer] @ spread
        dense, coupling = (spread.T @ to_outer[is_outer]).toarray(), to_outer[~is_outer]
        for freedoms, block in blocks:
            dense[np.ix_(place[freedoms], place[freedoms])] += block
        dense[np.diag_indices_from(dense)] *= 1 + steadying
        factors = _condense(matrix.tocsr()[~is_outer][:, ~is_outer], coupling, dense)
        size = len(done)
        lower = cholesky(dense[:size, :size], lower=True, check_finite=False)
        across = solve_triangular(lower, dense[:size, size:], lower=True, check_finite=False)
        remainder = dense[size:, size:] - _gram(across)
        standing = cholesky(remainder, lower=True, check_finite=False) if staged and len(kept) else None
        fronts.append(_Front(stage.freedoms[~is_outer], factors, coupling, done, kept, lower, across, standing))
    return fronts


def _placing(places: Ints, count: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(places)), places, np.arange(len(places) + 1)), (len(places), count))


def _gram(matrix: Floats) -> Floats:
    """Its transpose times itself, at half the cost of the product."""
    if not matrix.size:
        return np.zeros((matrix.shape[1],) * 2)
    half = blas.dsyrk(1.0, matrix, trans=1)
    return half + np.triu(half, 1).T


def _condense(inner: sparse.csr_array, coupling: sparse.csr_array, dense: Floats) -> SuperLU | None:
    """Takes the inner freedoms' share off `dense`, and returns their factors.

    Pieces that are not joined to each other, such as the columns of a storey, share the right-hand sides.
    """
    if not inner.shape[0]:
        return None
    factors, entries, size = factorised(inner), coupling.tocoo(), len(dense)
    if not entries.nnz:
        return factors
    piece_of = connected_components(inner, directed=False)[1].astype(np.int64)
    pairs, pair_of = np.unique(piece_of[entries.row] * size + entries.col, return_inverse=True)
    piece, outer = np.divmod(pairs, size)
    first, after = np.searchsorted(piece, piece), np.searchsorted(piece, piece, "right")
    sides = np.zeros((inner.shape[0], (after - first).max()), order="F")
    sides[entries.row, pair_of - first[pair_of]] = entries.data
    taken = sparse.csr_array((entries.data, (pair_of, entries.row)), (len(pairs), len(sides))) @ factors.solve(sides)
    pair, side = np.nonzero(np.arange(sides.shape[1]) < (after - first)[:, None])
    places = outer[pair] * size + outer[first[pair] + side]
    dense -= np.bincount(places, taken[pair, side], size * size).reshape(size, size)
    return factors
