"""Several files as one building."""

from dataclasses import replace

import ifcopenshell.util.element as util
import numpy as np

from loadpath.ingest.curves import Curves
from loadpath.ingest.families import material_hinted, material_named
from loadpath.ingest.ifc_file import open_ifc
from loadpath.ingest.placements import moved
from loadpath.ingest.representations import MALFORMED, body_of, reason
from loadpath.ingest.shapes import Shapes
from loadpath.ingest.step_text import step_texts
from loadpath.model.bars import BarEntity, Bars
from loadpath.model.elements import Building, Element, Layer, Material, Mesh, ModelFile, Storey
from loadpath.model.grades import parse_steel
from loadpath.model.results import Skipped


def federate(paths):
    elements, skipped, files, storeys, lines, radii, diameters, f_yk, owner, entities = ([] for _ in range(10))
    for text in (text for path in paths for text in step_texts(path)):
        model = open_ifc(text)
        mm, shapes = model.units.mm, Shapes(model)
        curves = Curves(model.units.si("PLANEANGLEUNIT"), mm)
        files.append(ModelFile(text.name, text.schema, text.sha256))
        storeys += [
            Storey(s.Name or "", shapes.placements.of(s.ObjectPlacement)[2, 3] * mm)
            for s in model.all("IfcBuildingStorey")
        ]
        for e in model.all(
            "IfcColumn",
            "IfcBeam",
            "IfcSlab",
            "IfcWall",
            "IfcPile",
            "IfcFooting",
            "IfcMember",
            "IfcBuildingElementProxy",
            "IfcStairFlight",
        ):
            try:
                mesh = shapes.of(e)
                if mesh is None:
                    raise ValueError
            except MALFORMED as error:
                skipped.append(Skipped(global_id=e.GlobalId, ifc_class=e.is_a(), reason=reason(error)))
                continue
            found, layers = util.get_material(e, should_skip_usage=True), ()
            material = next((material_named(m.Name or "") for m in util.get_materials(e) if m), Material())
            if found and found.is_a("IfcMaterialLayerSet"):
                layers = tuple(
                    Layer(material_named(l.Material.Name if l.Material else ""), l.LayerThickness * mm)
                    for l in found.MaterialLayers
                )
                material = max(layers, key=lambda l: (l.material.family == "concrete", l.thickness)).material
            if material.family == "unknown":
                material = material_hinted(f"{e.Name} {e.ObjectType}")
            storey, frame = util.get_container(e), shapes.placements.of(e.ObjectPlacement)
            elements.append(
                Element(
                    e.GlobalId,
                    e.GlobalId,
                    e.is_a().removesuffix("StandardCase"),
                    mesh,
                    material,
                    e.Name or "",
                    e.Tag or "",
                    getattr(e, "PredefinedType", "") or "",
                    e.ObjectType or "",
                    storey=storey.Name or "" if storey else "",
                    x_axis=tuple(frame[:3, 0]),
                    layers=layers if len(layers) > 1 else (),
                    inputs={k: v for k, v in (util.get_pset(e, "Loadpath_Input") or {}).items() if k != "id"},
                )
            )
        for e in model.all("IfcReinforcingBar"):
            frame = shapes.placements.of(e.ObjectPlacement)
            steel = parse_steel(" ".join(m.Name for m in util.get_materials(e)))
            for solid, matrix in shapes.items.of(body_of(e)):
                if solid.is_a("IfcSweptDiskSolid"):
                    line = curves.read(solid.Directrix)
                    lines.append(moved(np.array(line.points), frame @ matrix) * mm)
                    radii += line.radii
                    diameters.append(round(2 * solid.Radius * mm, 2))
                    f_yk.append(steel.f_yk if steel else 0.0)
                    owner.append(len(entities))
            entities.append(BarEntity(e.GlobalId, e.is_a(), e.Name or ""))
    origin = np.round(np.median([e.mesh.bounds[0] for e in elements] or [np.zeros(3)], axis=0), -5) * [1, 1, 0] + 0.0
    bars = Bars.empty()
    if lines:
        offsets = np.cumsum([0] + [len(line) for line in lines])
        bars = Bars(
            np.concatenate(lines) - origin,
            offsets,
            np.array(radii) * mm,
            np.array(diameters),
            np.array(f_yk),
            np.array(owner),
        )
    elements = [
        replace(e, mesh=Mesh(e.mesh.vertices - origin, e.mesh.faces)) for e in sorted(elements, key=lambda e: e.key)
    ]
    return Building(
        tuple(elements),
        bars,
        tuple(entities),
        tuple(sorted(storeys, key=lambda s: s.elevation)),
        origin=tuple(origin.tolist()),
        files=tuple(files),
        skipped=tuple(skipped),
    )
