"""Sends the axial force that a forces file gives for a column or wall on down, where it exceeds the derived one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from loadpath.analysis.ledger import LOAD, SURPLUS, Ledger, Share, actions
from loadpath.model.base import Floats
from loadpath.model.loads import Combination
from loadpath.model.structure import Part, Structure

RAISED = "The load from above is raised to match an N_kN in the forces file."
_ROUNDING = 1.0  # N


def raised_to_given(
    part: Part,
    structure: Structure,
    shares: Sequence[Share],
    reduction: Floats | float,
    combinations: Sequence[Combination],
    ledger: Ledger,
) -> list[Share] | None:
    """Every action grows alike. Where nothing was derived, the force is permanent. None if no row gives more."""
    below = {
        row for each in structure.under(part.id) if (lower := structure.parts.get(each.lower)) for row in lower.given
    }
    # A row for an element of several storeys stands on each of them, and leaves it once.
    rows = [(row.N, row.situation) for row in part.given if row.N and row.N > 0 and row not in below]
    if not (rows and shares and part.role in ("column", "wall")):
        return None
    total = np.vstack([share.forces for share in shares]).sum(axis=0)
    is_loaded = bool(total[LOAD].sum() > _ROUNDING)
    if not is_loaded:
        unit = ledger.enter(actions(_ROUNDING / len(shares)), part.storey)
        shares = [replace(share, forces=0 * share.forces + unit / len(share.forces)) for share in shares]
    derived = total[LOAD] + total[SURPLUS] if is_loaded else actions(_ROUNDING)
    greatest: dict[str, float] = {}
    for each in combinations:
        force = float((derived - reduction * (each.leading and is_loaded)) @ each.factors)
        greatest[each.situation] = max(greatest.get(each.situation, 0.0), force)
    upright = abs(part.direction[2]) if part.role == "column" else 1.0
    factor = max((N * upright / greatest[situation] for N, situation in rows if greatest[situation]), default=0.0)
    return [replace(share, forces=share.forces * factor) for share in shares] if factor > 1 else None
