import pytest
from pytest import approx

from loadpath.checks.codes.ec2 import column_detailing, creep, slenderness
from loadpath.checks.codes.vbc import columns as vbc
from loadpath.checks.codes.vbc import materials
from validation.columns import figures

# The spreadsheets take another effective depth than (5.35), and leave the concrete at the bars in place.
TOLERANCES = {"M2_kNm": 0.07, "MEd_kNm": 0.05, "MRd_kNm": 0.04}


def with_the_spreadsheets_depth(example, M_Ed):
    """M2 goes with 1 / d, and TCC54 takes d = D/2 + R/2 where (5.35) gives D/2 + R/√2."""
    D, R, M_0e = {"Ø600": (600, 244, 0.6 * 156.1 + 31.35), "Ø500": (500, 202, 0.6 * 192.7 + 26.56)}[example[6:]]
    return M_0e + (M_Ed - M_0e) * (D / 2 + R / 2**0.5) / (D / 2 + R / 2)


def test_worked_examples():
    for example, key, published, ours in figures():
        if (example[:5], key) == ("TCC54", "MEd_kNm"):
            assert with_the_spreadsheets_depth(example, ours) == approx(published, rel=0.025), example
        else:
            assert ours == approx(published, rel=TOLERANCES.get(key, 0.01)), (example, key)


def test_the_formulas_of_the_jrc_example():
    assert slenderness.lambda_lim(phi_ef=(1 / 0.7 - 1) / 0.2, omega=0.105, r_m=1, n=0.88) == approx(11.5, rel=0.005)
    curvature = 0.62 * 1.14 * slenderness.curvature_0(500 / 1.15 / 200_000, 454)
    assert slenderness.e_2(curvature, 3100, 10) == approx(7.3, rel=0.015)
    assert column_detailing.A_smin(4384e3, 500 / 1.15, 250_000) == approx(1008, rel=1e-3)
    assert column_detailing.A_smax(250_000) == 10_000


@pytest.mark.parametrize(("d", "K_phi", "l_0", "M_2"), [(456, 1.588, 5276.2, 67.61), (256, 1.550, 3466.3, 50.73)])
def test_with_the_spreadsheets_depth_its_second_order_moments_follow(d, K_phi, l_0, M_2):
    curvature = K_phi * slenderness.curvature_0(500 / 1.15 / 200_000, d)
    assert 1.155 * slenderness.e_2(curvature, l_0, 8) == approx(M_2, rel=1e-3)


def test_effective_lengths_reach_those_of_figure_5_7():
    assert slenderness.l_0_braced(1, 0, 0) == 0.5
    assert slenderness.l_0_braced(1, 0, 1e9) == approx(0.707, rel=1e-3)
    assert slenderness.l_0_unbraced(1, 1e-9, 1e9) == approx(2)


@pytest.mark.parametrize("f_cm", [28, 58])
def test_creep_agrees_with_structuralcodes(f_cm):
    from structuralcodes.codes import ec2_2004 as peer

    phi_RH = peer.phi_RH(200, f_cm, 50, peer.alpha_1(f_cm), peer.alpha_2(f_cm))
    assert creep.phi_0(f_cm, 200, 50) == approx(peer.phi_0(phi_RH, peer.beta_fcm(f_cm), peer.beta_t0(28)))


def test_vbc_strengths_and_branches():
    assert (materials.f_b_compression(25), materials.f_b_tension(25), materials.f_s(500)) == approx((15, 1.15, 435))
    assert [vbc.lambda_h_limit(alpha_n) for alpha_n in (0.8, 0.4, 0.16)] == approx([7, 10, 12.5])
    assert vbc.e_c(300, 400, 4000, vbc.PSI_CIRCLE) == approx(6 * 400 * 1.31 / 100)
    assert (vbc.xi(0, 100), vbc.xi(100, 100)) == (0.75, 1)
