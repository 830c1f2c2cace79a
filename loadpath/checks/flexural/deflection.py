"""Deflection, EN 1992-1-1 7.4: span over depth, and where that does not settle it, a calculated sag."""

from typing import NamedTuple

from loadpath.checks.codes.ec2 import deflection
from loadpath.checks.flexural.section import Ageing
from loadpath.checks.trail import Trail, ratio
from loadpath.model.code import DesignCode
from loadpath.model.members.spanning import Spanning, System

CLAUSE = "EN 1992-1-1 7.4"
HOPELESS = 4.0  # a utilisation that no permitted steel brings down to 1
SHORT_TERM = Ageing(0.0, 0.0)


class Proportions(NamedTuple):
    """Of the section at midspan, or at the root of a cantilever. Areas are ratios of b d."""

    span: float
    d: float
    system: System
    rho_req: float
    rho_prov: float
    rho_2: float = 0.0
    flange_factor: float = 1.0


class Sag(NamedTuple):
    """mm, relative to the supports."""

    final: float  # under the quasi-permanent load, with creep and shrinkage
    initial: float  # short-term, under the permanent load
    passing: float  # short-term: what the frequent load adds to the quasi-permanent one


def span_over_depth(trail: Trail, member: Spanning, of: Proportions) -> float:
    """The utilisation of the limit of 7.4.2."""
    K, f_ck = deflection.K[of.system], member.concrete.f_ck
    trail.note(system=of.system, span_mm=of.span, d_mm=of.d, rho_req=of.rho_req)
    basic = deflection.basic_ratio(f_ck, of.rho_req, of.rho_2)
    steel = deflection.steel_factor(member.steel.f_yk, of.rho_req, of.rho_prov)
    long_span = deflection.long_span_factor(of.span, of.system) if member.brittle_partitions else 1.0
    limit = K * min(basic * steel * of.flange_factor, deflection.GREATEST_BASIC) * long_span
    operands = {"K": K, "basic": basic, "steel": steel, "flange": of.flange_factor, "long": long_span}
    trail.step("l_d_limit", limit, "K * min(basic * steel * flange, 40) * long", "(7.16), (7.17)", **operands)
    return ratio(trail.step("l_d", of.span / of.d, "l / d", "7.4.2", l=of.span, d=of.d), limit)


def within_limits(
    trail: Trail, member: Spanning, sag: Sag, span: float, system: System, code: DesignCode
) -> tuple[float, str]:
    """The greatest utilisation of the limits on a calculated sag, and that limit in words."""
    trail.recalls("shrinkage")
    trail.uses(code, "added_deflection", "cantilever_spans")
    length = span * (code.cantilever_spans if system == "cantilever" else 1.0)
    trail.step("deflection_mm", sag.final)
    limit = trail.step("limit_mm", length / deflection.SAG, "l / 250", "7.4.1(4)", l=length)
    found = [(sag.final / limit, f"sags {sag.final:.0f} mm in the long term, and {limit:.0f} mm is allowed")]
    if member.brittle_partitions:
        trail.recalls("partition_deflection")
        later = trail.step("after_partitions_mm", sag.final - sag.initial, "w - w0", w=sag.final, w0=sag.initial)
        limit = length / deflection.SAG_AFTER_PARTITIONS
        found.append((later / limit, f"sags {later:.0f} mm under its partitions, and {limit:.0f} mm is allowed"))
    if code.added_deflection:
        added, limit = sag.final + sag.passing - sag.initial, code.added_deflection * length
        trail.step("added_mm", added, "w + w1 - w0", w=sag.final, w1=sag.passing, w0=sag.initial)
        found.append(
            (added / limit, f"sags {added:.0f} mm more after its permanent load, and {limit:.0f} mm is allowed")
        )
    utilisation, words = max(found)
    return max(utilisation, 0.0), words
