"""Compares what the ground takes with the loads, for every load case."""

import numpy as np

from loadpath.analysis.building.solution import Solution
from loadpath.model.analytical import FIXED, Node
from loadpath.model.base import Floats
from loadpath.model.cases import GRAVITY

TOLERANCE = 1e-3


def imbalance(solution: Solution) -> Floats:
    """(cases,) the greatest error in a force or a moment, over the load. A moment's arm is the building's size."""
    assembly, count = solution.assembly, len(solution.cases)
    bodies, grounded = assembly.model.bodies, assembly.lower == FIXED
    centre = (assembly.points.min(axis=0) + assembly.points.max(axis=0)) / 2
    size = max(float(np.ptp(assembly.points, axis=0).max()), 1e3)

    def about_centre(points: Floats, forces: Floats) -> Floats:
        moments = forces[:, 3:] + np.cross((points - centre)[:, :, None], forces[:, :3], axis=1)
        return np.vstack([forces[:, :3].sum(axis=0), moments.sum(axis=0) / size])

    applied = np.zeros((6, count))
    force, by_x, by_y = solution.resultant
    applied[2:5, : len(GRAVITY)] = -force, -(by_y - centre[1] * force) / size, (by_x - centre[0] * force) / size
    lateral = slice(len(GRAVITY), len(GRAVITY) + len(solution.lateral.cases))
    for name, pushes in solution.pushes.items():
        node = bodies[solution.floors.placed[name].diaphragm.node]
        assert isinstance(node, Node)
        forces = np.zeros((1, 6, pushes.shape[1]))
        forces[0, [0, 1, 5]] = pushes
        if name in solution.overturning:
            along_x, along_y = solution.overturning[name]
            forces[0, 3:5] = -along_y, along_x
        applied[:, lateral] += about_centre(node.point[None], forces)
    taken = about_centre(assembly.points[grounded], solution.forces.ties[grounded] @ solution.mixing[:, 0])
    scale = np.abs(applied).max(axis=0)
    scale[lateral.stop :] = scale[: len(GRAVITY)].max()  # a later state moves load, and adds none
    return np.abs(taken - applied).max(axis=0) / np.maximum(scale, 1e3)
