from validation import piles


def test_no_shear_critical_column_broke_below_its_design_resistance(shared):
    tests = piles.read_tests(shared / "data" / "lab")
    assert len(tests) == 54
    assert all(test["V_max_test_kN"] > piles.resistances(test, piles.DESIGN)["pile.shear"] for test in tests)
