"""Runs the takedown on small real IFC files, and reads it by the elements' names. Forces are in kN, moments in kNm."""

from dataclasses import dataclass

from loadpath.analysis.takedown import take_down
from loadpath.checks.codes.national import load_code
from loadpath.model.loads import Takedown
from loadpath.model.settings import Settings
from loadpath.model.structure import Structure
from samples.builder import Model, rectangle
from tests.mapping.buildings import mapped, name_of, parts

BARE = {"self_weight": False, "finishes_kN_m2": 0, "imposed_kN_m2": 0, "roof_imposed_kN_m2": 0}
TEN = BARE | {"finishes_kN_m2": 10}
MASONRY = {"material": "Masonry", "properties": {"Pset_WallCommon": {"LoadBearing": True}}}
PINNED = {"column_ends": "pinned"}


@dataclass
class Run:
    structure: Structure
    takedown: Takedown

    def loads(self, name, segment=0):
        part = parts(self.structure, name)[segment]
        floor = self.structure.floor_of.get(part.id)
        return self.takedown.loads[floor.id if floor else part.id]

    def force(self, name, segment=0):
        return self.loads(name, segment).total.sum() / 1e3

    def forces(self, *names):
        return [self.force(name) for name in names]

    def reaction(self, upper, lower):
        return next(r for r in self.loads(upper).reactions if name_of(self.structure, r.support.lower) == lower)


def analysed(structure, **settings):
    settings = Settings.model_validate(settings | {"analysis": {"method": "plate"} | settings.get("analysis", {})})
    return Run(structure, take_down(structure, settings, load_code(settings.code)))


def run(model, folder, **settings):
    return analysed(mapped(model, folder, **settings), **settings)


def flat_slab(bays=(2, 2), bay=6000, storeys=1, edge=150, model=None):
    """Slabs S1, S2... of 250 mm on columns C<i><j> of 300 mm, which run through all storeys."""
    model = model or Model()
    for level in range(1, storeys + 1):
        model.storey(f"L{level}", 3000 * level)
        outline = rectangle(-edge, -edge, bays[0] * bay + edge, bays[1] * bay + edge)
        model.slab(f"S{level}", outline, 3000 * level, 250, storey=f"L{level}")
    for i in range(bays[0] + 1):
        for j in range(bays[1] + 1):
            model.column(f"C{i}{j}", (i * bay, j * bay), 0, 3000 * storeys - 250)
    return model


def strip_on_walls(places, overhang=0, width=3000, wall_options=None, **slab_options):
    """A slab S along x on cross walls W0, W1..."""
    model = Model()
    model.slab("S", rectangle(places[0] - 100, 0, places[-1] + 100 + overhang, width), 3000, 200, **slab_options)
    for number, x in enumerate(places):
        model.wall(f"W{number}", (x, 0), (x, width), 0, 2800, 200, **(wall_options or {}))
    return model
