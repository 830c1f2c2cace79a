from pytest import approx

from loadpath.model.cage import Links
from loadpath.model.members.deep_member import Load, Patch
from tests.checks.column.columns import column, forces, result
from tests.checks.deep_members.members import cases, checked, wall


def test_both_ends_of_a_wall_are_kept_though_its_supports_share_a_name():
    supports = tuple(Patch(name="C", x=x, length=400, width=250) for x in (200, 3200))
    member = wall(supports=supports, cases=cases(Load(x=1200, force=9e6, length=600, width=250)))
    check = checked(member).check("wall.nodes")
    assert set(check.places) == {"the node at C", "the node at C (2)", "the node at the load"}
    assert max(check.places.values()) == check.utilisation


def test_each_broken_rule_of_a_column_is_kept():
    # Links must be 6 mm, and at most 300 mm apart: the column's lesser side.
    check = result(column(forces(500), links=Links(diameter=5, spacing=450))).check("column.detailing")
    assert sorted(check.places.values()) == approx([6 / 5, 450 / 300])


def test_the_ties_and_sections_of_a_failing_wall_are_kept():
    failing = checked(wall(9000))
    assert list(failing.check("wall.tie").failing_places()) == ["the tie from A to B"]
    assert set(failing.check("wall.shear").failing_places()) == {"the section right of A", "the section left of B"}
