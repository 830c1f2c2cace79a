"""Seeded random sections, built for our solver and for structuralcodes."""

import numpy as np
import shapely
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic as PeerSteel
from structuralcodes.materials.constitutive_laws import ParabolaRectangle as PeerConcrete
from structuralcodes.sections import BeamSection

from loadpath.mechanics import CrossSection, ElasticPlastic, bar_ring, parabola_rectangle, rectangle

SHAPES = ("rectangle", "circle", "ell", "box")


def random_section(rng, shape, grades=(20, 30, 45, 50)):
    """On the gross area, since the peer leaves the concrete at the bars in place."""
    h, b, f_ck = rng.uniform(350, 900), rng.uniform(300, 600), rng.choice(grades)
    area, holes, radius = rng.uniform(110, 500), (), 0.0
    outline = rectangle(h, b)
    points = [(u * (h / 2 - 50), v * (b / 2 - 50)) for u in (-1, 0, 1) for v in (-1, 0, 1) if u or v]
    if shape == "circle":
        outline, radius = (), h / 2
        points = bar_ring(rng.integers(6, 13), radius - 50, area, rng.uniform(0, 1))[:, :2]
    elif shape == "box":
        holes = [rectangle(h - 200, b - 200)]
    elif shape == "ell":
        ell = shapely.Polygon([(0, 0), (h, 0), (h, 200), (200, 200), (200, b), (0, b)])
        centre = np.array(ell.centroid.coords[0])
        outline = np.array(ell.exterior.coords[:-1]) - centre
        points = np.array(ell.buffer(-50, join_style="mitre").exterior.coords[:-1]) - centre
    return CrossSection(
        parabola_rectangle(f_ck / 1.5, f_ck),
        outline,
        holes,
        radius,
        bars=[(u, v, area) for u, v in points],
        steel=ElasticPlastic(rng.uniform(350, 435)),
        net=False,
        eps_su=rng.choice([0.01, 0.0675]),
    )


def peer_calculator(section, integrator="marin", **options):
    law = section.concrete
    concrete = GenericMaterial(2400, PeerConcrete(law.f, -law.eps_c, -law.eps_cu, law.n))
    steel = GenericMaterial(7850, PeerSteel(section.steel.E, section.steel.f_y, eps_su=section.eps_su))
    if section.radius:
        polygon = shapely.Point(0, 0).buffer(section.radius * 1.0008, quad_segs=16)  # of equal area
    else:
        polygon = shapely.Polygon(section.outline, section.holes)
    geometry = SurfaceGeometry(polygon, concrete, concrete=True)
    for u, v, area in section.bars:
        geometry = add_reinforcement(geometry, (u, v), np.sqrt(4 * area / np.pi), steel)
    return BeamSection(geometry, integrator=integrator, **options).section_calculator


def peer_moments(calculator, N, angle):
    """M_u and M_v. The peer measures its angle to the neutral axis, and takes tension as positive."""
    result = calculator.calculate_bending_strength(theta=angle - np.pi / 2, n=-N, tol=1.0)
    return result.m_z, -result.m_y
