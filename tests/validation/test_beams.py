from pytest import approx

from loadpath.checks.flexural.strength import THICK
from validation.beams import compare


def test_the_laboratory_beams_without_links(shared):
    found = compare(shared / "data" / "lab")
    assert len(found.mean) == 393
    assert (found.mean.mean(), found.mean.std(ddof=1) / found.mean.mean()) == approx((1.090, 0.166), abs=1e-3)
    assert found.numbers[found.design < 1].tolist() == [20, 21, 76, 80]
    assert found.d[found.design < 1].min() >= THICK
