"""Wind, imperfections and blocks. Expected values are published, or worked out by hand in each test."""

from collections import defaultdict

import numpy as np
import pytest
from pytest import approx

from loadpath.analysis.loads.blocks import blocks_of
from loadpath.analysis.loads.lateral import lateral_loads, theta_i
from loadpath.analysis.loads.ledger import actions
from loadpath.analysis.loads.wind import pressures
from loadpath.checks.codes.national import load_code
from loadpath.model.errors import InputError
from loadpath.model.settings import Settings
from loadpath.model.settings.climate import Wind
from samples.builder import Model, rectangle
from tests.mapping.buildings import mapped

DUTCH = {"code": "EC2-NL", "wind": {"area": "II", "terrain": "open", "structural_factor": 1.0}}
NET = 0.85 * (0.8 + 0.5)  # the Dutch pressure and suction on a building no higher than deep
Q_10 = 0.853  # kN/m2 at 10 m, area II in open country


def site(code, **wind):
    return pressures.site_of(Wind(**wind), load_code(code))


def box(model=None, x=(0, 20_000), y=(0, 12_000), levels=(5000, 10_000), foot=0, tag=""):
    """Slabs on four corner columns."""
    model = model or Model()
    for level in levels:
        model.slab(f"S{tag}{level}", rectangle(x[0], y[0], x[1], y[1]), level, 250)
    for number, at in enumerate(rectangle(x[0] + 200, y[0] + 200, x[1] - 200, y[1] - 200)):
        model.column(f"C{tag}{number}", at, foot, levels[-1] - 250, size=(400, 400))
    return model


class Blown:
    def __init__(self, model, folder, **settings):
        self.structure, settings = mapped(model, folder, **settings), Settings.model_validate(settings)
        self.blocks, weights = blocks_of(self.structure), defaultdict(lambda: actions(1000e3, 200e3))
        self.lateral = lateral_loads(self.structure, settings, load_code(settings.code), self.blocks, weights)
        self.wind = next(iter(self.lateral.winds.values()), None)

    def on_floors(self, case):
        """Fx and Fy in kN and Mz in kNm, from the lowest floor up."""
        number = [each.name for each in self.lateral.cases].index(case)
        return np.array([self.lateral.forces[floor][:, number] for floor in self.blocks[0].floors]) / [1e3, 1e3, 1e6]


@pytest.mark.parametrize(
    ("area", "terrain", "table"),
    [
        ("I", "coast", (0.93, 1.58, 1.94, 2.38)),
        ("I", "built-up", (0.69, 0.81, 1.23, 1.77)),
        ("II", "open", (0.60, 0.85, 1.20, 1.64)),
        ("III", "built-up", (0.48, 0.56, 0.85, 1.22)),
    ],
)
def test_peak_pressures_match_the_table_of_the_dutch_annex(area, terrain, table):
    found = [site("EC2-NL", area=area, terrain=terrain).q_p(z) / 1e3 for z in (1, 10, 30, 100)]
    assert found == approx(table, abs=0.006)


def test_the_recommended_exposure_factor_at_ten_metres_in_open_country():
    """Figure 4.2 of EN 1991-1-4 reads 2.35."""
    assert site("EC2").q_p(10) / (0.625 * 25**2) == approx(2.35, abs=0.005)


def test_the_structural_factor_of_annex_b_matches_a_published_example():
    town = site("EC2", speed_m_s=22, terrain="III")
    assert pressures.background_and_resonance(town, 40, 20) == approx((0.5756, 0.0407), abs=2e-4)
    assert pressures.structural_factor(town, 40, 20) == approx(0.852, abs=0.003)


def test_the_dutch_structural_factor():
    """At 100 m by 20 m: L = 157.4, vm = 32.25, B2 = 0.5075, S = 0.0766, Ks = 0.1066, R2 = 0.403, kp = 3.42."""
    dutch = site("EC2-NL")
    assert [pressures.structural_factor(dutch, h, 20) for h in (14, 30, 100)] == approx([1, 1.05, 0.963], abs=0.01)


