"""The calculation in reverse: what given dowels carry, and what the column must bring for them to hold."""

import math
from dataclasses import replace

from loadpath.checks.bearing.joint import Joint, solved
from loadpath.checks.codes.ec2.column_detailing import GREATEST_LAP_RATIO
from loadpath.checks.remedies import least_that_holds

_PRECISION = 0.002  # of the concrete's own resistance


def N_Rd(joint: Joint) -> float:
    """The greatest force for which the concrete, the dowels and their lengths all hold."""
    plain = joint.areas.governing.F_Rdu
    if not joint.dowels or joint.misfit:
        return plain

    def fails(more: float) -> bool:
        trial = replace(joint, bearing=joint.bearing.model_copy(update={"N": plain + more}))
        return trial.A_s < trial.A_s_required or not solved([trial])[0].holds

    most, step = joint.A_s * joint.f_yd, _PRECISION * plain
    return plain + (least_that_holds(0, most + step, step, fails) or most + step) - step


def column_steel_required(joint: Joint) -> float | None:
    """The bars that the column needs for the slab to be thick enough; None if it is, or if no permitted steel does it.

    More bars in the column take more of the dowels' force by lapping, and leave less to hand over by bond.
    """
    bearing, slab = joint.bearing, joint.bearing.slab
    if slab is None or not joint.carries:
        return None
    too_long = [
        (each.handed_over / each.force, each.hand_over) for each in joint.lengths if each.hand_over > slab.thickness
    ]
    if not too_long:
        return None
    growth = max((1 - handed * slab.thickness / length) / (1 - handed) for handed, length in too_long)
    in_bars = growth * (bearing.N - joint.column_concrete_force)
    rho = in_bars / (bearing.N - in_bars) / joint.n(bearing.column_concrete)  # from N = Nc (1 + n rho)
    return math.ceil(rho * bearing.column.area) if rho <= GREATEST_LAP_RATIO else None
