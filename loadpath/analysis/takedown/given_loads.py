"""How the rows of a forces file for a column or wall bear on what lies below it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from loadpath.analysis.actions.column_ends import rows_at
from loadpath.analysis.loads.ledger import LOAD, SURPLUS, Ledger, Load, Share, actions
from loadpath.model.base import Floats
from loadpath.model.forces import GivenForces
from loadpath.model.loads import Combination, PartLoads
from loadpath.model.structure import Part, Structure

RAISED = "The load from above is raised to match an N_kN in the forces file."
_ROUNDING = 1.0  # N
_LEAST_EXCESS = 1e3  # N
_MOST_NAMES = 5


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


def rows_for_pedestal(
    structure: Structure, column: Part, pedestal: Part, others: Sequence[Load], combinations: Sequence[Combination]
) -> list[GivenForces]:
    """The column's rows as they act at the pedestal's foot. Their senses are unknown, so all that bends it adds up.

    `others` is the rest of the pedestal's load. It adds to a compression, and does not relieve a tension.
    """
    if column.section is None or pedestal.section is None:
        return []
    axes = pedestal.section.axes()
    turn = np.abs(axes @ column.section.axes().T)
    offset = np.abs(axes @ (structure.foot_of(column) - structure.foot_of(pedestal)))
    total = sum((load.forces[:, LOAD].sum(axis=0) + load.forces[:, SURPLUS].sum(axis=0) for load in others), actions())
    bending = [row for row in column.given if row.N is None and row.section_forces()]
    rows = []
    for row in rows_at("bottom", column) + bending:
        shear = turn @ np.abs([row.Vz or 0.0, row.Vy or 0.0])
        moment = turn @ np.abs([row.My or 0.0, row.Mz or 0.0]) * (row.end != "top")
        moment += shear * (column.bottom - pedestal.bottom) + offset * abs(row.N or 0.0)
        N = row.N
        if N is not None and N > 0:
            N += max(float(total @ each.factors) for each in combinations if each.situation == row.situation)
        (My, Mz), (Vz, Vy) = moment.round().tolist(), shear.round().tolist()
        rows.append(replace(row, end=None, N=N, My=My, Mz=Mz, Vy=Vy, Vz=Vz, V_punch=None))
    return rows


def punching_excess(
    column: Part, structure: Structure, loads: Mapping[str, PartLoads], combinations: Sequence[Combination]
) -> float:
    """Of an ultimate V_punch over the derived reaction of the slab. A row with N says all about the column."""
    head = structure.highest_piece(column)
    given = [abs(row.V_punch) for row in column.given + head.given if row.V_punch and row.situation == "uls"]
    if not given or any(row.N is not None and row.situation == "uls" for row in column.given):
        return 0.0
    factors = np.array([each.factors for each in combinations if each.situation == "uls"]).T
    derived = [
        float((reaction.force @ factors).max())
        for support in structure.over(head.id)
        if support.upper in structure.floors and structure.floors[support.upper].slabs
        for reaction in loads[support.upper].reactions
        if reaction.support is support
    ]
    excess = max(given) - max(derived) if derived else 0.0
    return excess if excess >= _LEAST_EXCESS else 0.0


def punching_warning(columns: Sequence[Part]) -> str:
    names = list(dict.fromkeys(f'"{column.name}"' for column in columns))
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return (
        f"V_punch_kN exceeds the slab's derived reaction on {', '.join(names[:_MOST_NAMES])}{more}. That column is "
        "also checked with the difference, but the members below it do not get it. Give N_kN for the column too."
    )
