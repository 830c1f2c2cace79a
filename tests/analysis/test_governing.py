import numpy as np
import pytest

from loadpath.analysis.actions.governing import for_section


def utilisation(N, My, Mz, power):
    """On a section of 500 by 300 mm, whose interaction diagram is a parabola from -600 to 4000 kN."""
    scale = np.geomspace(0.2, 50, 3000)[:, None]
    lever = np.maximum((N * scale + 600e3) * (4000e3 - N * scale) / 4600e3 / 2, 1.0)
    fails = (np.abs(My * scale) / 500 / lever) ** power + (np.abs(Mz * scale) / 300 / lever) ** power > 1
    return 1 / scale[fails.argmax(axis=0), 0]


@pytest.mark.parametrize("seed", range(4))
def test_few_sets_are_kept_and_the_worst_is_among_them(seed):
    random = np.random.default_rng(seed)
    N, moments = random.uniform(100e3, 2500e3, 200), random.normal(0, 1, (2, 200)) * [[50e6], [25e6]]
    shear = random.normal(0, 30e3, (2, 200))
    kept = for_section(N, moments, shear, (500, 300))
    assert len(kept) < 30
    assert np.abs(shear[:, kept]).max(axis=1).tolist() == np.abs(shear).max(axis=1).tolist()
    for power in (1.0, 2.0):
        found = utilisation(N, *moments, power)
        assert found[kept].max() == pytest.approx(found.max(), rel=0.005)