def test_a_slender_tower_takes_the_force_coefficient():
    """A square of 10 m, 100 m high: 2.15 times an end effect of 0.738."""
    assert sum(pressures.face_coefficients(site("EC2"), 100, 10, 10)) == approx(2.15 * 0.738, rel=0.005)


def test_two_bands_on_a_building_higher_than_wide(tmp_path):
    """30 m high, 20 m wide and 15 m deep: 514.4 kN up to 20 m, and 289.6 kN above."""
    model = box(y=(0, 15_000), levels=(10_000, 20_000, 30_000))
    blown = Blown(model, tmp_path, code="EC2-NL", wind={"structural_factor": 1.05})
    assert (blown.wind.force[1], blown.wind.moment[1]) == approx((804.0e3, 12_385e6), rel=1e-3)
    assert blown.on_floors("W+y")[:, 1] == approx([514.4 / 2, 514.4 / 4 + 289.6 / 2, 289.6 / 2], rel=1e-3)
    assert blown.on_floors("W-y") == approx(-blown.on_floors("W+y"))


def test_the_recommended_suction_is_that_of_the_top_all_the_way_down(tmp_path):
    """h / d = 2: 0.8 and 0.55, times 0.8875. qp is 1.0976 kN/m2 at 20 m and 1.2086 at 30 m."""
    model = box(y=(0, 15_000), levels=(10_000, 20_000, 30_000))
    expected = 0.8875 * 20 * (0.8 * (1.0976 * 20 + 1.2086 * 10) + 0.55 * 1.2086 * 30)
    assert Blown(model, tmp_path, wind={"structural_factor": 1}).wind.force[1] / 1e3 == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("case", "b", "push", "turn"), [("W+yT+", 20, 1, 1), ("W-yT+", 20, -1, 1), ("W+xT-", 12, 1, -1)]
)
def test_torsion_lets_the_pressure_fall_to_zero_across_the_face(tmp_path, case, b, push, turn):
    """Half the pressure is left, and it acts b / 6 off centre. The roof takes 2.5 m of height."""
    pressure, suction = (0.85 * c * Q_10 * b * 2.5 for c in (0.8 / 2, 0.5))
    Fx, Fy, Mz = Blown(box(), tmp_path, **DUTCH).on_floors(case)[1]
    assert (Fx + Fy, Mz) == approx((push * (pressure + suction), turn * pressure * b / 6), rel=2e-3)


def test_friction_counts_on_a_long_building(tmp_path):
    """Beyond 2 b = 24 m: 76 m of two walls 10 m high and of a roof 12 m wide."""
    expected = Q_10 * (NET * 12 * 10 + 0.02 * 76 * 32)
    assert Blown(box(x=(0, 100_000)), tmp_path, **DUTCH).wind.force[0] / 1e3 == approx(expected, rel=2e-3)


def test_a_wall_above_the_top_floor_loads_it_where_it_stands(tmp_path):
    model = box(levels=(8000,))
    model.wall("Screen", (0, 200), (5000, 200), 8000, 10_000, 200)
    _, Fy, Mz = Blown(model, tmp_path, **DUTCH).on_floors("W+y")[0]
    assert (Fy, Mz) == approx((NET * Q_10 * (20 * 4 + 5 * 2), -NET * Q_10 * 5 * 2 * 7.5), rel=2e-3)


def test_a_set_back_storey_turns_the_floor_under_it(tmp_path):
    model = box(box(levels=(5000,)), x=(0, 12_000), levels=(10_000,), foot=5000, tag="up")
    lower, upper = Blown(model, tmp_path, **DUTCH).on_floors("W+y")
    half = NET * Q_10 * 2.5
    assert [*lower, *upper] == approx([0, half * 32, -half * 12 * 4, 0, half * 12, 0], rel=2e-3, abs=1e-6)


