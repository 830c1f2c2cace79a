from pytest import approx

from loadpath.checks.codes.ec2 import cracking
from loadpath.checks.codes.national import load_code
from loadpath.model.grades import parse_concrete


def test_example_7_3_of_the_european_concrete_platform():
    rho = 2712 / (400 * cracking.h_c_ef(600, 548, 237.8))
    spacing = cracking.s_r_max(40, 24, rho)
    strain = cracking.strain_difference(234, 2.9, rho, 15, 200_000, cracking.K_T_SHORT)
    assert (rho, spacing, strain, cracking.w_k(spacing, strain)) == approx((0.0562, 208.6, 0.000885, 0.1846), rel=2e-3)


def test_only_the_dutch_annex_limits_the_spacing():
    concrete = parse_concrete("C30/37")
    assert cracking.s_r_cap(20, concrete, load_code("EC2-NL")) == approx(520)
    assert cracking.s_r_cap(20, concrete, load_code("EC2")) > 1e9
