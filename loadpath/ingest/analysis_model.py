"""The reactions and applied loads of an IfcStructuralAnalysisModel."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from loadpath.ingest.families import plain
from loadpath.ingest.geometry.meshes import ring_area
from loadpath.ingest.geometry.placements import X, Z, axes, moved, placements_of, unit
from loadpath.ingest.model_file import IfcFile
from loadpath.ingest.step.table import Entity
from loadpath.model.base import Floats
from loadpath.model.elements import ImportedAction, Nature

_PERMANENT = r"dead|permanent|self ?weight|eigen ?gewicht|rustend|blijvend|standig|finish|\b(dl|sdl|gk?)\b"
_IMPOSED = r"live|imposed|veranderlijk|opgelegd|nutzlast|verkehr|\b(ll|qk?)\b"
_ULTIMATE = r"\b(uls|ugt|gzt|elu|ultimate|str|fundament[ea]+le?)\d*\b"
_SERVICE = r"\b(sls|bgt|gzg|els|char\w*|kara?\w*)\d*\b"
_OTHER = r"freq|quasi|\bqp\b|wind|snow|sneeuw|schnee|seism|accident|temp"
_DEEPEST = 3  # of groups within groups
_NOTHING = np.zeros(3)
_LOADS = {
    "IfcStructuralLoadSingleForce": ("Force", 0),
    "IfcStructuralLoadLinearForce": ("LinearForce", 1),
    "IfcStructuralLoadPlanarForce": ("PlanarForce", 2),
}


@dataclass(frozen=True)
class _Case:
    name: str
    nature: Nature
    factor: float = 1.0


def read_actions(model: IfcFile, keys: Mapping[int, str]) -> list[ImportedAction]:
    """`keys` are those of the physical elements, by row."""
    activities = model.table.all("IfcStructuralActivity")
    if not activities:
        return []
    reader, actions, unread = _Reader(model, keys), [], 0
    for activity in activities:
        try:
            actions += reader.read(activity)
        except (AttributeError, TypeError, ValueError, LookupError, StopIteration):
            unread += 1
    if unread:
        model.warn(
            f"{unread} loads or reactions of its analysis model have no usable value or place, and are not used."
        )
    return actions


class _Reader:
    def __init__(self, model: IfcFile, keys: Mapping[int, str]) -> None:
        self._model, self._table = model, model.table
        self._items = model.one("IfcRelConnectsStructuralActivity", "RelatedStructuralActivity", "RelatingElement")
        self._members = model.many(
            "IfcRelConnectsStructuralMember", "RelatedStructuralConnection", "RelatingStructuralMember"
        )
        self._keys = dict(keys)
        for ends in (
            model.pairs("IfcRelAssignsToProduct", "RelatedObjects", "RelatingProduct"),
            model.pairs("IfcRelConnectsStructuralElement", "RelatedStructuralMember", "RelatingElement"),
        ):
            for a, b in np.column_stack(ends).tolist():
                self._keys |= {item: keys[row] for item, row in ((a, b), (b, a)) if row in keys and item not in keys}
        self._groups: dict[int, list[tuple[Entity, float]]] = {}
        self._factors: dict[int, list[float]] = {}
        for link in self._table.all("IfcRelAssignsToGroup"):
            if isinstance(group := link.RelatingGroup, Entity):
                factor = link.Factor if isinstance(link.Factor, float) else 1.0
                self._factors.setdefault(group.row, []).append(factor)
                for member in self._table.refs(np.array([link.row]), "IfcRelAssigns.RelatedObjects")[1].tolist():
                    self._groups.setdefault(member, []).append((group, factor))
        products = self._table.rows("IfcStructuralItem", "IfcStructuralActivity")
        self._frames = dict(zip(products.tolist(), placements_of(model, products), strict=True))

    def read(self, activity: Entity) -> list[ImportedAction]:
        item = self._table[self._items[activity.row]] if activity.row in self._items else activity
        load, is_reaction = activity.AppliedLoad, activity.is_a("IfcStructuralReaction")
        values = load.Values or (load, *(activity.SubsequentAppliedLoads or ()))
        is_internal = is_reaction and item.is_a("IfcStructuralMember")
        if is_internal or values[0].is_a("IfcStructuralLoadSingleDisplacement", "IfcStructuralLoadTemperature"):
            return []
        outline = self._outline(activity if activity.Representation else item)
        turn = self._local_axes(item, outline) if activity.GlobalOrLocal == "LOCAL_COORDS" else np.eye(3)
        actions = []
        for points, force, moment in self._resultants(activity, values, outline):
            if not np.isfinite([*points.ravel(), *force, *moment]).all():
                raise ValueError
            for case in self._cases(activity) or [_Case("", "other")]:
                actions.append(
                    ImportedAction(
                        "reaction" if is_reaction else "applied",
                        case.name,
                        case.nature,
                        tuple(map(tuple, points.tolist())),
                        tuple((case.factor * turn @ force).tolist()),
                        tuple((case.factor * turn @ moment).tolist()),
                        self._element(item),
                    )
                )
        return actions

    def _resultants(
        self, activity: Entity, values: tuple[Entity, ...], outline: Floats
    ) -> list[tuple[Floats, Floats, Floats]]:
        """The place, force and moment of each load. A line load that varies gives one for each stretch."""
        name, dimensions = next(kind for known, kind in _LOADS.items() if values[0].is_a(known))
        forces = np.array([self._vector(value, name, name.upper(), -dimensions) for value in values])
        is_projected = activity.ProjectedOrTrue == "PROJECTED_LENGTH"
        if dimensions == 2:
            area = ring_area(outline)
            return [(outline, forces.mean(axis=0) * (np.abs(area) if is_projected else np.linalg.norm(area)), _NOTHING)]
        along = self._stations(activity, len(values), outline)
        if dimensions == 0:
            moments = (self._vector(value, "Moment", "TORQUE", 1) for value in values)
            return list(zip(along[:, None], forces, moments, strict=True))
        if len(values) == 1:
            along, forces = outline, np.repeat(forces, len(outline), axis=0)
        chords = np.diff(along, axis=0)
        lengths = np.linalg.norm(np.cross(chords[:, None], np.eye(3)) if is_projected else chords[:, None], axis=2)
        totals = (forces[:-1] + forces[1:]) / 2 * lengths
        if not len(totals):
            raise ValueError
        return [(along[i : i + 2], total, _NOTHING) for i, total in enumerate(totals)]

    def _stations(self, activity: Entity, count: int, outline: Floats) -> Floats:
        """Where along an edge the values of a load apply."""
        if locations := activity.AppliedLoad.Locations:
            distances = np.array([location[0] for location in locations]) * self._model.units.mm
            return outline[0] + distances[:, None] * unit(outline[-1] - outline[0])
        if count == 1 and len(outline) > 1 and activity.AppliedLoad.is_a("IfcStructuralLoadSingleForce"):
            raise ValueError
        return np.linspace(outline[0], outline[-1], count)

    def _vector(self, load: Entity, name: str, quantity: str, power: int) -> Floats:
        """In N and mm. Where the file declares no such unit, it is made of its units of force and length."""
        units = self._model.units
        si = units.declared.get(quantity, units.si("FORCE") * units.si("LENGTH") ** power)
        return np.array([getattr(load, name + axis) or 0.0 for axis in "XYZ"], float) * si * 1000.0**power

    def _outline(self, product: Entity) -> Floats:
        """Its vertex, the ends of its edge, or the corners of its face."""
        frame = self._frames[product.row] if product.row in self._frames else np.full((4, 4), np.nan)
        if not product.Representation and product.ObjectPlacement and product.is_a("IfcStructuralPointConnection"):
            return frame[None, :3, 3]
        shape = product.Representation.Representations[0].Items[0]
        if shape.is_a("IfcFace"):
            bound = next((bound for bound in shape.Bounds if bound.is_a("IfcFaceOuterBound")), shape.Bounds[0]).Bound
            corners = bound.Polygon or [_edge_ends(edge)[0] for edge in bound.EdgeList]
        else:
            corners = _edge_ends(shape) if shape.is_a("IfcEdge") else [shape.VertexGeometry or shape]
        return moved(np.array([(*corner.Coordinates, 0.0)[:3] for corner in corners]) * self._model.units.mm, frame)

    def _local_axes(self, item: Entity, outline: Floats) -> Floats:
        frame = self._frames[item.row][:3, :3]
        if len(outline) == 1:
            system = item.ConditionCoordinateSystem
            return frame @ axes(self._model, np.array([system.row if system else -1]))[0, :3, :3]
        x = unit(outline[1] - outline[0])
        if len(outline) > 2:
            up = unit(ring_area(outline))
        else:
            up = frame @ item.Axis.DirectionRatios if item.Axis else Z if abs(x[2]) < 0.999 else X
        y = unit(np.cross(up, x))
        return np.column_stack([x, y, np.cross(x, y)])

    def _element(self, item: Entity) -> str:
        """A node belongs to the one element that meets there, or to the one column among several."""
        if item.row in self._keys:
            return self._keys[item.row]
        members = [member for member in self._members.get(item.row, ()) if member in self._keys]
        if len({self._keys[member] for member in members}) > 1:
            edges = ((member, self._outline(self._table[member])) for member in members)
            members = [member for member, ends in edges if len(ends) == 2 and abs(unit(ends[1] - ends[0])[2]) > 0.7]
        keys = {self._keys[member] for member in members}
        return keys.pop() if len(keys) == 1 else ""

    def _cases(self, member: Entity, depth: int = 0) -> list[_Case]:
        """The load cases that hold an action, directly or through groups; or the one that a reaction results from."""
        cases = []
        for group, factor in self._groups.get(member.row, ()) if depth < _DEEPEST else ():
            if group.is_a("IfcStructuralResultGroup"):
                cases.append(self._case(group.ResultForLoadGroup or group, 1.0))
            elif group.is_a("IfcStructuralLoadGroup") and not (depth and _is_combination(group)):
                own = self._case(group, factor * (group.Coefficient or 1.0))
                above = self._cases(group, depth + 1) if group.PredefinedType == "LOAD_GROUP" else []
                natures = [own.nature if case.nature == "other" else case.nature for case in above]
                cases += [
                    _Case(case.name, nature, case.factor * own.factor)
                    for case, nature in zip(above, natures, strict=True)
                ] or [own]
        return list(dict.fromkeys(cases))

    def _case(self, group: Entity, factor: float) -> _Case:
        return _Case(group.text("Name") or group.text("GlobalId"), self._nature(group), factor)

    def _nature(self, group: Entity) -> Nature:
        words = plain(" ".join(group.text(name) for name in ("Name", "Purpose", "ObjectType")))
        source, factors = group.text("ActionSource"), self._factors.get(group.row, [])
        if re.search(_ULTIMATE, words):
            return "uls"
        if re.search(_OTHER, words):
            return "other"
        if re.search(_SERVICE, words):
            return "characteristic"
        if _is_combination(group):
            return "uls" if max(factors, default=0) > 1.05 else "characteristic" if set(factors) == {1.0} else "other"
        if group.ActionType == "PERMANENT_G" or source in ("DEAD_LOAD_G", "COMPLETION_G1"):
            return "permanent"
        if source not in ("", "NOTDEFINED", "USERDEFINED"):
            return "imposed" if source == "LIVE_LOAD_Q" else "other"
        if group.ActionType == "VARIABLE_Q" or re.search(_IMPOSED, words):
            return "imposed"
        return "permanent" if re.search(_PERMANENT, words) else "other"


def _is_combination(group: Entity) -> bool:
    return group.text("PredefinedType").startswith("LOAD_COMBINATION")


def _edge_ends(edge: Entity) -> list[Entity]:
    ends = [getattr(edge.EdgeElement or edge, end).VertexGeometry for end in ("EdgeStart", "EdgeEnd")]
    return ends[::-1] if edge.Orientation is False else ends
