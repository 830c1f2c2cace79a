"""Small models, and the relations that the builder leaves out."""

import numpy as np

from loadpath.ingest.geometry.meshes import signed_volume
from samples.builder import Model, global_id, rectangle


def frame(**options):
    """A slab with a hole, a wall with a door, two columns and a few bars."""
    model = Model(**options)
    model.storey("00", 0)
    model.storey("01", 3000)
    model.column("C1", (0, 0), 0, 2750, size=(300, 400), turn_deg=30)
    model.column("C2", (6000, 0), 0, 2750, diameter=400)
    model.wall("W1", (0, 4000), (6000, 4000), 0, 2750, 200, openings=[(1000, 2000, 0, 2100)])
    hole = rectangle(2000, 1000, 3000, 2000)
    model.slab("S1", rectangle(-500, -500, 6500, 4500), 3000, 250, openings=[hole])
    model.bars("top", [(-400, -400, 2960), (1500, -400, 2960)], 16, count=5, step=(0, 150, 0))
    model.bars("hook", [(5900, 0, 0), (5900, 0, 2900), (5000, 0, 2900)], 20, bend_radius=80)
    return model


def relate(model, ifc_class, *ends):
    return model.file.add(ifc_class, global_id(f"{ifc_class} {ends}"), None, None, None, *ends)


def aggregate(model, whole, *parts):
    relate(model, "IfcRelAggregates", whole.entity, [part.entity for part in parts])


def by_name(building):
    return {element.name: element for element in building.elements}


def volume_m3(element):
    return signed_volume(element.mesh) / 1e9


def bar_lengths(bars):
    start, end, bar = bars.segments
    return np.bincount(bar, np.linalg.norm(end - start, axis=1))
