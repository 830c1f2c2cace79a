"""Results and scenes with known contents, for reports to render."""

import math
from itertools import product

import numpy as np

from loadpath.model.elements import Mesh
from loadpath.model.results import CheckResult, Input, MemberResult, ModelInfo, Results, worst
from loadpath.model.scene import Scene
from samples.builder import global_id

_FACES = [(0, 1, 3), (0, 3, 2), (4, 6, 7), (4, 7, 5), (0, 4, 5), (0, 5, 1)]
_FACES += [(2, 3, 7), (2, 7, 6), (0, 2, 6), (0, 6, 4), (1, 5, 7), (1, 7, 3)]


def check(status, utilisation=None, check_id="column.shear", **more):
    message = {"fail": "The links are too light: use Ø10-150.", "unchecked": "Give its forces."}.get(status, "")
    fields = {"clause": "EN 1992-1-1 6.2.3", "message": message} | more
    return CheckResult(id=check_id, status=status, utilisation=utilisation, **fields)


def member(name, *checks, x=0.0, z=0.0, kind="column", element=None, inputs=None, **more):
    """A column of 400 x 400 x 3000 mm at `x` and `z` in m. `inputs` maps a key to its value and source."""
    element = global_id(element or name)
    fields = {
        "id": f"{kind}:{element}",
        "storey": f"{z / 3:02.0f}",
        "global_ids": (element,),
        "bounds_m": ((x - 0.2, -0.2, z), (x + 0.2, 0.2, z + 3)),
    }
    return MemberResult(
        kind=kind,
        name=name,
        status=worst(each.status for each in checks),
        utilisation=max((each.utilisation for each in checks if each.utilisation is not None), default=None),
        governing=checks[0].id if checks else "",
        checks=checks,
        inputs={key: Input(value=value, source=source) for key, (value, source) in (inputs or {}).items()},
        **fields | more,
    )


def results(*members, also=(), project="project", **more):
    """The elements of the members in `also` are in the model, but not checked."""
    model = ModelInfo(name="block.ifc", ifc_schema="IFC4", sha256="0" * 64, project_id=global_id(project))
    elements = {each.global_ids[0]: each.bounds_m for each in (*members, *also)}
    return Results(code="EC2", members=members, **{"models": (model,), "elements": elements} | more)


def box_mesh(low, high, turn_deg=0.0):
    cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
    corners = np.array(list(product(*zip(low, high, strict=True))), float)
    return Mesh(corners @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]), np.array(_FACES))


def scene_of(found):
    """Each element as its box."""
    meshes = tuple(box_mesh(*np.array(box) * 1000) for box in found.elements.values())
    return Scene(tuple(found.elements), meshes, (0.0, 0.0, 0.0))
