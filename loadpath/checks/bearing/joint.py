"""A bearing with one set of dowels: how they share its load, and the lengths that they need."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadpath import mechanics
from loadpath.checks.bearing import formulas, layouts
from loadpath.checks.bearing.areas import Areas, areas_of
from loadpath.checks.codes.ec2 import anchorage, column_detailing
from loadpath.checks.codes.ec2.strut_and_tie import sigma_Rd_node
from loadpath.checks.trail import ratio
from loadpath.mechanics.arrays import take
from loadpath.model.cage import bar_positions
from loadpath.model.code import DesignCode
from loadpath.model.materials import Concrete, bar_area
from loadpath.model.members.bearing import Bearing, Dowel, DowelSet

_CRUSHED_BAR = 400.0  # MPa: the stress of a bar in concrete that crushes
_DIRECTIONS = np.pi / 2 * np.arange(4)


class Lengths(NamedTuple):
    """What one bundle needs, with the stresses that it is anchored for."""

    dowel: Dowel
    force: float
    handed_over: float
    phi_n: float
    f_bd_hand_over: float
    hand_over: float
    f_bd_wall: float
    in_wall: float
    distance: float
    lap: float


@dataclass(frozen=True)
class Joint:
    bearing: Bearing
    code: DesignCode
    areas: Areas
    dowels: tuple[Dowel, ...]
    sized: bool
    M_Ed: float = 0.0  # these three come from `solved`
    M_Rd: float = math.inf
    forces: tuple[tuple[float, ...], ...] = ()  # in each bundle, for each direction of the eccentricity

    @property
    def needs_dowels(self) -> bool:
        return self.areas.governing.F_Rdu < self.bearing.N

    @cached_property
    def A_s(self) -> float:
        return layouts.area_of(self.dowels)

    @property
    def f_yd(self) -> float:
        return self.code.f_yd(self.bearing.steel)

    def n(self, concrete: Concrete) -> float:
        return self.bearing.steel.E_s / concrete.E_cm

    def f_bd(self, concrete: Concrete, phi_n: float) -> float:
        return anchorage.f_bd(concrete, self.code, phi_n, ribbed=self.bearing.steel.ribbed)

    @cached_property
    def A_s_required(self) -> float:
        """For concentric load; the most that any layer needs."""
        N, A_c0 = self.bearing.N, self.areas.loaded.area
        return max(
            formulas.A_s_concentric(N, layer.F_Rdu, A_c0, self.n(layer.concrete), self.f_yd)
            for layer in self.areas.layers
        )

    @cached_property
    def A_s_in_node(self) -> float:
        """About what the wall's own node needs through this area, where it anchors a tie: 6.5.4(4)."""
        bearing = self.bearing
        held = sigma_Rd_node("CCT", bearing.wall_concrete, self.code) * self.areas.loaded.area
        return (bearing.N - held) / min(self.f_yd, _CRUSHED_BAR)

    @cached_property
    def misfit(self) -> str:
        return layouts.misfit(self.dowels, self.areas)

    @property
    def carries(self) -> bool:
        return not self.needs_dowels or (self.A_s >= self.A_s_required and self.M_Ed <= self.M_Rd and not self.misfit)

    @property
    def holds(self) -> bool:
        return not self.needs_dowels or (self.carries and self.anchorage_utilisation <= 1)

    @property
    def column_steel(self) -> float:
        bearing = self.bearing
        if bearing.column_cage:
            return bearing.column_cage.area
        return column_detailing.A_smin(bearing.N, self.f_yd, bearing.column.area)

    @property
    def column_concrete_force(self) -> float:
        bearing = self.bearing
        return formulas.N_c(bearing.N, self.n(bearing.column_concrete), self.column_steel / bearing.column.area)

    @cached_property
    def lengths(self) -> list[Lengths]:
        bearing = self.bearing
        in_bars, forces = bearing.N - self.column_concrete_force, np.array(self.forces)
        totals, found = forces.sum(axis=1), []
        for number, (dowel, distance) in enumerate(zip(self.dowels, self._lap_distances(), strict=True)):
            worst = int(forces[:, number].argmax())
            force, area = max(float(forces[worst, number]), 0.0), dowel.count * bar_area(dowel.diameter)
            handed, phi_n = (
                formulas.hand_over(force, float(totals[worst]), in_bars),
                anchorage.phi_n(dowel.diameter, dowel.count),
            )
            in_joint, in_wall, in_column = (
                self.f_bd(concrete, phi_n)
                for concrete in (
                    (bearing.slab.concrete if bearing.slab else bearing.column_concrete),
                    bearing.wall_concrete,
                    bearing.column_concrete,
                )
            )
            hand_over = anchorage.l_b_rqd(phi_n, handed / area, in_joint)
            anchor = anchorage.l_bd(anchorage.l_b_rqd(phi_n, force / area, in_wall), phi_n, compression=True)
            lap = anchorage.l_0(anchorage.l_b_rqd(phi_n, (force - handed) / area, in_column), phi_n) + distance
            found.append(Lengths(dowel, force, handed, phi_n, in_joint, hand_over, in_wall, anchor, distance, lap))
        return found

    def shortfalls(self, lengths: Lengths) -> dict[str, tuple[float, float]]:
        """The length that a bundle needs and the length that it has, by place."""
        bearing, dowel = self.bearing, lengths.dowel
        found = {
            "wall": (lengths.in_wall, bearing.wall_height - bearing.cover if dowel.in_wall is None else dowel.in_wall)
        }
        below = bearing.column_length if dowel.in_column is None else dowel.in_column
        found["column"] = (lengths.lap + (0.0 if bearing.slab else lengths.hand_over), below)
        if bearing.slab:
            found["slab"] = (lengths.hand_over, bearing.slab.thickness)
        if isinstance(bearing.dowels, DowelSet) and bearing.dowels.length and not self.sized:
            found["whole"] = (self.total_length, bearing.dowels.length)
        return found

    @cached_property
    def total_length(self) -> float:
        slab = self.bearing.slab
        between = slab.thickness if slab else max(each.hand_over for each in self.lengths)
        return max(each.in_wall for each in self.lengths) + between + max(each.lap for each in self.lengths)

    @cached_property
    def anchorage_utilisation(self) -> float:
        return max(ratio(*pair) for lengths in self.lengths for pair in self.shortfalls(lengths).values())

    def cross_section(self) -> mechanics.CrossSection:
        """The loaded area, with the strength that confinement gives it."""
        layer, section, (u, v) = self.areas.governing, self.areas.section, self.areas.centre
        return mechanics.CrossSection(
            mechanics.parabola_rectangle(layer.F_Rdu / self.areas.loaded.area, layer.concrete.f_ck),
            outline=section.outline,
            holes=section.holes,
            bars=[(dowel.u - u, dowel.v - v, dowel.count * bar_area(dowel.diameter)) for dowel in self.dowels],
            steel=mechanics.ElasticPlastic(self.f_yd, self.bearing.steel.E_s),
        )

    def _lap_distances(self) -> list[float]:
        """For each bundle, how far away the column's bars are that have it as their nearest, 8.7.2(3)."""
        bearing = self.bearing
        if bearing.column_cage:
            bars = np.array(bearing.column_cage.bars)[:, :2]
        else:
            bars = bar_positions(bearing.column, max(len(bearing.column.outline), 4), bearing.cover + 14)
        dowels = np.array([(dowel.u, dowel.v) for dowel in self.dowels])
        apart = np.linalg.norm(bars[:, None] - dowels, axis=2)
        is_nearest = apart <= apart.min(axis=1, keepdims=True) + 1
        nearest_bar = apart.min(axis=0) if len(bars) else 0.0
        return np.maximum(np.where(is_nearest, apart, 0).max(axis=0, initial=0), nearest_bar).tolist()


