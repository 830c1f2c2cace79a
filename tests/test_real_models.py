"""Every real export ends in results that account for all of it."""

import re
import zipfile

import pytest

import loadpath

BUILDINGS = ["revit-flat-slab-office", "revit-rc-frame-rebar", "nl-schependomlaan-structural", "nl-bonsai-pile-plan"]
STRUCTURAL = re.compile(rb"=\s*IFC(?:COLUMN|PILE|FOOTING)\s*\(\s*'(.{22})'")


def text_of(path):
    if path.suffix == ".ifczip":
        with zipfile.ZipFile(path) as archive:
            return archive.read(archive.namelist()[0])
    return path.read_bytes()


def test_every_model_ends_in_results_that_account_for_it(shared):
    models = sorted((shared / "models").glob("*.ifc*"))
    assert len(models) > 20
    for model in models:
        results = loadpath.check(model)
        listed = {each.global_id for each in results.skipped}
        listed |= {global_id for member in results.members for global_id in member.global_ids}
        assert {found.decode() for found in STRUCTURAL.findall(text_of(model))} <= listed, model.name
        assert not [c.message for m in results.members for c in m.checks if c.id.endswith(".error")], model.name
        loads = results.equilibrium
        assert loads.grounded_kN + loads.lost_kN == pytest.approx(loads.applied_kN, rel=1e-3), model.name
        if model.stem in BUILDINGS:
            assert loads.lost_kN < 0.01 * loads.applied_kN, model.name
