import pytest
from pytest import approx

from loadpath.checks.codes.national import load_code
from loadpath.checks.codes.vbc import deep_beams as vbc

VBC = load_code("VBC-1995")


def test_the_reference_cap():
    l_v = vbc.l_v(25, 35, 435, 15)
    assert (vbc.z_single_span(1000, 800), l_v) == approx((520, 966), abs=0.5)
    assert (vbc.l_vr(l_v, 2984 / 3436), vbc.l_2_max(l_v, 25, 125, 15)) == approx((839, 483), abs=0.5)
    assert vbc.s_max(vbc.k_2("XC2", VBC.vbc_k_2), 280) == approx(138, abs=0.5)
    k_lambda = vbc.k_lambda(vbc.g_lambda(0.625, *VBC.vbc_g_lambda), 400**2, 600, 800)
    tau_1 = vbc.tau_1(1.15, k_lambda, vbc.k_h(800), 0.716)
    assert (k_lambda, tau_1, vbc.tau_2(15)) == approx((5.98, 2.46, 3.0), abs=0.005)
    assert vbc.A_sv(2.8125 - tau_1, 600, 800, 520, 435, 500 / 520) == approx(0.773, abs=0.001)


def test_the_reference_wall():
    assert vbc.z_single_span(3000, 4000) == 1800
    assert vbc.A_s_req(1149.4, vbc.w_min(45) * 250 * 4000) == approx(1437, abs=0.5)
    assert vbc.phi_max(vbc.k_1("XC2"), 233) == approx(16.1, abs=0.05)
    assert vbc.l_v(16, 31, 435, 27) == approx(432, abs=0.5)
    assert vbc.tau_1(1.65, 1, 1, 0.16) == approx(0.66)


@pytest.mark.parametrize(
    ("f_yk", "table"),
    [
        (500, (0.12, 0.15, 0.18, 0.21, 0.24, 0.27)),
        (400, (0.15, 0.19, 0.23, 0.27, 0.31, 0.35)),
        (220, (0.26, 0.34, 0.41, 0.48, 0.56, 0.63)),
    ],
)
def test_minimum_steel_follows_the_published_table(f_yk, table):
    assert [100 * vbc.w_min(cube, f_yk) for cube in range(15, 75, 10)] == approx(table, abs=0.0051)


def test_exposure_gives_the_class():
    assert [vbc.k_1(exposure) for exposure in ("X0", "XC1", "XC4", "XD1")] == [5000, 5000, 3750, 2500]
