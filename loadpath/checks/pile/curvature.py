"""Moment-curvature of a pile with mean strengths, its steel centred, and tension stiffening."""

import math
from dataclasses import dataclass, replace

import numpy as np

from loadpath import mechanics
from loadpath.checks.pile.elastic import uncracked
from loadpath.checks.pile.section import placements
from loadpath.mechanics import ElasticPlastic, Sargin
from loadpath.model.base import Floats
from loadpath.model.materials import Concrete
from loadpath.model.members.pile import Shaft
from loadpath.model.profiles import E_PROFILE


@dataclass(frozen=True)
class MeanConcrete:
    f_cm: float
    E_cm: float
    f_ct: float
    eps_c1: float
    eps_cu1: float = 3.5e-3

    @classmethod
    def of(cls, grade: Concrete) -> "MeanConcrete":
        """EN 1992-1-1 table 3.1."""
        eps_cu1 = 3.5 if grade.f_ck <= 50 else 2.8 + 27 * (max(98 - grade.f_cm, 0) / 100) ** 4
        return cls(grade.f_cm, grade.E_cm, grade.f_ctm, min(0.7 * grade.f_cm**0.31, 2.8) / 1e3, eps_cu1 / 1e3)


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """Three curvatures for each moment, up to the greatest moment."""

    M: Floats
    uncracked: Floats
    cracked: Floats
    mean: Floats
    I_1: float
    I_2: float
    M_r: float
    M_y: float | None  # None where the concrete fails first

    @property
    def M_u(self) -> float:
        return float(self.M[-1])


def moment_curvature(shaft: Shaft, concrete: MeanConcrete, N: float = 0.0) -> MomentCurvature | None:
    """EN 1992-1-1 (7.18) and (7.19), for a single short load. None if the section cannot carry `N`."""
    steel = ElasticPlastic(shaft.cage.f_yk if shaft.cage else shaft.steel.f_yk, shaft.steel.E_s)
    profile_steel = ElasticPlastic(shaft.profile.f_y if shaft.profile else 1.0, E_PROFILE)
    law = Sargin(concrete.f_cm, concrete.E_cm, concrete.eps_c1, concrete.eps_cu1)
    section = replace(placements(shaft).sections[0], concrete=law, steel=steel, profile_steel=profile_steel)
    states = mechanics.moment_curvature(section, N, points=120)
    if np.isnan(states.M[1]):
        return None
    rising = slice(int(np.nanargmax(states.M)) + 1)
    M, cracked, stretch = states.M[rising], states.curvature[rising], -states.steel_strain[rising]

    modular_ratio = shaft.steel.E_s / concrete.E_cm
    whole, split = uncracked(shaft, modular_ratio), mechanics.cracked(section, 0.0, 1e7, 0.0, modular_ratio)
    I_1, I_2 = float(whole.I[0]), float(split.M[0] / split.curvature[0]) / concrete.E_cm
    M_r = max((concrete.f_ct + N / whole.A[0]) * I_1 / (whole.centroid[0] - whole.bottom[0]), 0.0)
    lowest = profile_steel if shaft.profile else steel
    eps_y = float(lowest.f_y / lowest.E)
    sigma_s, sigma_sr = np.clip(stretch, 1e-12, eps_y), np.clip(np.interp(M_r, M, stretch), 0.0, eps_y)
    zeta = np.where(M_r < M, (1 - (sigma_sr / sigma_s) ** 2).clip(0), 0.0)
    whole_curvature = M / (concrete.E_cm * I_1)
    M_y = float(np.interp(eps_y, stretch, M, right=math.nan))
    mean = (1 - zeta) * whole_curvature + zeta * cracked
    return MomentCurvature(M, whole_curvature, cracked, mean, I_1, I_2, float(M_r), None if math.isnan(M_y) else M_y)
