import numpy as np
import pytest
from pytest import approx

from loadpath.mapping.rebar.cages import cage_of
from loadpath.model.errors import InputError
from samples.builder import Model, circle, rectangle
from samples.cages import links, uprights
from tests.mapping.buildings import mapped, part

CORNERS = rectangle(-150, -100, 150, 100)
LINK = rectangle(-164, -114, 164, 114)


def column(**options):
    model = Model(**options)
    model.footing("F", (0, 0), 0, (1500, 1500, 600))
    model.column("C", (0, 0), 0, 3000, size=(400, 300))
    return model


def cage(model, folder, **keys):
    structure = mapped(model, folder, member=[{"match": "C", **keys}])
    return cage_of(structure, part(structure, "C"))


def shifted(points, by):
    return [(x - by * np.sign(x), y) for x, y in points]


@pytest.mark.parametrize("options", [{}, {"turn_deg": 37, "origin": (4e8, 2e8, 0), "unit": "m", "shuffle": 1}])
def test_bars_and_links_are_read_wherever_the_model_lies(tmp_path, options):
    model = column(**options)
    uprights(model, "bars", CORNERS, -400, 2970, 20)
    links(model, "links", LINK, 50, 2950, 145)
    found = cage(model, tmp_path)
    assert found.bars == tuple((u, v, 20) for u in (-150, 150) for v in (-100, 100))
    assert (found.links.text, found.links.form, found.bare) == ("Ø8-145", "links", 0)


def test_starters_laps_copies_and_other_members_bars_add_nothing(tmp_path):
    model = column()
    uprights(model, "starters", shifted(CORNERS, 25), -400, 1700, 25)
    uprights(model, "bars", CORNERS, 0, 2970, 20)
    uprights(model, "copies", CORNERS, 0, 2970, 20)
    uprights(model, "dowels", shifted(CORNERS, 50), 1300, 3800, 25)
    model.bars("beam bars", [(-2000, 0, 2800), (2000, 0, 2800)], 25)
    model.bars("beam link", [(140, -90, 2500), (140, 90, 2500), (140, 90, 2950), (140, -90, 2950), (140, -90, 2500)], 6)
    found = cage(model, tmp_path)
    assert (found.text, found.links) == ("4Ø20", None)


def test_cages_that_differ_in_one_respect_are_not_taken_for_each_other(tmp_path):
    model = Model()
    kinds = {"A": (20, 145), "B": (20, 145), "C": (16, 145), "D": (20, 290), "E": (20, 145)}
    for number, (name, (phi, spacing)) in enumerate(kinds.items()):
        x = 5000 * number
        model.column(name, (x, 0), 0, 3000, size=(400, 300))
        uprights(model, f"{name} bars", [(x + u, v) for u, v in CORNERS], 0, 2970, phi)
        links(model, f"{name} links", [(x + u, v) for u, v in LINK], 50, 2950, spacing)
    structure = mapped(model, tmp_path, member=[{"match": "E", "steel": "FeB400"}])
    found = [cage_of(structure, part(structure, name)) for name in kinds]
    assert [(each.bars[0][2], each.links.spacing) for each in found] == list(kinds.values())
    assert [each.f_yk for each in found] == [500, 500, 500, 500, 400]


def test_a_diamond_link_is_no_copy_of_the_link_round_it(tmp_path):
    model = column()
    uprights(model, "bars", CORNERS, 0, 2970, 20)
    for name in ("links", "copies"):
        links(model, name, LINK, 50, 2950, 145)
    links(model, "diamonds", [(164, 0), (0, 114), (-164, 0), (0, -114)], 50, 2950, 145)
    found = cage(model, tmp_path).links
    assert (found.legs_u, found.legs_v) == (4, 4)
    assert found.area(0) == approx(50.27 * (2 + 2 * 164 / np.hypot(164, 114)), rel=0.01)


def test_the_weakest_stretch_counts(tmp_path):
    model = column()
    uprights(model, "lower", CORNERS, 0, 2000, 25)
    uprights(model, "upper", shifted(CORNERS, 25), 1200, 3000, 16)
    links(model, "low links", LINK, 50, 1050, 100)
    links(model, "high links", LINK, 1500, 2900, 100)
    found = cage(model, tmp_path)
    assert (found.text, found.links.spacing) == ("4Ø16", 450)


def test_bundles_count_in_full(tmp_path):
    model = column()
    uprights(model, "bars", [*CORNERS, *shifted(CORNERS, 20)], 0, 2970, 20)
    assert cage(model, tmp_path).text == "8Ø20"


