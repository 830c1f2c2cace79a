"""Writes small, valid IFC files for samples, tests and benchmarks. Every length is in millimetres.

    model = Model()
    model.storey("00", 0)
    model.column("C1", (0, 0), 0, 2750, size=(300, 400))
    model.slab("S1", rectangle(-3000, -3000, 3000, 3000), top=3000, thickness=250)
    model.bars("top x", [(-1500, -1500, 2962), (1500, -1500, 2962)], 16, count=21, step=(0, 150, 0))
    model.write(path)

An element's GlobalId follows from its name alone (see `global_id`), so it is the same in every schema and revision.
"""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict, Unpack

from ifcopenshell import guid

from samples.shapes import Outline, Point, Section, Shapes, circle, placed, rectangle
from samples.step import StepFile, Token, enum, typed

__all__ = ["Model", "Product", "circle", "global_id", "placed", "rectangle"]

UNITS_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}
_VALUE_TYPES = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal", str: "IfcLabel"}


def global_id(name: str, occurrence: int = 1) -> str:
    """The GlobalId of the first element with this name, or of a later one."""
    return guid.compress(hashlib.sha256(f"{name}#{occurrence}".encode()).hexdigest()[:32])


class Options(TypedDict, total=False):
    """What any element takes besides its shape."""

    ifc_class: str
    predefined_type: str | None
    material: str | None
    properties: Mapping[str, Mapping[str, Any]]  # by set; a value may be a pair, as ("IfcLengthMeasure", 30.0)
    storey: str  # by default, the storey at the element's level
    tag: str
    object_type: str
    global_id: str


@dataclass(frozen=True)
class Product:
    name: str
    global_id: str
    entity: Token
    placement: Token


