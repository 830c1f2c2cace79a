import tomllib

from playwright.sync_api import expect

from loadpath.ingest.settings_file import parse_settings
from tests.reports.frame import SETTINGS, checked, checked_frame, frame_model
from tests.reports.records import check, member, results

REASON = 'Seen by "Ørsted" \\ C:\\new\x7f ]] # 😀 </script>'
HOST = """<!doctype html>
<iframe sandbox="allow-scripts allow-modals" src="report.html" width="1250" height="690"></iframe>
<script>
  const heard = [];
  addEventListener("message", ({ data, source }) => {
    heard.push(data);
    const answer = (message) => source.postMessage(message, "*");
    if (data.type === "loadpath:ready") answer({ type: "loadpath:host", hash: "#member=c1" });
    if (data.type === "loadpath:rerun") answer({ type: "loadpath:refused", message: "No room." });
  });
</script>"""


def pick(page, name):
    page.locator("tr.member", has_text=name).click()
    expect(page.locator(".sheet h2")).to_have_text(name)


def settings_text(page):
    return page.locator("#changes textarea").input_value()


def enter(page, label, text):
    field = page.locator("#settings").get_by_label(label, exact=True)
    field.fill(text)
    field.press("Tab")


def test_pasting_the_edits_mends_accepts_and_keeps_the_other_settings(open_report):
    page = open_report(*checked_frame(), webgl=False)
    assert tomllib.loads(settings_text(page)) == {"code": "EC2", **tomllib.loads(SETTINGS)}

    page.locator(".question").get_by_role("button", name="C35/45").click()
    page.locator(".question").get_by_role("button", name="C30/37").click()
    pick(page, "A1 upper")
    page.get_by_role("button", name="Use this remedy").first.click()
    pick(page, "A1 lower")
    page.get_by_text("Accept with a reason").first.click()
    page.get_by_label("Reason").first.fill(REASON)
    page.get_by_role("button", name="Accept", exact=True).first.click()
    page.get_by_role("tab", name="Settings").click()
    enter(page, "Finishes", "-1")
    expect(page.get_by_text("Finishes is at least 0.")).to_be_visible()
    enter(page, "Finishes", "0,5")
    pick(page, "B2 upper")
    page.get_by_text("Correct this element").click()
    page.locator("#sheet").get_by_label("Taken for").select_option(label="load only")
    assert tomllib.loads(settings_text(page))["member"][-1]["kind"] == "weight"
    page.get_by_role("button", name="Get the settings").click()
    page.get_by_role("button", name="Undo the last").click()
    expect(page.locator("#changes li")).to_have_count(4)

    again, _ = checked(frame_model(), settings_text(page))
    by_name = {each.name: each for each in again.members}
    assert by_name["A1 upper"].status in ("pass", "design")
    assert by_name["A1 lower"].status == "fail"
    assert not by_name["A1 lower"].open_findings()
    assert by_name["A1 lower"].waivers[0].reason == REASON
    assert by_name["B2 upper"].inputs["concrete"].value == "C30/37"
    assert "defaults.concrete" not in [question.id for question in again.questions]
    # Two floors of 36 m2 have lost 0.5 kN/m2 of finishes.
    assert round(checked_frame()[0].equilibrium.applied_kN - again.equilibrium.applied_kN) == 36


def test_a_host_page_gets_the_settings_once_they_are_complete(open_report, tmp_path):
    soil = check("unchecked", message="The soil is not known. Add a [[pile_wall]] table to the settings.")
    found = results(member("P1", soil, id="c1"), settings={"code": "EC2-NL"})
    page = open_report(found, webgl=False)
    (tmp_path / "host.html").write_text(HOST)
    page.goto((tmp_path / "host.html").as_uri())
    report = page.frame_locator("iframe")
    report.locator("#sheet").get_by_role("button", name="Enter the pile wall").click()
    expect(report.get_by_role("button", name="Run again")).to_be_disabled()
    for label, text in (("Excavation depth", "3"), ("Weight", "18"), ("Friction", "32.5")):
        enter(report, label, text)
    report.get_by_role("button", name="Run again").click()
    expect(report.get_by_role("alert").filter(has_text="No room.")).to_be_visible()

    heard = page.evaluate("heard")
    assert {"type": "loadpath:select", "hash": "#member=c1"} in heard
    assert [message["type"] for message in heard[-2:]] == ["loadpath:edit", "loadpath:rerun"]
    settings = parse_settings(heard[-1]["settings"].encode())
    (wall,) = settings.pile_wall
    assert (settings.code, wall.match) == ("EC2-NL", found.members[0].global_ids[0])
    assert (wall.excavation_depth_m, wall.layer[0].weight_kN_m3, wall.layer[0].friction_deg) == (3, 18, 32.5)
