"""What "Use this remedy" pastes must mend the check. The report's own button is tested in html/test_edits.py."""

import tomllib

import loadpath
from loadpath.model.settings import Settings

KINDS = ["pile_cap", "transfer_wall", "slab_column"]


def test_the_keys_of_a_remedy_mend_the_faults_of_the_sample(samples):
    model, stated = samples / "apartments-engineer.ifc", tomllib.loads((samples / "loadpath.toml").read_text("utf-8"))
    quickly = {"analysis": {"method": "plate"}, "checks": {"kinds": KINDS}}
    before = loadpath.check(model, config=Settings.model_validate(stated | quickly))
    failures = [(each, check) for each in before.members for check in each.checks if check.remedy_keys]
    assert {member.kind for member, _ in failures} == set(KINDS)

    # The governing check comes last, so that its bars outrank the lighter ones that mend another check.
    failures.sort(key=lambda failure: failure[1].utilisation or 0)
    remedies = [(member, check.remedy_keys[0]) for member, check in failures]
    rules = [{"match": member.global_ids[remedy.element], **remedy.keys} for member, remedy in remedies]
    pasted = Settings.model_validate(before.settings | {"member": [*before.settings["member"], *rules]})
    after = {member.id: member for member in loadpath.check(model, config=pasted).members}
    for member, check in failures:
        assert after[member.id].check(check.id).status in ("pass", "design", "info"), check.remedy_keys[0]
