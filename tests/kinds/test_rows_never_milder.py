"""A row that repeats a derived force changes nothing, and no row takes away what it does not speak of."""

import pytest
from pytest import approx

import loadpath
from loadpath.model.settings import Settings
from loadpath.pipeline.job import prepare
from samples.builder import Model, rectangle

HEADINGS = ("end", "N_kN", "My_kNm", "Mz_kNm", "Vy_kN", "Vz_kN", "V_punch_kN")
SETTINGS = {
    "checks": {"kinds": ["column", "slab_column", "pile"]},
    "member": [
        {"match": "C?", "bars": "8Ø20", "links": "Ø8-150"},
        {"match": "P?", "bars": "8Ø25", "links": "Ø10-150"},
        {"match": "S", "top_bars": "Ø16-100"},
    ],
}


class Table:
    """A slab on four columns that sway in the wind. C0 stands on the pile P0."""

    def __init__(self, folder):
        model, self._folder = Model(), folder
        model.slab("S", rectangle(-1500, -1500, 7500, 6500), 3750, 250)
        for number, at in enumerate(rectangle(0, 0, 6000, 5000)):
            model.column(f"C{number}", at, 0, 3500, size=(400, 300))
        model.pile("P0", (0, 0), -10_000, 0, size=(500, 500))
        self.model = model.write(folder / "model.ifc")
        self.settings = Settings.model_validate(SETTINGS)
        self.derived = {(each.kind, each.name): each for each in prepare([self.model], self.settings).members}
        self.plain = self.checked()

    def checked(self, *rows):
        """Results by kind and name. A row is an element, a combination and its cells."""
        lines = [f"{name},{kind},{','.join(str(cells.get(key, '')) for key in HEADINGS)}" for name, kind, cells in rows]
        path = self._folder / "forces.csv"
        path.write_text("\n".join([f"element,combination,{','.join(HEADINGS)}", *lines]))
        results = loadpath.check(self.model, config=self.settings, forces=path if rows else None)
        return {(each.kind, each.name): each for each in results.members}

    def rows_of(self, kind, name, *blank):
        def cells(one):
            forces = (one.N / 1e3, one.My / 1e6, one.Mz / 1e6, one.Vy / 1e3, one.Vz / 1e3)
            given = dict(zip(HEADINGS, (one.end or "", *(f"{each:.4f}" for each in forces)), strict=False))
            return {key: value for key, value in given.items() if key not in blank}

        return [(name, "uls", cells(one)) for one in self.derived[kind, name].forces if one.situation == "uls"]


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    return Table(tmp_path_factory.mktemp("table"))


def utilisations(member, *skipped):
    checks = (check for check in member.checks if check.status != "info" and check.id not in skipped)
    return {check.id: check.utilisation or 0.0 for check in checks}


@pytest.mark.parametrize("blank", [(), ("Vy_kN", "Vz_kN")])
def test_the_derived_rows_of_a_column_change_neither_it_nor_its_slab(table, blank):
    again = table.checked(*table.rows_of("column", "C3", *blank))
    assert again["column", "C3"].inputs["NEd_kN"].source == "forces"
    for key in (("column", "C3"), ("slab_column", "C3")):
        skipped = ("column.shear",) if blank else ()  # it then follows from the paired moments
        assert utilisations(again[key], *skipped) == approx(utilisations(table.plain[key], *skipped), rel=1e-3)


def test_the_derived_punching_force_changes_nothing(table):
    V = table.plain["slab_column", "C3"].inputs["VEd_kN"].value
    again = table.checked(("C3", "uls", {"V_punch_kN": V}))
    for key in (("column", "C3"), ("slab_column", "C3")):
        assert utilisations(again[key]) == approx(utilisations(table.plain[key]), rel=1e-3)


def test_the_derived_rows_of_a_pile_leave_its_strength_as_it_was(table):
    before, after = table.plain["pile", "P0"], table.checked(*table.rows_of("pile", "P0"))["pile", "P0"]
    for check in ("pile.axial", "pile.bending"):
        assert after.check(check).utilisation == approx(before.check(check).utilisation, rel=1e-3)


@pytest.mark.parametrize("heading", ["My_kNm", "Mz_kNm", "Vy_kN", "Vz_kN"])
def test_a_slight_force_without_an_axial_one_relieves_nothing(table, heading):
    again = table.checked(("C3", "uls", {heading: 0.1}), ("P0", "uls", {heading: 0.1}))
    for key, before in table.plain.items():
        assert (again[key].utilisation or 0) >= (before.utilisation or 0) * (1 - 1e-4), key


def test_a_greater_punching_force_keeps_the_derived_beta(table):
    before = table.plain["slab_column", "C3"].check("punching.concrete").values
    after = table.checked(("C3", "uls", {"V_punch_kN": 600}))["slab_column", "C3"].check("punching.concrete").values
    assert after["beta"] >= before["beta"] * (1 - 1e-4)


def test_a_lasting_axial_force_alone_keeps_its_share_of_creep(table):
    """Annex B gives phi = 2.40 for C30/37 indoors, loaded at 28 days, with h0 = 171 mm."""
    rows = ("C3", "uls", {"N_kN": 1000, "My_kNm": 60}), ("C3", "quasi-permanent", {"N_kN": 700})
    values = table.checked(*rows)["column", "C3"].check("column.strong_axis").values
    assert values["phi_ef"] == approx(0.7 * 2.40, rel=0.01)


def test_the_slab_transfers_the_moment_that_a_roof_column_is_given(table, tmp_path):
    rows = "element,combination,end,N_kN,My_kNm\nC3,uls,top,300,200\nC3,uls,bottom,310,-100\n"
    (tmp_path / "forces.csv").write_text(rows)
    members = prepare([table.model], table.settings, tmp_path / "forces.csv").members
    (joint,) = (each for each in members if (each.kind, each.name) == ("slab_column", "C3"))
    to_mid_slab = 300e6 / 3500 * 125  # the shear force, times half the slab
    assert max(abs(one.M[0]) for one in joint.actions) == approx(200e6 + to_mid_slab, rel=0.005)
