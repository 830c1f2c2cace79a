"""Slab connections as they are ordinarily drawn and loaded, against hand calculations."""

import math

from pytest import approx

from samples.builder import Model, rectangle
from tests.kinds.runs import run


def floors(storeys, width=3000):
    """Slabs of 220 on a column of 400, with walls 3 m away on two sides."""
    model = Model()
    for number in range(storeys):
        level = 3200 * number
        model.slab(f"S{number}", rectangle(-3100, -width, 3100, width), level + 3200, 220)
        model.column(f"C{number}", (0, 0), level, level + 2980, size=(400, 400))
        for x in (-3000, 3000):
            model.wall(f"W{number}{x}", (x, -3000), (x, 3000), level, level + 2980, 200)
    return model


def test_a_moment_beside_v_punch_adds_to_that_of_the_column_above(tmp_path):
    rows = ["C0,uls,top,900,60,,0,400", "C1,uls,bottom,450,-60,,0,"]
    joint = run(floors(2), tmp_path, rows=rows, checks={"kinds": ["slab_column"]})["slab_column", "C0"]
    d = joint.inputs["d_mm"].value
    u_1, W_1 = 1600 + 4 * math.pi * d, 1.5 * 400**2 + 1600 * d + 16 * d**2 + 800 * math.pi * d
    assert joint.check("punching.concrete").values["beta"] == approx(1 + 0.6 * 300 * u_1 / W_1, rel=0.01)


def test_a_band_that_is_drawn_as_a_slab_is_as_deep_as_a_beam(tmp_path):
    model = floors(1, width=6000)
    model.slab("band", rectangle(-600, -6000, 600, 6000), 2980, 180)
    joint = run(model, tmp_path, rows=["C0,uls,,,,,,600"], checks={"kinds": ["slab_column"]})["slab_column", "C0"]
    d = 400 - 30 - 16
    beside = 2 * (400 + 4 * d * math.acos(400 / (2 * d)))
    assert joint.inputs["d_mm"].value == d
    assert joint.check("punching.concrete").values["u1_mm"] == approx(1600 + 4 * math.pi * d - beside * 180 / d, 0.01)
