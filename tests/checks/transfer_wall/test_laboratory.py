from validation import deep_beams


def test_hardly_any_deep_beam_broke_below_its_design_resistance(shared):
    tests = deep_beams.read_tests(shared / "data" / "lab")
    assert len(tests) == 840
    assert sum(map(deep_beams.is_unsafe, tests)) <= 0.005 * len(tests)
