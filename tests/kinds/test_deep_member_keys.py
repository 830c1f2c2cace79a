"""What we derive for transfer walls, bearings and caps changes nothing when it is given."""

import pytest
from pytest import approx

from tests.kinds.test_deep_beams import (
    BARE,
    HELD,
    SQUARE,
    capped,
    corner,
    load,
    on_columns,
    rule,
    run,  # noqa: F401
    stacked,
    tee,
)

MATERIALS = ("concrete", "steel", "exposure", "cover_mm")


def through_a_weak_slab():
    model = on_columns((0, 0), (6000, 0), size=(400, 800))
    model.beam("B", (-200, 0), (6200, 0), 3400, 1000, 400)
    model.wall("W", (-200, 0), (6200, 0), 3400, 9400)
    return model


WALLS = {
    "storeys": (lambda: stacked(2), load("line", "W*", 100, 50)),
    "door": (lambda: stacked(1, doors=[(2700, 3700, 0, 2000)]), load("line", "W1", 100, 30)),
    "corner": (lambda: corner(as_one=False), load("line", "W*", 200, 100)),
    "tee": (tee, load("point", "UP", 600, 200)),
    "dowels": (through_a_weak_slab, load("line", "W", 330, 100) + rule("B", concrete="C20/25")),
}
CAPS = {
    "four piles": (lambda: capped(SQUARE, (2400, 2400, 1000), (150, 0))[0], load("point", "C", 1500, 500)),
    "two piles": (lambda: capped([(-700, 0), (700, 0)], (2400, 800, 1000))[0], load("point", "C", 900, 300)),
}


def proposed(members):
    checks = ((member, check) for member in members for check in member.checks if check.id.endswith(".proposal"))
    return "".join(rule(member.global_ids[0], **check.values) for member, check in checks)


def derived_keys(member):
    keys = {key: member.inputs[key].value for key in MATERIALS if key in member.inputs}
    if member.kind == "transfer_wall":
        keys |= {"kind": "transfer_wall", "lever_arm_mm": member.check("wall.tie").values["z_mm"]}
    elif member.kind == "pile_cap":
        keys |= {"kind": "pile_cap", "pile_tolerance_mm": 0}
    else:
        keys = {"joint_concrete": member.inputs["slab_concrete"].value} if "slab_concrete" in member.inputs else {}
    return rule(member.global_ids[0], **keys)


def derived_rows(members):
    """The force in each bearing, as a row for its column; the load on a cap, as a row for it."""
    rows = {each.name: each.inputs["NEd_kN"].value for each in members if each.kind in ("bearing", "pile_cap")}
    return "\n".join(f"{name},uls,{N},," for name, N in rows.items())


def ultimate(members):
    checks = ((member, check) for member in members for check in member.checks if "cracking" not in check.id)
    return {(member.id, check.id): check.utilisation for member, check in checks if check.utilisation}


@pytest.mark.parametrize(("build", "loads"), [*WALLS.values(), *CAPS.values()], ids=[*WALLS, *CAPS])
def test_proposals_pass_and_derived_keys_and_rows_change_nothing(run, build, loads):  # noqa: F811
    settings = BARE + HELD + loads
    settings += proposed(run(build(), settings))
    before = run(build(), settings)
    assert [
        (each.name, check.id) for each in before for check in each.checks if check.status not in ("pass", "info")
    ] == []
    after = run(build(), settings + "".join(map(derived_keys, before)), derived_rows(before))
    assert {key: ultimate(after)[key] for key in ultimate(before)} == approx(ultimate(before), rel=0.02)