def test_bars_that_stop_short_leave_it_bare(tmp_path):
    model = column()
    uprights(model, "bars", CORNERS, 0, 2200, 20)
    found = cage(model, tmp_path)
    assert (found.start, found.end, found.bare) == (0, 2200, 800)


def test_links_that_stop_short_are_as_far_apart_as_the_gap(tmp_path):
    model = column()
    uprights(model, "bars", CORNERS, 0, 3000, 20)
    links(model, "links", LINK, 50, 2000, 150)
    assert cage(model, tmp_path).links.spacing == 1000


def test_legs_are_counted_without_hooks_and_by_their_slope(tmp_path):
    model = column()
    uprights(model, "bars", CORNERS, 0, 3000, 20)
    hooked = [(x, y, 50) for x, y in ((-100, -50), *LINK, LINK[0], (60, -114))]
    model.bars("links", hooked, 8, count=20, step=(0, 0, 150))
    model.bars("ties", [(0, -114, 58), (0, 114, 58)], 8, count=20, step=(0, 0, 150))
    assert cage(model, tmp_path).links.text == "Ø8-150 (2 × 3 legs)"
    model.bars(
        "diamond",
        [(-114, 0, 66), (0, -114, 66), (114, 0, 66), (0, 114, 66), (-114, 0, 66)],
        8,
        count=20,
        step=(0, 0, 150),
    )
    assert cage(model, tmp_path).links.area(0) == approx((2 + 2**0.5) * 50.27, rel=0.01)


@pytest.mark.parametrize("form", ["hoops", "spiral"])
def test_hoops_and_spirals(tmp_path, form):
    model = Model()
    model.column("C", (0, 0), 0, 3000, diameter=420)
    uprights(model, "bars", circle((0, 0), 270, 6), 0, 3000, 20)
    if form == "hoops":
        links(model, "hoops", circle((0, 0), 298, 16), 60, 2940, 120)
    else:
        angles = np.arange(24 * 16 + 1) * np.pi / 8
        model.bars("spiral", np.c_[149 * np.cos(angles), 149 * np.sin(angles), 60 + 60 * angles / np.pi].tolist(), 8)
    found = cage(model, tmp_path).links
    assert (found.form, found.spacing, found.radius) == (form, 120, approx(149, abs=0.5))


def test_a_raking_cage_is_read_square_to_its_axis(tmp_path):
    model = Model()
    model.column("C", (0, 0), 0, 3000, size=(500, 300), top_at=(1000, 0))
    model.bars("bars", [(0, 0, 0), (1000, 0, 3000)], 20, offsets=[(x, y, 0) for x, y in CORNERS])
    found = cage(model, tmp_path)
    assert np.abs(found.bars) == approx(np.tile((150 * 3 / 10**0.5, 100, 20), (4, 1)), abs=1)
    assert found.bare == 0


def test_keys_outrank_modelled_bars(tmp_path):
    model = column()
    uprights(model, "bars", CORNERS, 0, 3000, 20)
    found = cage(model, tmp_path, bars="4Ø25 + 2Ø16", links="Ø10-200")
    assert (found.text, found.links.text, found.source, found.placed) == ("4Ø25 + 2Ø16", "Ø10-200", "settings", False)
    assert {(abs(u), abs(v)) for u, v, size in found.bars if size == 25} == {(147.5, 97.5)}
    assert cage(model, tmp_path, bars="8Ø20 + Ø8-150").links.text == "Ø8-150"


@pytest.mark.parametrize("keys", [{"bars": "8Ø20", "links": "4Ø8"}, {"bars": "8Ø20", "cover_mm": 150}])
def test_keys_that_cannot_be_built_are_refused(tmp_path, keys):
    with pytest.raises(InputError, match="C: "):
        cage(column(), tmp_path, **keys)


@pytest.mark.parametrize(("lap", "butt"), [(0, 1500), (100, 1500), (600, None)])
def test_bars_that_meet_without_a_lap_are_found(tmp_path, lap, butt):
    model = column()
    uprights(model, "lower", CORNERS, -400, 1500, 20)
    uprights(model, "upper", shifted(CORNERS, 20 if lap else 0), 1500 - lap, 2970, 20)
    found = cage(model, tmp_path)
    assert (found.text, found.bare, found.butt) == ("4Ø20", 0, butt)


def test_extra_bars_that_stop_and_start_are_no_joint(tmp_path):
    model = column()
    uprights(model, "bars", CORNERS, 0, 2970, 20)
    uprights(model, "lower", [(0, -100), (0, 100)], 0, 1500, 20)
    uprights(model, "upper", [(0, -100), (0, 100)], 1600, 2970, 20)
    assert cage(model, tmp_path).butt is None