def test_towers_on_one_podium_do_not_shelter_each_other(tmp_path):
    model = box(x=(0, 30_000), levels=(5000,))
    for tag, x in (("west", (0, 10_000)), ("east", (20_000, 30_000))):
        box(model, x=x, levels=(10_000,), foot=5000, tag=tag)
    assert Blown(model, tmp_path, **DUTCH).wind.force[0] / 1e3 == approx(NET * Q_10 * 12 * 15, rel=2e-3)


@pytest.mark.parametrize(("storey", "origin", "ground"), [("B", 0, None), ("Basement", 40_000, None), ("B", 7000, 7.0)])
def test_a_basement_takes_no_wind(tmp_path, storey, origin, ground):
    model = Model(origin=(0, 0, origin))
    model.storey(storey, -3000)
    model.storey("Entrance", 0)
    wind = DUTCH["wind"] | ({} if ground is None else {"ground_level_m": ground})
    blown = Blown(box(model, levels=(0, 10_000), foot=-3000), tmp_path, code="EC2-NL", wind=wind)
    assert blown.wind.force[1] / 1e3 == approx(NET * Q_10 * 20 * 10, rel=2e-3)


def test_the_wind_turns_with_the_building(tmp_path):
    square, turned = (Blown(box(Model(turn_deg=turn, origin=(3e5, 1e5, 0))), tmp_path) for turn in (0, 30))
    force = square.on_floors("W+x")[:, 0]
    assert turned.on_floors("W+x")[:, :2] == approx(np.outer(force, (np.cos(np.pi / 6), 0.5)), rel=1e-4)
    assert turned.on_floors("W+yT-")[:, 2] == approx(square.on_floors("W+yT-")[:, 2], rel=1e-4)


def test_given_forces_replace_the_wind(tmp_path):
    model = Model()
    for name, level in (("01", 5000), ("02", 10_000)):
        model.storey(name, level)
    blown = Blown(box(model), tmp_path, wind={"force": [{"storey": "02", "x_kN": 70, "y_kN": 90}]})
    assert blown.on_floors("W-y").tolist() == [[0, 0, 0], [0, -90, 0]]
    assert blown.wind.moment == approx((700e6, 900e6))
    assert blown.lateral.site is None
    with pytest.raises(InputError, match=r'wind.force\]\] 1: "03" matches no storey'):
        Blown(model, tmp_path, wind={"force": [{"storey": "03"}]})


def test_the_site_is_asked_until_it_is_given_and_vbc_says_whose_wind_it_takes(tmp_path):
    assumed = Blown(box(), tmp_path, code="VBC-1995").lateral
    assert "area II (27 m/s)" in assumed.site.text
    assert any("Dutch annexes" in line for line in assumed.assumptions)
    assert Blown(box(), tmp_path, **DUTCH).lateral.site is None


@pytest.mark.parametrize("settings", [{"analysis": {"lateral": "held"}}, {"loads": {"gamma_G": 1.2, "gamma_Q": 1.5}}])
def test_settings_that_leave_all_horizontal_load_out(tmp_path, settings):
    assert Blown(box(), tmp_path, **settings).lateral.cases == ()


def test_imperfections(tmp_path):
    """A published Dutch example, and then 1 / 200 times 2 / 3 times sqrt(0.625) on four columns."""
    assert 1 / theta_i(1 / 300, 9000, 2) == approx(519.6, abs=0.05)
    blown = Blown(box(), tmp_path)
    assert (blown.on_floors("Ix G")[0, 0], blown.on_floors("Iy Q")[1, 1]) == approx((2.635, 0.527), rel=1e-3)


def test_a_movement_joint_parts_two_blocks_though_they_share_a_ground_slab(tmp_path):
    model = box(box(), x=(20_030, 30_000), tag="east")
    model.slab("Raft", rectangle(-1000, -1000, 31_000, 13_000), 0, 500)
    assert [len(block.floors) for block in blocks_of(mapped(model, tmp_path))] == [2, 2]
