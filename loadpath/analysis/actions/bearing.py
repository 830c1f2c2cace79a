"""The force in a bearing: the N of its column's rows in the forces file, or else the wall's reaction."""

from loadpath.analysis.actions.column_ends import rows_at
from loadpath.model.base import Source
from loadpath.model.code import DesignCode
from loadpath.model.loads import Takedown
from loadpath.model.members.base import sourced
from loadpath.model.members.bearing import Bearing
from loadpath.model.structure import Structure


def load(bearing: Bearing, structure: Structure, takedown: Takedown, code: DesignCode) -> Bearing:
    column, wall = structure.parts[bearing.parts[0]], bearing.parts[1]
    forces = [(row.N or 0.0, row.place) for row in rows_at("top", column) if row.situation == "uls"]
    source: Source = "forces" if forces else "analysis"
    if not forces:
        patterns = sum(
            takedown.reaction(support).force for support in structure.under(wall) if support.lower == column.id
        )
        forces = [
            (N, combination.label)
            for combination in takedown.situation("uls")
            for N in (patterns @ combination.factors).tolist()
        ]
        # Service rows alone go up by the greatest load factor.
        factor = takedown.greatest_factor
        forces += [(factor * row.N, f"{factor:g} × {row.place}") for row in column.given if row.N is not None]
    (N, combination), (least, _) = max(forces, key=lambda force: force[0]), min(forces)
    return bearing.model_copy(
        update={
            "N": max(N, 0.0),
            "uplift": -least if least < -1 else 0.0,
            "combination": combination,
            "inputs": bearing.inputs | sourced(source, NEd_kN=N if N > 0 else least),
        }
    )
