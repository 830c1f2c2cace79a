"""Which of a column's rows in the forces file bear on what meets one of its ends."""

from loadpath.model.forces import End, GivenForces
from loadpath.model.structure import Part

_OWN_WEIGHT = 2.0  # times the column's: factored, and from floor to floor


def rows_at(end: End, column: Part) -> list[GivenForces]:
    """Those with N. A row of the other end counts too, unless one of this end differs by just the column's weight."""
    rows = [row for row in column.given if row.N is not None]
    here = [row for row in rows if row.end in (end, None)]
    downward = 1 if end == "bottom" else -1

    def is_paired(row: GivenForces) -> bool:
        gains = (downward * ((own.N or 0) - (row.N or 0)) for own in here if own.situation == row.situation)
        return any(0 <= gain <= _OWN_WEIGHT * column.weight for gain in gains)

    return [row for row in rows if row.end in (end, None) or not is_paired(row)]
