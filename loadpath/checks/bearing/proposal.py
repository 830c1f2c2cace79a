"""A bearing's sized dowels and links as the keys of its column."""

import math
from typing import Any

from loadpath.checks.bearing.anchorage import length_in_tension
from loadpath.checks.bearing.joint import Joint, joint_of
from loadpath.checks.bearing.layouts import candidates
from loadpath.checks.bearing.splitting import splitting_keys
from loadpath.checks.codes.ec2 import anchorage
from loadpath.checks.proposals import proposal_check
from loadpath.model.members.bearing import DowelSet
from loadpath.model.results import CheckResult, Value

_STEP = 50.0


def proposal(joint: Joint) -> list[CheckResult]:
    """The advice that gives the keys; none if nothing was sized."""
    keys: dict[str, Value] = {}
    if joint.sized and (dowels := _for_uplift(joint) if joint.bearing.uplift else dowel_set(joint)):
        keys |= dowel_keys(dowels)
    keys |= splitting_keys(joint)
    return [proposal_check("bearing", keys)] if keys else []


def dowel_set(joint: Joint) -> DowelSet | None:
    """Its dowels, long enough to be fully anchored in the wall's node too."""
    if not joint.dowels:
        return None
    bearing, first = joint.bearing, joint.dowels[0]
    phi_n = anchorage.phi_n(first.diameter, first.count)
    in_node = anchorage.l_b_rqd(phi_n, joint.f_yd, joint.f_bd(bearing.wall_concrete, phi_n))
    lengths = [2 * in_node + (bearing.slab.thickness if bearing.slab else 0.0)]
    lengths += [joint.total_length] if joint.needs_dowels else []
    lengths += [length_in_tension(joint)] if bearing.uplift else []
    count, length = sum(dowel.count for dowel in joint.dowels), _STEP * math.ceil(max(lengths) / _STEP)
    return DowelSet(count=count, diameter=first.diameter, per_bundle=first.count, length=length)


def dowel_keys(dowels: DowelSet) -> dict[str, Any]:
    """The settings that give these dowels."""
    keys: dict[str, Value] = {"dowels": f"{dowels.count}Ø{dowels.diameter:g}", "dowel_length_mm": dowels.length}
    return keys | {"dowels_per_bundle": dowels.per_bundle}


def _for_uplift(joint: Joint) -> DowelSet | None:
    """The dowels of the compression if they hold the tension too; else the lightest that do both."""
    needed = joint.bearing.uplift / joint.f_yd
    if joint.A_s >= needed:
        return dowel_set(joint)
    for dowels in candidates(joint.areas, joint.bearing.cover, max(needed, joint.A_s)):
        count, first = sum(dowel.count for dowel in dowels), dowels[0]
        stated = DowelSet(count=count, diameter=first.diameter, per_bundle=first.count)
        if (trial := joint_of(joint.bearing.model_copy(update={"dowels": stated}), joint.code)).holds:
            return dowel_set(trial)
    return None
