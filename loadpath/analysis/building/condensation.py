"""Condenses the inner freedoms of a sparse matrix, by nested dissection in plan and dense elimination.

SuperLU would have to solve for each outer freedom in turn, which takes ten times as long on a floor with many walls.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, blas, lapack

from loadpath.model.base import Floats, Ints

_LEAF = 160  # freedoms: fewer are not worth dividing


@dataclass(frozen=True, eq=False)
class Elimination:
    """A Cholesky step: some freedoms are expressed in those that remain."""

    own: Ints | slice
    rest: Ints
    lower: Floats  # the factor over `own`
    across: Floats  # (own, rest)

    def forward(self, loads: Floats) -> None:
        if self.lower.size:
            loads[self.own] = own = blas.dtrsm(1.0, self.lower, loads[self.own], lower=1)
            loads[self.rest] -= self.across.T @ own

    def backward(self, loads: Floats, moves: Floats) -> Floats:
        """The displacements of `own`, from the loads after `forward` and the displacements of the rest."""
        known = loads[self.own] - self.across @ moves[self.rest]
        return blas.dtrsm(1.0, self.lower, known, lower=1, trans_a=1) if self.lower.size else known


def eliminate(front: Floats, own: Ints | slice, rest: Ints) -> tuple[Elimination, Floats]:
    """Eliminates the first freedoms of a dense matrix, of which only the upper triangle is read or returned."""
    size = len(front) - len(rest)
    lower, across, remainder = factor_of(front[:size, :size]), front[:size, size:], front[size:, size:]
    if across.size:
        across = blas.dtrsm(1.0, lower, across.T, side=1, lower=1, trans_a=1).T
        remainder = blas.dsyrk(-1.0, across.T, 1.0, remainder.T, lower=1).T
    else:  # a view, however empty, would keep the whole front in memory
        lower, across = lower.copy(), across.copy()
    return Elimination(own, rest, lower, across), remainder


def factor_of(matrix: Floats) -> Floats:
    """The lower Cholesky factor, from the upper triangle."""
    lower, fault = lapack.dpotrf(matrix.T, lower=1) if matrix.size else (matrix, 0)
    if fault:
        raise LinAlgError("not positive definite")
    return lower


def symmetric(upper: Floats) -> Floats:
    """The whole matrix, from its upper triangle."""
    return np.where(np.tri(len(upper), k=-1, dtype=bool), upper.T, upper)


def add_at(front: Floats, places: Ints, block: Floats) -> None:
    front.reshape(-1)[(places[:, None] * len(front) + places).ravel()] += block.ravel()


@dataclass
class _Piece:
    freedoms: Ints
    children: list["_Piece"] = field(default_factory=list)


class Condensation:
    def __init__(self, matrix: sparse.csr_array, points: Floats) -> None:
        """The inner freedoms come first, and `points` gives their places in plan."""
        count, size = len(points), matrix.shape[0]
        links = sparse.triu(matrix[:count, :count], 1, format="coo")
        root = _dissect(np.arange(count), links.row, links.col, points)
        self._order = np.concatenate([*_in_order(root), np.arange(count, size)])
        self._matrix = matrix[self._order][:, self._order].tocsr()
        self._steps: list[Elimination] = []
        self._done = 0
        rest, update = self._eliminate(root)
        self.stiffness = self._matrix[count:, count:].toarray()  # of the outer freedoms; the upper triangle counts
        add_at(self.stiffness, rest - count, update)
        del self._matrix

    def forward(self, loads: Floats) -> Floats:
        """Loads on all freedoms. In the result, those on the outer ones hold what the inner ones pass on."""
        loads = loads[self._order]
        for step in self._steps:
            step.forward(loads)
        return loads

    def backward(self, loads: Floats, outer: Floats) -> Floats:
        """The inner displacements, from the result of `forward` and the outer displacements."""
        moves = np.vstack([np.empty((self._done, loads.shape[1])), outer])
        for step in reversed(self._steps):
            moves[step.own] = step.backward(loads, moves)
        moves[self._order] = moves.copy()
        return moves[: self._done]

    def _eliminate(self, piece: _Piece) -> tuple[Ints, Floats]:
        """Returns the later freedoms that the piece touches, and what it takes off their stiffness."""
        updates = [self._eliminate(child) for child in piece.children]
        start, matrix = self._done, self._matrix
        self._done = stop = start + len(piece.freedoms)
        entries = slice(matrix.indptr[start], matrix.indptr[stop])
        rows = np.repeat(np.arange(stop - start), np.diff(matrix.indptr[start : stop + 1]))
        is_new = matrix.indices[entries] >= start
        columns = matrix.indices[entries][is_new]
        touched = np.unique(np.concatenate([np.arange(start, stop), columns, *(places for places, _ in updates)]))
        front = np.zeros((len(touched), len(touched)))
        front[rows[is_new], np.searchsorted(touched, columns)] = matrix.data[entries][is_new]
        for places, update in updates:
            add_at(front, np.searchsorted(touched, places), update)
        step, remainder = eliminate(front, slice(start, stop), touched[stop - start :])
        self._steps.append(step)
        return step.rest, remainder


def _dissect(freedoms: Ints, first: Ints, second: Ints, points: Floats) -> _Piece:
    """Halves them across their greater extent. `first` and `second` are the linked pairs, as places in `freedoms`."""
    if len(freedoms) <= _LEAF:
        return _Piece(freedoms)
    along = points[freedoms, np.ptp(points[freedoms], axis=0).argmax()]
    side = (along > np.median(along)).astype(np.int8)
    if not side.any():
        return _Piece(freedoms)
    crossing = side[first] != side[second]
    ends = np.unique(np.concatenate([first[crossing], second[crossing]]))
    side[min((ends[side[ends] == half] for half in (0, 1)), key=len)] = 2
    children = []
    for half in (0, 1):
        inside = side == half
        kept, place = inside[first] & inside[second], np.cumsum(inside) - 1
        children.append(_dissect(freedoms[inside], place[first[kept]], place[second[kept]], points))
    return _Piece(freedoms[side == 2], children)


def _in_order(piece: _Piece) -> list[Ints]:
    return [*(freedoms for child in piece.children for freedoms in _in_order(child)), piece.freedoms]
