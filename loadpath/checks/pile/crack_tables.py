"""Crack control of a round pile without calculation, after Persyn (Ghent University, 2007), tables 4-9 to 4-11.

They rest on the crack width of ENV 1992-1-1 under sustained bending, with ribbed bars and no axial force.
"""

import math
from collections.abc import Iterator

import numpy as np

from loadpath import mechanics
from loadpath.checks.pile.cracking import WATERTIGHT, ring_within
from loadpath.checks.pile.elastic import MODULAR_RATIO, segment_area
from loadpath.checks.pile.tables import E_S, Row
from loadpath.mechanics import CrossSection, ElasticPlastic, Linear
from loadpath.model.base import Floats

STRESSES = (200.0, 250.0, 300.0, 350.0)
BETA = 0.1  # from the edge to the bars' centres, over D
_BETA_S = 1.7  # from the mean crack width to the characteristic one, in the thickest piles
_RATIOS = np.geomspace(0.001, 0.06, 200)  # of steel
_BARS = 48  # so many act as a ring
_D = 1000.0


def crack_control(f_ctm: float) -> Iterator[Row]:
    """Yields the thickest bar and the fewest bars that keep cracks to 0.25 mm, whatever the amount of steel."""
    for chi in (0.0, 0.1):
        sigma_sr, rho_r = _at_first_crack(f_ctm, chi)
        for sigma_s in STRESSES:
            cracked = (sigma_sr < sigma_s) & (rho_r > 0)
            eps_sm = sigma_s / E_S * (1 - 0.5 * (sigma_sr[cracked] / sigma_s) ** 2)
            s_rm = WATERTIGHT / (_BETA_S * eps_sm)
            phi = (s_rm - 50) * rho_r[cracked] / (0.25 * 0.8 * 0.5)
            if len(phi):
                bars = float((_RATIOS[cracked] / phi**2).max())
                yield {"chi": chi, "sigma_s_MPa": sigma_s, "phi_max_mm": float(phi.min()), "n_min_per_D2_mm2": bars}


def _at_first_crack(f_ctm: float, chi: float) -> tuple[Floats, Floats]:
    """For each ratio of steel: its stress under the cracking moment, and its ratio in the effective tension area."""
    r, r_s, e = _D / 2, (0.5 - BETA) * _D, chi * _D
    A_s = _RATIOS * math.pi * r**2
    I = math.pi * r**4 / 4 + (MODULAR_RATIO - 1) * A_s * r_s**2 / 2
    sections = [
        CrossSection(
            Linear(E_S / MODULAR_RATIO),
            radius=r,
            bars=mechanics.bar_ring(_BARS, r_s, area / _BARS, math.pi / 2, (e, 0.0)),
            steel=ElasticPlastic(math.inf),
            limit_circle=(e, 0.0, r_s),
        )
        for area in A_s
    ]
    state = mechanics.cracked(sections, 0.0, f_ctm * I / r, 0.0, MODULAR_RATIO)
    depths = (_D - state.x) / 3
    rho_r = [ring_within(area, r, r_s, e, h_c) / segment_area(r, h_c) for area, h_c in zip(A_s, depths, strict=True)]
    return -E_S * state.steel_strain, np.array(rho_r)