class Model:
    """A building. `turn_deg` and `origin` place the whole of it; `shuffle` seeds another order of the entities."""

    def __init__(
        self,
        name: str = "Sample",
        *,
        schema: str = "IFC4",
        unit: str = "mm",
        turn_deg: float = 0,
        origin: Point = (0, 0, 0),
        meshes: bool = False,
        shuffle: int | None = None,
        concrete: str | None = "C30/37",
    ) -> None:
        self.file = StepFile(schema)
        self.shapes = Shapes(self.file, UNITS_MM[unit])
        self._meshes, self._shuffle, self._concrete = meshes, shuffle, concrete
        self._occurrences: Counter[str] = Counter()
        self._storeys: dict[str, tuple[float, Token]] = {}
        self._contents: list[tuple[Token, str | None, float]] = []
        self._spaces: set[Token] = set()
        self._made_of: dict[str, list[Token]] = defaultdict(list)
        self._history = self._owner_history() if schema == "IFC2X3" else None
        self._start_project(name, unit, origin, turn_deg)

    def storey(self, name: str, elevation: float) -> None:
        storey = self._spatial("IfcBuildingStorey", name, self._place((0, 0, elevation)), elevation)
        self._storeys[name] = (elevation, storey)

    def column(
        self,
        name: str,
        at: Point,
        bottom: float,
        top: float,
        *,
        size: Point = (300, 300),
        diameter: float | None = None,
        outline: Outline | None = None,
        turn_deg: float = 0,
        top_at: Point | None = None,
        **options: Unpack[Options],
    ) -> Product:
        """`size` is along x and y before turning, and `outline` lies about `at`. With `top_at` it is raked."""
        lean = (0, 0) if top_at is None else (top_at[0] - at[0], top_at[1] - at[1])
        sweep = placed([(*lean, top - bottom)], turn_deg=-turn_deg)[0]
        section = Section(size, diameter, outline)
        return self._solid(name, section, (*at, bottom), turn_deg, sweep, bottom, {"ifc_class": "IfcColumn", **options})

    def pile(self, name: str, at: Point, bottom: float, top: float, **shape_and_options: Any) -> Product:
        """Takes what `column` takes; `at` is the toe."""
        return self.column(name, at, bottom, top, **{"ifc_class": "IfcPile", **shape_and_options})

    def slab(
        self,
        name: str,
        outline: Outline,
        top: float,
        thickness: float,
        *,
        openings: Sequence[Outline] = (),
        **options: Unpack[Options],
    ) -> Product:
        options = {"ifc_class": "IfcSlab", **options}
        slab = self._solid(name, Section(outline=outline), (0, 0, top - thickness), 0, (0, 0, thickness), top, options)
        for opening in openings:
            self.opening(slab, opening, top - thickness - 10, top + 10)
        return slab

    def wall(
        self,
        name: str,
        start: Point,
        end: Point,
        bottom: float,
        top: float,
        thickness: float = 250,
        *,
        openings: Sequence[tuple[float, float, float, float]] = (),
        **options: Unpack[Options],
    ) -> Product:
        """An opening is (from, to, sill, head), measured from the wall's start and from its bottom."""
        length, turn = math.dist(start, end), math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
        origin = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2, bottom)
        options = {"ifc_class": "IfcWall", **options}
        wall = self._solid(name, Section((length, thickness)), origin, turn, (0, 0, top - bottom), bottom, options)
        for left, right, sill, head in openings:
            hole = placed(rectangle(left, -thickness, right, thickness), start, turn)
            self.opening(wall, hole, bottom + sill, bottom + head)
        return wall

    def beam(
        self, name: str, start: Point, end: Point, top: float, width: float, depth: float, **options: Unpack[Options]
    ) -> Product:
        options = {"ifc_class": "IfcBeam", **options}
        return self.wall(name, start, end, top - depth, top, width, **options)

    def footing(
        self, name: str, at: Point, top: float, size: Point, *, turn_deg: float = 0, **options: Unpack[Options]
    ) -> Product:
        """`size` is length, width and depth."""
        options = {"ifc_class": "IfcFooting", "predefined_type": _if_plain(options, "PAD_FOOTING"), **options}
        return self.column(name, at, top - size[2], top, size=size[:2], turn_deg=turn_deg, **options)

    def cap(
        self, name: str, at: Point, top: float, size: Point, *, turn_deg: float = 0, **options: Unpack[Options]
    ) -> Product:
        options = {"predefined_type": _if_plain(options, "PILE_CAP"), **options}
        return self.footing(name, at, top, size, turn_deg=turn_deg, **options)

    def space(self, name: str, outline: Outline, bottom: float, top: float, **options: Unpack[Options]) -> Product:
        """The name is also its LongName."""
        options = {"ifc_class": "IfcSpace", "material": None, **options}
        space = self.prism(name, outline, bottom, top, **options)
        self._spaces.add(space.entity)
        return space

    def prism(self, name: str, outline: Outline, bottom: float, top: float, **options: Unpack[Options]) -> Product:
        return self._solid(name, Section(outline=outline), (0, 0, bottom), 0, (0, 0, top - bottom), bottom, options)

    def mesh(self, name: str, vertices: Outline, faces: Sequence[Sequence[int]], **options: Unpack[Options]) -> Product:
        """Any closed solid, as triangles that run anticlockwise seen from outside."""
        kind, item = self.shapes.mesh(vertices, faces)
        return self.element(name, kind, [item], level=min(z for _, _, z in vertices), **options)

    def opening(self, host: Product, outline: Outline, bottom: float, top: float) -> None:
        shape = self._body("SweptSolid", [self.shapes.extrusion(Section(outline=outline), (0, 0, top - bottom))])
        placement = self._place((0, 0, bottom))
        hole = self._rooted(
            "IfcOpeningElement", f"{host.name} opening", ObjectPlacement=placement, Representation=shape
        )
        self._relate(self.file, "IfcRelVoidsElement", hole, host.entity, hole)

    def bars(
        self,
        name: str,
        points: Outline,
        diameter: float,
        *,
        bend_radius: float = 0,
        count: int = 1,
        step: Point = (0, 0, 0),
        offsets: Outline | None = None,
        grade: str | None = "B500B",
        **options: Unpack[Options],
    ) -> Product:
        """One bar along `points`, or a set: `count` bars `step` apart, or one at each of `offsets`.

        `bend_radius` rounds the corners of the centre line with arcs.
        """
        origin = points[0]
        local = [[round(a - b, 6) for a, b in zip(point, origin, strict=True)] for point in points]
        kind, items = "AdvancedSweptSolid", [self.shapes.bar(local, diameter, bend_radius)]
        if offsets is None and count > 1:
            offsets = [[i * along for along in step] for i in range(count)]
        if offsets is not None:
            one_bar = self.file.shared("IfcShapeRepresentation", self._context, "Body", kind, items)
            source = self.file.shared("IfcRepresentationMap", self.shapes.axes(), one_bar)
            kind, items = "MappedRepresentation", [self.shapes.moved(source, offset) for offset in offsets]
        attributes = {
            "SteelGrade": grade,
            "NominalDiameter": diameter / self.shapes.unit_mm,
            "CrossSectionArea": math.pi * (diameter / 2000) ** 2,
            "BarRole": enum("NOTDEFINED"),
        }
        options = {"ifc_class": "IfcReinforcingBar", "material": None, **options}
        return self.element(name, kind, items, origin=origin, level=origin[2], attributes=attributes, **options)

    def element(
        self,
        name: str,
        representation_type: str = "",
        items: Sequence[Token] = (),
        *,
        origin: Point = (0, 0, 0),
        turn_deg: float = 0,
        level: float = 0,
        attributes: Mapping[str, Any] | None = None,
        **options: Unpack[Options],
    ) -> Product:
        """An element with geometry made through `file` and `shapes`, or with none."""
        own_id = options.get("global_id") or self._next_id(name)
        placement = self._place(origin, turn_deg)
        predefined_type = options.get("predefined_type")
        entity = self.file.add(
            options.get("ifc_class", "IfcBuildingElementProxy"),
            *(own_id, self._history, name, None, options.get("object_type"), placement),
            self._body(representation_type, items) if items else None,
            Tag=options.get("tag"),
            PredefinedType=enum(predefined_type) if predefined_type else None,
            LongName=name,
            CompositionType=enum("ELEMENT"),
            InteriorOrExteriorSpace=enum("INTERNAL"),
            **(attributes or {}),
        )
        product = Product(name, own_id, entity, placement)
        self._contents.append((entity, options.get("storey"), level))
        if material := options.get("material", self._concrete):
            self._made_of[material].append(entity)
        for set_name, values in options.get("properties", {}).items():
            self.properties(product, set_name, values)
        return product

    def properties(self, product: Product, set_name: str, values: Mapping[str, Any]) -> None:
        singles = []
        for name, value in values.items():
            ifc_type, plain = value if isinstance(value, tuple) else (_VALUE_TYPES[type(value)], value)
            singles.append(self.file.shared("IfcPropertySingleValue", name, None, typed(ifc_type, plain)))
        set_id = self._next_id(f"{product.global_id} {set_name}")
        pset = self.file.add("IfcPropertySet", set_id, self._history, set_name, None, singles)
        self._relate(self.file, "IfcRelDefinesByProperties", pset, [product.entity], pset)

    def text(self) -> str:
        file = self.file.copy()
        held: dict[tuple[Token, bool], list[Token]] = defaultdict(list)
        for entity, storey, level in self._contents:
            held[self._storeys[storey][1] if storey else self._storey_at(level), entity in self._spaces].append(entity)
        held[self._building, True] += [storey for _, storey in self._storeys.values()]
        for (container, is_spatial), entities in held.items():
            if not is_spatial:
                self._relate(file, "IfcRelContainedInSpatialStructure", container, entities, container)
            elif entities:
                self._relate(file, "IfcRelAggregates", container, container, entities)
        for material, entities in self._made_of.items():
            self._relate(file, "IfcRelAssociatesMaterial", material, entities, file.add("IfcMaterial", material))
        return file.text(self._shuffle)

    def write(self, path: Path) -> Path:
        path.write_bytes(self.text().encode("ascii"))
        return path

    def _solid(
        self, name: str, section: Section, origin: Point, turn_deg: float, sweep: Point, level: float, options: Options
    ) -> Product:
        if self._meshes:
            kind, item = self.shapes.prism_mesh(section, sweep)
        else:
            kind, item = "SweptSolid", self.shapes.extrusion(section, sweep)
        return self.element(name, kind, [item], origin=origin, turn_deg=turn_deg, level=level, **options)

    def _body(self, kind: str, items: Sequence[Token]) -> Token:
        body = self.file.add("IfcShapeRepresentation", self._context, "Body", kind, items)
        return self.file.add("IfcProductDefinitionShape", None, None, [body])

    def _place(self, origin: Point = (0, 0, 0), turn_deg: float = 0) -> Token:
        return self.file.add("IfcLocalPlacement", self._site_placement, self.shapes.axes(origin, turn_deg))

    def _storey_at(self, level: float) -> Token:
        storeys = sorted(self._storeys.values())
        below = [storey for elevation, storey in storeys if elevation <= level + 1]
        return below[-1] if below else storeys[0][1] if storeys else self._building

    def _next_id(self, name: str) -> str:
        self._occurrences[name] += 1
        return global_id(name, self._occurrences[name])

    def _rooted(self, ifc_class: str, name: str, **attributes: Any) -> Token:
        return self.file.add(ifc_class, self._next_id(f"{ifc_class} {name}"), self._history, name, **attributes)

    def _spatial(self, ifc_class: str, name: str, placement: Token, elevation: float = 0) -> Token:
        height = elevation / self.shapes.unit_mm
        return self._rooted(
            ifc_class, name, ObjectPlacement=placement, CompositionType=enum("ELEMENT"), Elevation=height
        )

    def _relate(self, file: StepFile, ifc_class: str, key: str, *ends: Any) -> None:
        file.add(ifc_class, global_id(f"{ifc_class} {key}"), self._history, None, None, *ends)

    def _start_project(self, name: str, unit: str, origin: Point, turn_deg: float) -> None:
        add = self.file.add
        world = add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.shapes.axes())
        self._context = add(
            "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=world, TargetView=enum("MODEL_VIEW")
        )
        project = self._rooted("IfcProject", name, RepresentationContexts=[world], UnitsInContext=self._units(unit))
        self._site_placement = add("IfcLocalPlacement", None, self.shapes.axes(origin, turn_deg))
        site = self._spatial("IfcSite", "Site", self._site_placement)
        self._building = self._spatial("IfcBuilding", name, self._place())
        self._relate(self.file, "IfcRelAggregates", project, project, [site])
        self._relate(self.file, "IfcRelAggregates", site, site, [self._building])

    def _units(self, unit: str) -> Token:
        def si(kind: str, name: str, prefix: str | None = None) -> Token:
            return self.file.add("IfcSIUnit", UnitType=enum(kind), Prefix=prefix and enum(prefix), Name=enum(name))

        length = si("LENGTHUNIT", "METRE", {"mm": "MILLI", "cm": "CENTI"}.get(unit))
        if unit in ("inch", "foot"):
            exponents = self.file.add("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            factor = self.file.add("IfcMeasureWithUnit", typed("IfcLengthMeasure", UNITS_MM[unit] / 1000), length)
            length = self.file.add("IfcConversionBasedUnit", exponents, enum("LENGTHUNIT"), unit, factor)
        others = si("AREAUNIT", "SQUARE_METRE"), si("VOLUMEUNIT", "CUBIC_METRE"), si("PLANEANGLEUNIT", "RADIAN")
        return self.file.add("IfcUnitAssignment", [length, *others])

    def _owner_history(self) -> Token:
        maker = self.file.add("IfcOrganization", None, "Loadpath")
        user = self.file.add("IfcPersonAndOrganization", self.file.add("IfcPerson", None, "Unknown"), maker)
        application = self.file.add("IfcApplication", maker, "1", "Loadpath samples", "loadpath-samples")
        return self.file.add("IfcOwnerHistory", user, application, ChangeAction=enum("NOCHANGE"), CreationDate=0)


def _if_plain(options: Options, predefined_type: str) -> str | None:
    """A footing's own predefined type, unless it is written under another class."""
    return predefined_type if options.get("ifc_class", "IfcFooting") == "IfcFooting" else None
