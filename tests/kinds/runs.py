"""Checks a model that a test has built, floor by floor."""

import loadpath
from loadpath.model.settings import Settings

HEADINGS = "element,combination,end,N_kN,My_kNm,Mz_kNm,Vz_kN,V_punch_kN"


def run(model, folder, *rules, rows=(), **settings):
    """The members by kind and name. `rules` are tables of `[[member]]`, and `rows` follow `HEADINGS`."""
    (folder / "forces.csv").write_text("\n".join([HEADINGS, *rows, ""]), encoding="utf-8")
    config = Settings.model_validate({"member": rules, "analysis": {"method": "plate"}} | settings)
    path = model.write(folder / "model.ifc")
    results = loadpath.check(path, config=config, forces=folder / "forces.csv" if rows else None)
    return {(member.kind, member.name): member for member in results.members}


def given(member, *keys):
    return {key: member.inputs[key].value for key in keys if key in member.inputs}
