"""The reactions and applied loads of an IfcStructuralAnalysisModel."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from loadpath.ingest.geometry.placements import X, Z, axes, moved, placements_of, unit
from loadpath.ingest.geometry.topology import Topology, coordinates, topologies
from loadpath.ingest.load_shapes import Piece, area_loads, line_loads, point_loads
from loadpath.ingest.model_file import IfcFile, Unreadable
from loadpath.ingest.step.table import Entity
from loadpath.ingest.vocabulary import plain
from loadpath.model.base import Floats
from loadpath.model.elements import ImportedAction, Nature

_PERMANENT = r"dead|permanent|self ?weight|eigen ?gewicht|rustend|blijvend|standig|finish|\b(dl|sdl|gk?)\b"
_IMPOSED = r"live|imposed|exploitation|veranderlijk|opgelegd|nutzlast|verkehr|\b(ll|qk?)\b"
_ULTIMATE = r"\b(uls|ugt|gzt|elu|ultimate|str|fundament[ea]+le?)\d*\b"
_SERVICE = r"\b(sls|bgt|gzg|els|char|c(h)?ara[ck]t\w*|kar|karak\w*)\d*\b"
_OTHER = r"freq|quasi|\bqp\b|wind(?!ow)|snow|sneeuw|schnee|neige|seism|accident|temp(?!or)"
_DEEPEST = 3  # of groups within groups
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
        except (AttributeError, TypeError, ValueError, LookupError, Unreadable):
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
        # The "global" axes of an analysis model are those of the placement that its items share.
        frame = self._frame(activity if activity.ObjectPlacement else item)
        loaded = topologies(self._model, activity, frame) if activity.Representation else self._topologies(item)
        actions = []
        for piece in self._pieces(activity, values, item, loaded, frame[:3, :3]):
            if not np.isfinite([*piece.points.ravel(), *piece.force, *piece.moment]).all():
                raise ValueError
            for case in self._cases(activity) or [_Case("", "other")]:
                actions.append(
                    ImportedAction(
                        "reaction" if is_reaction else "applied",
                        case.name,
                        case.nature,
                        tuple(map(tuple, piece.points.tolist())),
                        tuple((case.factor * piece.force).tolist()),
                        tuple((case.factor * piece.moment).tolist()),
                        self._element(item),
                    )
                )
        return actions

    def _pieces(
        self, activity: Entity, values: Sequence[Entity], item: Entity, loaded: list[Topology], turn: Floats
    ) -> Iterator[Piece]:
        """The place, force and moment of each part of a load, on the model's axes."""
        name, dimensions = _LOADS[values[0].ifc_class.name.removesuffix("Warping")]
        forces = np.array([self._vector(value, name, name.upper(), -dimensions) for value in values])
        is_local = activity.GlobalOrLocal == "LOCAL_COORDS"
        across = turn if activity.ProjectedOrTrue == "PROJECTED_LENGTH" and not is_local else None
        carriers = self._topologies(item) if is_local and item.Representation else []
        for shape in loaded:
            spots = self._spots(activity, shape, len(values))
            if dimensions == 0:
                moments = [self._vector(value, "Moment", "TORQUE", 1) for value in values]
                pieces = point_loads(shape, spots, forces, moments)
            elif dimensions == 1:
                pieces = line_loads(shape, spots, forces, activity.text("PredefinedType"), across)
            else:
                pieces = area_loads(shape, spots, forces, across)
            for points, force, moment in pieces:
                own = self._local_axes(item, carriers or [shape], points) if is_local else turn
                yield Piece(points, own @ force, own @ moment)

    def _spots(self, activity: Entity, shape: Topology, count: int) -> Floats | None:
        """The points at which the values of a load apply, where the file gives them."""
        if locations := activity.AppliedLoad.Locations:
            local = np.array([(*location, 0.0, 0.0)[:3] for location in locations]) * self._model.units.mm
            return moved(local, shape.plane) if shape.plane is not None else shape.at(local[:, 0])
        if aspect := activity.VaryingAppliedLoadLocation:  # IFC2X3
            items = [item for representation in aspect.ShapeRepresentations for item in representation.Items]
            spots = [point for item in items for point in item.Elements or item.Points or (item,)]
            if len(spots) == count and all((spot.VertexGeometry or spot).Coordinates for spot in spots):
                return moved(coordinates(self._model, spots), shape.frame)
        return None

    def _vector(self, load: Entity, name: str, quantity: str, power: int) -> Floats:
        """In N and mm. Where the file declares no such unit, it is made of its units of force and length."""
        units = self._model.units
        si = units.declared.get(quantity, units.si("FORCE") * units.si("LENGTH") ** power)
        return np.array([getattr(load, name + axis) or 0.0 for axis in "XYZ"], float) * si * 1000.0**power

    def _frame(self, product: Entity) -> Floats:
        return self._frames.get(product.row, np.full((4, 4), np.nan))

    def _topologies(self, item: Entity) -> list[Topology]:
        return topologies(self._model, item, self._frame(item))

    def _local_axes(self, item: Entity, carriers: list[Topology], points: Floats) -> Floats:
        """Those of the item that carries a load, where the load is."""
        middle = points.mean(axis=0)
        shape = min(carriers, key=lambda each: math.dist(each.points.mean(axis=0), middle))
        frame = shape.frame[:3, :3]
        if shape.plane is not None:
            return shape.plane[:3, :3]
        if len(shape.points) == 1:
            system = item.ConditionCoordinateSystem
            return frame @ axes(self._model, np.array([system.row if system else -1]))[0, :3, :3]
        x = shape.tangent(middle)
        up = frame @ item.Axis.DirectionRatios if item.Axis else Z if abs(x[2]) < 0.999 else X
        y = unit(np.cross(up, x))
        return np.column_stack([x, y, np.cross(x, y)])

    def _element(self, item: Entity) -> str:
        """A node belongs to the one element that meets there, or to the one column among several."""
        if item.row in self._keys:
            return self._keys[item.row]
        members = [member for member in self._members.get(item.row, ()) if member in self._keys]
        if len({self._keys[member] for member in members}) > 1:
            members = [member for member in members if self._topologies(self._table[member])[0].is_upright_edge]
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
        is_case = not _is_combination(group)
        # What a load case declares goes before what it is called.
        if is_case and (group.ActionType == "PERMANENT_G" or source in ("DEAD_LOAD_G", "COMPLETION_G1")):
            return "permanent"
        if is_case and group.ActionType == "EXTRAORDINARY_A":
            return "other"
        if is_case and source not in ("", "NOTDEFINED", "USERDEFINED"):
            return "imposed" if source == "LIVE_LOAD_Q" else "other"
        if is_case and group.ActionType == "VARIABLE_Q":
            return "other" if re.search(_OTHER, words) else "imposed"
        if re.search(_ULTIMATE, words):
            return "uls"
        if re.search(_OTHER, words):
            return "other"
        if re.search(_SERVICE, words):
            return "characteristic"
        if not is_case:
            return "uls" if max(factors, default=0) > 1.05 else "characteristic" if set(factors) == {1.0} else "other"
        if re.search(_IMPOSED, words):
            return "imposed"
        return "permanent" if re.search(_PERMANENT, words) else "other"


def _is_combination(group: Entity) -> bool:
    return group.text("PredefinedType").startswith("LOAD_COMBINATION")
