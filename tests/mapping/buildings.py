"""Small buildings for the tests of the support graph."""

from loadpath.ingest import read_building
from loadpath.mapping.structure import build_structure
from loadpath.model.settings import Settings
from samples.builder import Model, rectangle

CORNERS = {"A": (0, 0), "B": (6000, 0), "C": (6000, 6000), "D": (0, 6000)}
OUTLINE = rectangle(-200, -200, 6200, 6200)


def table(without=(), **options):
    """One slab on four columns on pads."""
    model = Model(**options)
    for name, at in CORNERS.items():
        if f"F{name}" not in without:
            model.footing(f"F{name}", at, 0, (1500, 1500, 500))
        if name not in without:
            model.column(name, at, 0, 3000, size=(400, 400))
    model.slab("S1", OUTLINE, top=3250, thickness=250)
    return model


def mapped(model, folder, **settings):
    return build_structure(read_building([model.write(folder / "model.ifc")]), Settings.model_validate(settings))


def parts(structure, name):
    return sorted((part for part in structure.parts.values() if part.name == name), key=lambda part: part.bottom)


def part(structure, name):
    (only,) = parts(structure, name)
    return only


def name_of(structure, node):
    floor = structure.floors.get(node)
    return node if node == "ground" else (floor.slabs + floor.beams)[0].name if floor else structure.parts[node].name


def carriers(structure, name):
    upper = parts(structure, name)[0]
    node = structure.floor_of[upper.id].id if upper.id in structure.floor_of else upper.id
    return sorted(name_of(structure, support.lower) for support in structure.under(node))


def finding(structure, name, check):
    return next(each for each in structure.findings[parts(structure, name)[0].id] if each.id == f"load_path.{check}")
