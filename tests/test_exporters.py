"""One building, redrawn as different exporters would, gets the same verdicts."""

import random
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import pytest

import loadpath
from samples.builder import Model, rectangle

GRID = {f"{letter}{n}": (6000 * i, 5000 * j) for i, letter in enumerate("ABC") for j, n in enumerate("12")}
LEVELS = (0, 3250, 6500)  # of the floors' tops
SLAB = 250
CONCRETES = (
    "Stahlbeton C25/30", "Béton armé C25/30", "Calcestruzzo Rck 30", "Żelbet C25/30", "Hormigón HA-25",
    "混凝土 - 现场浇注 C30", "Бетон 25 МПа", "鉄筋コンクリート Fc25",
)  # fmt: skip
FINISHES = ("Gipsplaat", "Cartongesso", "Утеплитель", "保温板", "Wełna mineralna")
SETTINGS = loadpath.Settings.model_validate({"analysis": {"lateral": "held"}})
SEVERITY = ("pass", "design", "unchecked", "fail")
NOT_BEARING = {"Pset_ColumnCommon": {"LoadBearing": False}}


@dataclass(frozen=True)
class Habits:
    concrete: str = "C25/30"
    split_slabs: bool = False
    through_floors: bool = False
    casing: str = ""
    clutter: bool = False


def drawn(habits, **file_options):
    """Two storeys on six columns, of which B1 is too slight."""
    model = Model(concrete=habits.concrete, **file_options)
    for number, level in enumerate(LEVELS):
        model.storey(f"0{number}", level)
    for name, at in GRID.items():
        side = 150 if name == "B1" else 400
        model.footing(f"F{name}", at, 0, (2000, 2000, 600))
        clear = [(low, high - SLAB) for low, high in pairwise(LEVELS)]
        for bottom, top in [(0, LEVELS[-1])] if habits.through_floors else clear:
            model.column(name, at, bottom, top, size=(side, side))
        for bottom, top in clear if habits.casing else ():
            model.column(
                "Casing", at, bottom, top, size=(side + 30,) * 2, material=habits.casing, properties=NOT_BEARING
            )
    for level in LEVELS[1:]:
        edges = (-200, 2500, 9000, 12200) if habits.split_slabs else (-200, 12200)
        for west, east in pairwise(edges):
            model.slab("Floor", rectangle(west, -200, east, 5200), level, SLAB)
    if habits.clutter:
        gone = {"Pset_ColumnCommon": {"Status": "DEMOLISH"}}
        model.column("Old column", (4500, 0), 0, 3000, properties=gone)
        model.column("Disc", (3000, 2000), LEVELS[1], LEVELS[1] + 5, diameter=220, material="Zero_weight")
        model.beam("Lining", (200, 0), (5800, 0), 3000, 100, 400, material="EPS 100")
        model.prism("Tree", rectangle(15_000, 0, 17_000, 2000), 0, 8000, material=None)
    return model


def verdicts(model, folder):
    results = loadpath.check(model.write(folder / "model.ifc"), config=SETTINGS)
    assert results.equilibrium.lost_kN < 1
    assert not any(question.id.startswith(("material", "concrete_grade")) for question in results.questions)
    found = {}
    for member in sorted(results.members, key=lambda member: SEVERITY.index(member.status)):
        force = next((member.inputs[key].value for key in ("NEd_kN", "VEd_kN") if key in member.inputs), 0)
        found[member.kind, member.name, member.storey] = (member.status, force)  # of a split slab, its worst piece
    return found


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    found = verdicts(drawn(Habits()), tmp_path_factory.mktemp("plain"))
    counts = Counter(kind for kind, _, _ in found)
    assert (counts["column"], counts["slab_column"], counts["slab"]) == (12, 12, 2)
    assert {status for status, _ in found.values()} == {"design", "fail"}
    return found


@pytest.mark.parametrize("seed", range(len(CONCRETES)))
def test_no_verdict_changes(seed, plain, tmp_path):
    chance = random.Random(seed)
    habits = Habits(
        CONCRETES[seed], seed % 2 == 1, seed % 4 > 1, chance.choice(FINISHES) * (seed % 3 > 0), seed % 8 > 2
    )
    model = drawn(
        habits,
        schema=chance.choice(["IFC2X3", "IFC4"]),
        unit=chance.choice(["mm", "m"]),
        turn_deg=chance.uniform(0, 360),
        meshes=chance.random() < 0.5,
        shuffle=seed,
    )
    found = verdicts(model, tmp_path)
    assert found == {key: (status, pytest.approx(N_kN, rel=0.06)) for key, (status, N_kN) in plain.items()}
