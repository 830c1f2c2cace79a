"""A small building whose forces follow by hand, checked once for all the tests of its reports."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from loadpath import pipeline
from loadpath.ingest.settings_file import parse_settings
from samples.builder import Model

# A 6 x 6 m slab on four columns: 36 x (0.25 x 25 + 1) = 261 kN permanent, and 36 x 2 = 72 kN imposed.
# A column of 0.3 x 0.3 x 2.75 m weighs 6.19 kN, and a footing of 1.5 x 1.5 x 0.5 m weighs 28.13 kN.
SETTINGS = """
[loads]
finishes_kN_m2 = 1.0
imposed_kN_m2 = 2.0
roof_imposed_kN_m2 = 2.0

[[loads.point]]
on = "A1 upper"
permanent_kN = 1700

[analysis]
method = "plate"

[checks]
kinds = ["column"]

[[member]]
match = "A1*"
bars = "4Ø16"
"""
CORNERS = {"A1": (500, 500), "A2": (500, 5500), "B1": (5500, 500), "B2": (5500, 5500)}


def frame_model(origin=(0, 0, 0)):
    model = Model("Frame", concrete=None, origin=origin)
    model.storey("Ground", 0)
    model.storey("First", 3000)
    for level, storey in enumerate(("lower", "upper")):
        for name, at in CORNERS.items():
            model.column(f"{name} {storey}", at, 3000 * level, 3000 * level + 2750)
        model.slab(f"Slab {storey}", [(0, 0), (6000, 0), (6000, 6000), (0, 6000)], 3000 * level + 3000, 250)
    for name, at in CORNERS.items():
        model.footing(f"Pad {name}", at, 0, (1500, 1500, 500))
    return model


def checked(model, toml):
    """Its results and its scene."""
    settings = parse_settings(toml.encode())
    with TemporaryDirectory() as folder:
        prepared = pipeline.prepare([model.write(Path(folder) / "frame.ifc")], settings)
    return prepared.checked(settings, 1), prepared.scene


@cache
def checked_frame():
    return checked(frame_model(origin=(100_000, 200_000, 0)), SETTINGS)