def joint_of(bearing: Bearing, code: DesignCode) -> Joint:
    """With the dowels that it has. Otherwise with the lightest that hold, or the nearest to holding."""
    areas = areas_of(bearing, code)
    if bearing.dowels is not None:
        given = bearing.dowels
        dowels = layouts.placed(given, areas, bearing.cover) if isinstance(given, DowelSet) else given
        joint = Joint(bearing, code, areas, dowels, sized=False)
        return solved([joint])[0] if joint.needs_dowels and dowels else joint
    bare = Joint(bearing, code, areas, (), sized=True)
    options = layouts.candidates(areas, bearing.cover, bare.A_s_required) if bare.needs_dowels else []
    if not options:
        return bare
    joints = solved([replace(bare, dowels=dowels) for dowels in options])
    carrying = [joint for joint in joints if joint.carries]
    # The same bars cross the wall's node, so those that are enough for it come first.
    preferred = sorted(carrying, key=lambda joint: joint.A_s < bare.A_s_in_node)
    holding = next((joint for joint in preferred if joint.holds), None)
    strongest = max(joints, key=lambda joint: round(joint.M_Rd / joint.M_Ed, 6))
    return holding or min(carrying, key=lambda joint: round(joint.anchorage_utilisation, 6), default=strongest)


def solved(joints: Sequence[Joint]) -> list[Joint]:
    """Layouts for one bearing, as sections with the load a tenth of a side off centre in four directions in turn."""
    sections = [joint.cross_section() for joint in joints]
    batch = take(mechanics.Sections.of(sections), np.repeat(np.arange(len(joints)), 4))
    angle, sides = joints[0].areas.principal_sides()
    N, directions = joints[0].bearing.N, np.tile(angle + _DIRECTIONS, len(joints))
    M = N * formulas.LEAST_ECCENTRICITY * np.tile(sides, 2 * len(joints))
    M_Rd = np.nan_to_num(mechanics.resistance(batch, N, directions))
    state = mechanics.under_forces(batch, N, M, directions)
    u, v, area = batch.bars
    forces = np.nan_to_num(batch.steel.stress(state.strain_at(u, v)), nan=np.max(batch.steel.f_y)) * area
    found = []
    for number, joint in enumerate(joints):
        rows = slice(4 * number, 4 * number + 4)
        worst = rows.start + int(np.argmin(np.round(M_Rd[rows] / M[rows], 6)))
        own = tuple(map(tuple, forces[: len(joint.dowels), rows].T.tolist()))
        found.append(replace(joint, M_Ed=float(M[worst]), M_Rd=float(M_Rd[worst]), forces=own))
    return found
