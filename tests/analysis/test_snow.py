import pytest
import shapely
from pytest import approx

from loadpath.analysis.loads import snow
from loadpath.analysis.loads.element_loads import ExtraLoads
from loadpath.analysis.loads.loading import Loading
from loadpath.checks.codes.national import load_code
from loadpath.model.cases import SNOW
from loadpath.model.settings import Settings
from loadpath.model.settings.climate import Snow
from tests.analysis.test_wind import box
from tests.mapping.buildings import mapped, part


def test_the_ground_load():
    """Dinant, at 197 m, is a published example."""
    assert snow.s_k(Snow(altitude_m=197), load_code("EC2-BE")) == approx(0.613, abs=5e-4)
    assert snow.s_k(Snow(altitude_m=197), load_code("EC2-NL")) == 0.7


@pytest.mark.parametrize(("h", "widths", "expected"), [(3, 18, 3), (1, 40, 2 / 0.7), (3, 60, 4), (20, 18, 0.8)])
def test_the_drift_coefficient(h, widths, expected):
    assert snow.mu_w(h, widths / 2, widths / 2, 0.7) == approx(expected)


def test_a_drift_lies_against_a_higher_storey(tmp_path):
    """mu = 30 / (2 x 5) = 3, falling to 0.8 over 10 m. The lower roof is 18 m by 12 m."""
    model = box(box(x=(0, 30_000), levels=(5000,)), x=(0, 12_000), levels=(10_000,), foot=5000, tag="up")
    structure = mapped(model, tmp_path)
    loading = Loading(structure, Settings.model_validate({"analysis": {"method": "plate"}}), load_code())
    extra = ExtraLoads(structure, loading.ledger)
    assert (loading.has_snow, snow.add_snow(extra, 0.7)) == (False, True)
    lower, upper = (extra.patches[structure.floor_of[part(structure, name).id].id] for name in ("S5000", "Sup10000"))
    on_lower, on_upper = (sum(each.pressure[SNOW] * each.area.area for each in own) / 1e3 for own in (lower, upper))
    assert (on_lower, on_upper) == approx((0.7 * 12 * (0.8 * 18 + 2.2 * 10 / 2), 0.7 * 0.8 * 144), rel=1e-3)
    deepest = max(lower[1:], key=lambda each: each.pressure[SNOW])
    assert deepest.area.distance(
        shapely.Point(structure.floor_of[part(structure, "Sup10000").id].outline.centroid)
    ) == approx(6000)
