"""Packs the load path and the wireframe for the viewer, about its own origin."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from loadpath.model.base import Floats, Ints
from loadpath.model.results import MemberResult
from loadpath.model.scene import Scene
from loadpath.model.scene_analysis import Contour, ScenePart, Wireframe
from loadpath.reports.html.packing import as_json, with_arrays

_STEPS = 2000  # results are packed as whole numbers up to this, which is finer than any colour
_ABSENT = -32768


def packed_load_path(scene: Scene, members: Sequence[MemberResult], centre: Floats) -> bytes:
    path = scene.analysis.load_path
    x, y, z = centre.tolist()

    def in_plan(points: Sequence[Sequence[float]]) -> list[list[int]]:
        return [[round(point[0] - x), round(point[1] - y)] for point in points]

    def part_entry(part: ScenePart) -> dict[str, Any]:
        return {
            "id": part.id,
            "name": part.name,
            "role": part.role,
            "transfer": part.is_transfer_wall,
            "storey": part.storey,
            "material": part.material,
            "ids": list(dict.fromkeys(scene.global_ids[solid] for solid in part.solids)),
            "bottom": round(part.bottom - z),
            "top": round(part.top - z),
            "centre": in_plan([part.centre])[0],
            "outline": list(map(in_plan, part.outline)),
            "floor": part.floor,
            "span": part.span,
            "G": part.permanent_kN,
            "Q": part.imposed_kN,
        }

    supports = [
        {
            "upper": support.upper,
            "lower": support.lower,
            "at": [*in_plan([support.at])[0], round(support.at[2] - z)],
            "G": support.permanent_kN,
            "Q": support.imposed_kN,
            "touches": support.touches,
            "hinged": support.is_hinged,
            "remark": support.remark,
        }
        for support in path.supports
    ]
    return as_json(
        {
            "parts": list(map(part_entry, path.parts)),
            "supports": supports,
            "holds": [(np.array(point) - centre).round().tolist() for point in path.holds],
            "partsOfRow": [path.parts_of_member.get(member.id, ()) for member in members],
            "levels": [level.model_dump() for level in path.levels],
            "grid": [{"name": line.name, "points": in_plan(line.points)} for line in path.grid],
            "contours": list(map(_about, scene.analysis.wireframe.contours)),
        }
    )


def packed_wireframe(frame: Wireframe, centre: Floats) -> bytes:
    arrays = {
        "nodes": (frame.nodes - centre).round().astype("<f4"),
        "partOfNode": frame.part_of_node.astype("<u4"),
        "bars": frame.bars.astype("<u4"),
        "triangles": frame.triangles.astype("<u4"),
        "rims": _rims(frame.triangles, len(frame.nodes)).astype("<u4"),
    }
    for number, contour in enumerate(frame.contours):
        step = np.nanmax(abs(contour.values)) / _STEPS
        arrays[f"values{number}"] = np.nan_to_num(contour.values / step, nan=_ABSENT).round().astype("<i2")
        if contour.displacement is not None:
            arrays[f"displacement{number}"] = (contour.displacement / step).round().astype("<i2")
    return with_arrays({"absent": _ABSENT}, arrays)


def _about(contour: Contour) -> dict[str, Any]:
    low, high = float(np.nanmin(contour.values)), float(np.nanmax(contour.values))
    return {
        "name": contour.name,
        "unit": contour.unit,
        "low": low,
        "high": high,
        "step": max(-low, high) / _STEPS,
        "moves": contour.displacement is not None,
    }


def _rims(triangles: Ints, nodes: int) -> Ints:
    """(n, 2): the edges that belong to one triangle only."""
    start, end = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    keys, counts = np.unique(np.minimum(start, end) * nodes + np.maximum(start, end), return_counts=True)
    return np.column_stack(np.divmod(keys[counts == 1], max(nodes, 1)))
