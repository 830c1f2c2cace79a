from pytest import approx

from validation.punching import compare


def test_the_laboratory_baselines(shared):
    found = compare(shared / "data" / "lab")
    for edition, count, mean, spread in (("2004", 336, 1.166, 0.180), ("2023", 204, 1.109, 0.151)):
        ratios = found[edition].ratios
        assert (len(ratios), ratios.mean(), ratios.std(ddof=1) / ratios.mean()) == approx(
            (count, mean, spread), abs=1e-3
        )
    assert found["2004 design"].ratios.min() > 1
