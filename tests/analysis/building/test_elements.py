"""Closed forms and patch tests for bars, wall cells and rigid arms."""

import numpy as np
import pytest

from loadpath.analysis.building import elements
from loadpath.analysis.building.assembly import Assembly
from loadpath.analysis.building.elements import ACROSS, ALONG, CORNER_S, CORNER_Z, SLOPE_UP, UP, CellStrain
from loadpath.analysis.building.freedoms import Freedoms
from loadpath.analysis.building.joints import NO_HINGES
from loadpath.model.analytical import FIXED, AnalyticalModel, Node, Tie, WallPanel

E, G = 30_000.0, 12_500.0


def panel(s_edges, z_edges, turn=0.0):
    return WallPanel(
        owner="W",
        origin=np.array([700.0, -300.0]),
        direction=np.array([np.cos(turn), np.sin(turn)]),
        s_edges=np.array(s_edges, float),
        z_edges=np.array(z_edges, float),
        solid=np.ones((len(s_edges) - 1, len(z_edges) - 1)),
        thickness=200.0,
        modulus=E,
        stages=np.zeros(len(z_edges) - 1, int),
    )


def tip_of(wall, push):
    """The mean motion of the head of a wall that is clamped at its foot, under an even push on that head."""
    count = len(wall.s_edges)
    foot = np.column_stack([wall.origin + np.outer(wall.s_edges, wall.direction), np.zeros(count)])
    springs = np.tile([1e14, 1e14, 1e14, 1e20, 0, 0], (count, 1))
    clamp = Tie(
        "soil", np.zeros(count, int), np.full(count, FIXED), foot, np.tile(np.eye(3), (count, 1, 1)), springs, NO_HINGES
    )
    assembly = Assembly(AnalyticalModel((wall,), (), (), (clamp,)))
    stiffness = (assembly.strains.T * assembly.springs.stiffness @ assembly.strains).toarray()
    shares = np.convolve(np.diff(wall.s_edges), [0.5, 0.5]) / np.ptp(wall.s_edges)
    mean = np.kron(shares, np.eye(6)) @ assembly.freedoms.motion(
        np.zeros(count, int), foot + np.array([0, 0, wall.z_edges[-1]])
    )
    return mean @ np.linalg.solve(stiffness, mean[:3].T @ push)


def test_a_raking_cantilever_deflects_as_a_timoshenko_beam():
    run = np.array([[900.0, -1200.0, 3600.0]])
    axes, length = elements.bar_axes(run, np.eye(2)[None]), np.linalg.norm(run, axis=1)
    EA, EI, GA, GJ = 4e9, np.array([9e13, 3e13]), 1.5e9, 2e13
    strains = elements.bar_strains(axes, length)[0][:, 6:]
    springs = elements.bar_stiffness(length, np.array([EA]), EI[None], np.array([GA]), np.array([GJ]))[0]
    flexibility = np.linalg.inv(strains.T * springs @ strains)
    assert axes[0] @ axes[0].T == pytest.approx(np.eye(3))
    expected = [*(3900**3 / (3 * EI) + 3900 / GA), 3900 / EA]
    assert np.diag(axes[0] @ flexibility[:3, :3] @ axes[0].T) == pytest.approx(expected)
    assert axes[0, 2] @ flexibility[3:, 3:] @ axes[0, 2] == pytest.approx(3900 / GJ)


def test_a_rigid_motion_strains_no_bar():
    rng = np.random.default_rng(1)
    ends = rng.uniform(-3e3, 3e3, (2, 3)) + np.array([[0, 0, 0], [0, 0, 7e3]])
    run = np.diff(ends, axis=0)
    strains = elements.bar_strains(elements.bar_axes(run, np.eye(2)[None]), np.linalg.norm(run, axis=1))[0]
    assert strains @ elements.rigid_arms(ends).reshape(12, 6) == pytest.approx(np.zeros((6, 6)), abs=1e-9)


def test_a_cell_takes_any_even_strain_and_curvature_exactly():
    width, height = 700.0, 1300.0
    s, z = CORNER_S * width, CORNER_Z * height
    moved = np.zeros((4, 5))
    moved[:, ALONG], moved[:, UP] = 1e-4 * s + 2e-4 * z, 3e-4 * s - 5e-4 * z
    moved[:, ACROSS], moved[:, SLOPE_UP] = 1e-6 * z**2 / 2, 1e-6 * z
    strains = np.tensordot(elements.cell_strains(np.array([width]), np.array([height]))[0], moved)
    expected = np.zeros(elements.CELL_STRAINS)
    expected[:3], expected[CellStrain.EDGE_BEND + 2 : CellStrain.EDGE_SHEAR] = [1e-4, -5e-4, 5e-4], 1e-6 * height
    assert strains == pytest.approx(expected, abs=1e-15)


def test_an_uneven_patch_of_cells_shortens_and_bends_as_the_closed_forms():
    wall = panel([0, 400, 1500, 2000], [0, 700, 2300, 3000])
    assert tip_of(wall, [0, 0, -1e6])[2] == pytest.approx(-1e6 * 3000 / (E * 2000 * 200), rel=1e-5)
    EI, GA = E * 2000 * 200**3 / 12, G * 2000 * 200 / 1.2
    assert tip_of(wall, [0, 1e3, 0])[1] == pytest.approx(1e3 * (3000**3 / (3 * EI) + 3000 / GA), rel=1e-4)


def test_a_slender_wall_sways_in_its_plane_as_a_beam():
    wall = panel([0, 1000, 2000], np.linspace(0, 16_000, 17))
    EI, GA = E * 200 * 2000**3 / 12, G * 2000 * 200 / 1.2
    assert tip_of(wall, [1e4, 0, 0])[0] == pytest.approx(1e4 * (16_000**3 / (3 * EI) + 16_000 / GA), rel=0.01)


def test_every_point_of_a_wall_follows_a_rigid_motion():
    rng, wall = np.random.default_rng(2), panel([0, 900, 2500], [0, 1000, 3000], turn=0.6)
    freedoms = Freedoms([wall, Node("N", np.zeros(3), 0)])
    s, z = (each.ravel() for each in np.meshgrid(wall.s_edges, wall.z_edges, indexing="ij"))
    nodes = np.column_stack([wall.origin + np.outer(s, wall.direction), z])
    motion = rng.normal(size=6) * [1, 1, 1, 1e-3, 1e-3, 1e-3]
    at_nodes = freedoms.motion(np.zeros(len(nodes), int), nodes).toarray()
    fitted = np.linalg.lstsq(at_nodes, (elements.rigid_arms(nodes) @ motion).ravel())[0]
    anywhere = rng.uniform(-2e3, 4e3, (20, 3))
    moved = freedoms.motion(np.zeros(20, int), anywhere) @ fitted
    assert moved == pytest.approx((elements.rigid_arms(anywhere) @ motion).ravel(), abs=1e-8)
