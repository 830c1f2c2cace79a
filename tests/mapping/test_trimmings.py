import pytest

from samples.builder import Model
from tests.mapping.buildings import CORNERS, mapped, part, table


def test_what_only_weighs(tmp_path):
    model = table(without=("B",))
    model.column("B", CORNERS["B"], 0, 3000, size=(150, 150), material="Steel")
    model.column("Box", CORNERS["B"], 0, 3000, size=(300, 300), material=None)
    flag = {"Pset_ColumnCommon": {"LoadBearing": False}}
    model.column("Architect's", CORNERS["A"], 0, 3000, size=(440, 440), properties=flag)
    model.beam("Base plate", (1000, 1000), (1300, 1000), 3270, 300, 20, material="S235")
    model.beam("Kerb", (2000, 3000), (4000, 3000), 3450, 200, 200)
    model.beam("Upstand", (0, 6000), (6000, 6000), 3750, 300, 500)
    structure = mapped(model, tmp_path)
    assert {part(structure, name).role for name in ("Box", "Architect's", "Base plate", "Kerb")} == {"weight"}
    assert [part(structure, name).role for name in ("A", "B", "Upstand")] == ["column", "column", "beam"]
    assert part(structure, "A").section.b == 400


@pytest.mark.parametrize("sides", [(500, 250), (250, 500), (400, 380), (400, 250, 400)])
def test_a_tapered_column_has_its_least_section(sides, tmp_path):
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    rise = 3000 / (len(sides) - 1) * 0.9  # a waist lies off the middle
    levels = [0, *(rise * n for n in range(1, len(sides) - 1)), 3000]
    vertices = [(x * side / 2, y * side / 2, z) for side, z in zip(sides, levels, strict=True) for x, y in corners]
    top = len(vertices) - 4
    faces = [(0, 2, 1), (0, 3, 2), (top, top + 1, top + 2), (top, top + 2, top + 3)]
    for low, following in ((ring + n, ring + (n + 1) % 4) for ring in range(0, top, 4) for n in range(4)):
        faces += [(low, following, following + 4), (low, following + 4, low + 4)]
    model = Model()
    model.mesh("C1", vertices, faces, ifc_class="IfcColumn")
    assert part(mapped(model, tmp_path), "C1").section.b == pytest.approx(min(sides), abs=1)
