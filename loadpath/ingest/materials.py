"""What an element is made of: its materials and layers, or failing those, what its properties and names tell."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from loadpath.ingest.families import grade_in_label, material_hinted, material_named
from loadpath.ingest.model_file import IfcFile
from loadpath.ingest.properties import Fact, Properties, about, number_of
from loadpath.ingest.specification import stated_grades
from loadpath.ingest.step.table import Entity
from loadpath.model.elements import Layer, Material
from loadpath.model.materials import CONCRETE_WEIGHT, Concrete

GRAVITY = 9.81e-9  # N/mm3 for one kg/m3
_LOAD_BEARING_FIRST = ("concrete", "masonry", "timber", "steel", "unknown", "other")
_HEAVY_ENOUGH = 15e-6  # N/mm3; a name alone does not make a slab or a wall lighter than this, unless it is timber
_DEEPEST = 4


@dataclass(frozen=True)
class Constituent:
    name: str
    material: Material
    share: float  # 0 if not stated


@dataclass(frozen=True)
class Makeup:
    material: Material
    layers: tuple[Layer, ...] = ()  # in the order of the file
    axis: int | None = None  # of the element's own frame, along which the layers follow each other
    sense: int = 1
    profile_name: str = ""
    constituents: tuple[Constituent, ...] = ()
    measured: float = 0.0  # mm: the thickness of a layer set's only layer that states one


class Materials:
    def __init__(self, model: IfcFile, properties: Properties) -> None:
        self._model, self._properties = model, properties
        self._associated = model.one("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial")
        self._known: dict[int, Makeup] = {}
        self._described: dict[int, list[Entity]] = defaultdict(list)
        for description in model.table.all("IfcMaterialProperties"):
            if isinstance(material := description.Material, Entity):
                self._described[material.row].append(description)

    def definition(self, row: int) -> int | None:
        return self._associated.get(row)

    def of(self, row: int) -> Makeup:
        """The element's own, or else its type's. Layers that only the type gives a thickness still apply."""
        own, typed = self._held_by(row), self._held_by(self._properties.types.get(row, -1))
        is_listed_only = typed.layers and {c.material for c in own.constituents} == {l.material for l in typed.layers}
        if is_listed_only:
            return replace(typed, constituents=own.constituents)
        return own if own.material.name or own.layers else typed

    def _held_by(self, row: int) -> Makeup:
        definition = self._associated.get(row, -1)
        if definition not in self._known:
            self._known[definition] = self._read(self._model.table[definition] if definition >= 0 else None)
        return self._known[definition]

    def _read(self, definition: object, depth: int = 0) -> Makeup:
        if not isinstance(definition, Entity) or depth > _DEEPEST:
            return Makeup(Material())
        if definition.is_a("IfcMaterial"):
            return Makeup(self._material(definition))
        if definition.is_a("IfcMaterialLayerSetUsage"):
            axis = {"AXIS1": 0, "AXIS2": 1, "AXIS3": 2}.get(definition.text("LayerSetDirection"))
            sense = -1 if definition.DirectionSense == "NEGATIVE" else 1
            return replace(self._read(definition.ForLayerSet, depth + 1), axis=axis, sense=sense)
        if definition.is_a("IfcMaterialLayerSet"):
            return self._layered(definition, depth)
        if members := definition.Materials or definition.MaterialConstituents or definition.MaterialProfiles:
            parts = [self._read(member, depth + 1) for member in members]
            main = main_material([Layer(part.material, 1.0) for part in parts])
            shares = (member.Fraction if isinstance(member.Fraction, float) else 0.0 for member in members)
            names = (member.text("Name") for member in members)
            constituents = tuple(map(Constituent, names, (part.material for part in parts), shares))
            return Makeup(main, profile_name=parts[0].profile_name, constituents=constituents)
        inner = self._read(definition.ForProfileSet or definition.Material, depth + 1)
        return replace(inner, profile_name=definition.Profile.text("ProfileName")) if definition.Profile else inner

    def _layered(self, layer_set: Entity, depth: int) -> Makeup:
        layers = [
            Layer(self._read(layer, depth + 1).material, round(_thickness_of(layer) * self._model.units.mm, 3))
            for layer in layer_set.MaterialLayers or ()
        ]
        solid = tuple(layer for layer in layers if layer.thickness > 0)
        if len(solid) > 1:
            return Makeup(main_material(solid), solid)
        listed = tuple(Constituent(layer.material.name, layer.material, 0.0) for layer in layers)
        return Makeup(main_material(solid or layers), constituents=listed, measured=sum(l.thickness for l in solid))

    def _material(self, entity: Entity) -> Material:
        material = material_named(entity.text("Name"))
        if material.family == "unknown":
            material = replace(material_named(entity.text("Category")), name=material.name)
        facts = [fact for description in self._described.get(entity.row, ()) for fact in self._facts(description)]
        grades = stated_grades(facts)
        if material.family == "concrete":
            material = replace(material, concrete=weakest([material.concrete, *grades]))
        return replace(material, weight=_weight(material, facts))

    def _facts(self, description: Entity) -> list[Fact]:
        """IFC2X3 has attributes for what IFC4 gives as properties."""
        listed = description.Properties or description.ExtendedProperties or ()
        facts = self._properties.read(np.array([entry.row for entry in listed], np.int64))
        for topic, name, quantity in (
            ("concrete", "CompressiveStrength", "PRESSURE"),
            ("density", "MassDensity", "MASSDENSITY"),
        ):
            if isinstance(value := getattr(description, name), float):
                facts.append(Fact(topic, name, value, quantity, self._model.units.si(quantity)))
        return facts


def _thickness_of(layer: Entity) -> float:
    stated = layer.LayerThickness
    return stated if isinstance(stated, float) and 0 <= stated < math.inf else 0.0


def main_material(layers: Sequence[Layer]) -> Material:
    """That of the thickest load-bearing layer, with the grade of any weaker concrete that works with it."""
    if not layers:
        return Material()
    total = sum(layer.thickness for layer in layers)

    def rank(layer: Layer) -> tuple[bool, int, float]:
        is_skin = layer.thickness < min(0.1 * total, 40) and layer.thickness < max(o.thickness for o in layers)
        return is_skin, _LOAD_BEARING_FIRST.index(layer.material.family), -layer.thickness

    main = min(layers, key=rank).material
    return replace(main, concrete=weakest([layer.material.concrete for layer in layers])) if main.concrete else main


def weakest(grades: Sequence[Concrete | None]) -> Concrete | None:
    return min(filter(None, grades), key=lambda grade: (grade.f_ck, grade.name), default=None)


def judged(material: Material, facts: list[Fact], labels: Sequence[str], is_structural: bool) -> Material:
    """The material after its element's properties, and the names of its type, itself and its profile, have spoken."""
    named = [material_named(fact.value) for fact in about(facts, "material", "finish") if isinstance(fact.value, str)]
    grades = stated_grades(facts)
    if material.family == "unknown":
        by_grade = [Material("", "concrete", CONCRETE_WEIGHT)] if stated_grades(about(facts, "concrete")) else []
        hints = [*named, *by_grade, *map(material_hinted, labels)]
        hint = next((hint for hint in hints if _is_believable(hint, is_structural)), material)
        material = replace(hint, name=material.name or hint.name, weight=max(hint.weight, material.weight))
    if material.family != "concrete":
        return material
    grade = weakest([material.concrete, *grades])
    return replace(material, concrete=grade or weakest([*(m.concrete for m in named), *map(grade_in_label, labels)]))


def _is_believable(hint: Material, is_structural: bool) -> bool:
    return hint.family != "unknown" and not (is_structural and hint.family == "other" and hint.weight < _HEAVY_ENOUGH)


def _weight(material: Material, facts: list[Fact]) -> float:
    """A stated density counts where it fits the family. Concrete is never lighter than reinforced concrete."""
    for fact in about(facts, "density"):
        weight = (number_of(fact) or 0.0) * fact.si * GRAVITY
        if material.family == "concrete":
            return weight if CONCRETE_WEIGHT < weight < 2 * CONCRETE_WEIGHT else CONCRETE_WEIGHT
        least, most = (material.weight / 3, material.weight * 4) if material.weight else (10 * GRAVITY, 9000 * GRAVITY)
        if least <= weight <= most:
            return weight
    return material.weight
