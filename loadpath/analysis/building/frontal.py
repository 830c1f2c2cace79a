"""Solves a structure stage by stage from the ground up, so that its cost grows linearly with the storeys.

Each stage first condenses its inner freedoms, and then eliminates those that it shares with the stage below. What is
left is the stiffness of all that stands so far, which also gives the casting stages.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, cho_solve

from loadpath.analysis.building.condensation import Condensation, Elimination, add_at, eliminate, factor_of, symmetric
from loadpath.analysis.floors.factors import UnsolvableError
from loadpath.model.base import Floats, Ints

_STEADYING = (1e-14, 1e-12, 1e-10)  # of the diagonal: each is tried in turn, until rounding leaves it positive
_LEAST_STIFFNESS = 1e-7  # N/mm or Nmm, of a freedom that nothing holds


@dataclass(frozen=True, eq=False)
class Stage:
    """The stiffness that one stage adds."""

    freedoms: Ints  # ascending; those of `matrix`
    matrix: sparse.csr_array
    blocks: Sequence[tuple[Ints, Floats]] = ()  # dense matrices with their freedoms


@dataclass(frozen=True, eq=False)
class _Front:
    inner: Ints
    outer: Ints  # those that are eliminated in this stage, and then those that are kept
    condensation: Condensation
    step: Elimination
    standing: Floats | None  # the Cholesky factor over those that are kept, of all that stands


class FrontalSolver:
    def __init__(self, stages: Sequence[Stage], points: Floats, staged: bool = False) -> None:
        """`points` gives each freedom's place in plan. With `staged`, loads may act on the unfinished structure."""
        last = np.full(len(points), -1)
        for number, stage in enumerate(stages):
            for freedoms in (stage.freedoms, *(block[0] for block in stage.blocks)):
                last[freedoms] = number
        for steadying in _STEADYING:
            try:
                self._fronts = _factorise(stages, points, last, steadying, staged)
                return
            except LinAlgError:
                continue
        raise UnsolvableError("is a mechanism")

    def solve(self, loads: Floats, last_stage: Ints | None = None) -> Floats:
        """Displacements (freedoms, cases). A case with a `last_stage` acts on what stands by then."""
        rest, moves, inner = loads.copy(), np.zeros_like(loads), []
        for number, front in enumerate(self._fronts):
            inner.append(front.condensation.forward(rest[np.concatenate([front.inner, front.outer])]))
            rest[front.outer] = inner[-1][len(front.inner) :]
            front.step.forward(rest)
            if last_stage is not None and front.standing is not None:
                places = np.ix_(front.step.rest, last_stage == number)
                moves[places] = cho_solve((front.standing, True), rest[places], check_finite=False)
        for number, front in reversed(list(enumerate(self._fronts))):
            acts = 1.0 if last_stage is None else last_stage >= number
            moves[front.step.own] += front.step.backward(rest, moves) * acts
            moves[front.inner] = front.condensation.backward(inner[number], moves[front.outer]) * acts
        return moves


def _factorise(stages: Sequence[Stage], points: Floats, last: Ints, steadying: float, staged: bool) -> list[_Front]:
    fronts, kept, remainder = [], np.zeros(0, np.int64), np.zeros((0, 0))
    place = np.zeros(len(last), np.int64)
    for number, stage in enumerate(stages):
        carried = kept
        shared = [stage.freedoms[last[stage.freedoms] > number], carried, *(block[0] for block in stage.blocks)]
        outer = np.unique(np.concatenate(shared))
        done, kept = outer[last[outer] == number], outer[last[outer] > number]
        inner, outer = np.setdiff1d(stage.freedoms, outer), np.concatenate([done, kept])
        size = len(inner) + len(outer)
        place[np.concatenate([inner, outer])] = np.arange(size)
        entries, own = stage.matrix.tocoo(), place[stage.freedoms]
        matrix = sparse.csr_array((entries.data, (own[entries.row], own[entries.col])), (size, size))
        steadied = matrix + sparse.diags_array(steadying * matrix.diagonal() + _LEAST_STIFFNESS, shape=(size, size))
        condensation = Condensation(steadied.tocsr(), points[inner])
        dense = condensation.stiffness
        del condensation.stiffness
        for freedoms, block in ((carried, symmetric(remainder)), *stage.blocks):
            add_at(dense, place[freedoms] - len(inner), block)
        dense[np.diag_indices_from(dense)] *= 1 + steadying
        step, remainder = eliminate(dense, done, kept)
        standing = factor_of(remainder) if staged and len(kept) else None
        fronts.append(_Front(inner, outer, condensation, step, standing))
    return fronts
