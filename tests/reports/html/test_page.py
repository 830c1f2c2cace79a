import io
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from loadpath.model.results import Contribution, Drawing, Shape, Skipped, Step
from loadpath.model.scene_analysis import GridLine
from tests.reports.frame import checked_frame
from tests.reports.records import check, member, results

HOSTILE = '</script><script>alert(1)</script><img src="https://example.invalid/a" onerror="alert(2)">'
GRID = ((100_500, 0), (100_500, 400_000))
THREE = results(
    member("C1", check("fail", 1.2), x=0),
    member("C2", check("design", 0.6), x=2),
    member("C10", check("pass", 0.9), x=4, z=3),
    assumptions=("Columns are braced.",),
)


def names(page):
    return page.locator("tr.member td:first-child")


def where(page, is_wanted):
    """The middle of the model's pixels that have a certain colour, or None."""
    canvas = page.locator("#model")
    canvas.scroll_into_view_if_needed()
    page.evaluate("async () => { for (let n = 0; n < 3; n++) await new Promise(requestAnimationFrame) }")
    pixels = np.array(Image.open(io.BytesIO(canvas.screenshot())).convert("RGB"), int)
    rows, columns = np.nonzero(is_wanted(*pixels.transpose(2, 0, 1)))
    return {"x": float(np.median(columns)), "y": float(np.median(rows))} if len(rows) > 200 else None


def strong_green(red, green, blue):
    return (green > red + 50) & (green > blue + 25)


def test_the_model_the_table_and_the_sheet_follow_one_another(open_report):
    page = open_report(THREE)
    expect(page.locator(".verdict h2")).to_have_text("1 of 3 members fails")
    expect(page.locator("#model")).to_be_in_viewport(ratio=1)
    expect(page.locator("[data-topic]")).to_be_in_viewport()
    expect(page.locator("#basis")).to_contain_text("Columns are braced.")

    page.locator("#model").click(position=where(page, strong_green))
    expect(page.locator(".sheet h2")).to_have_text("C10")
    expect(page.locator("tr[aria-selected=true]")).to_contain_text("C10")

    names(page).get_by_text("C2").click()
    expect(page.locator(".sheet h2")).to_have_text("C2")
    centre = where(page, lambda red, green, blue: blue > red + 80)
    assert abs(centre["x"] - page.locator("#model").bounding_box()["width"] / 2) < 10

    page.get_by_role("button", name="Member", exact=True).click()
    expect(names(page)).to_have_text(["C1", "C2", "C10"])
    page.get_by_role("button", name="Utilisation").click()
    expect(names(page)).to_have_text(["C1", "C10", "C2"])
    page.fill("#search", "c1")
    expect(names(page)).to_have_text(["C1", "C10"])
    page.select_option("#status", "fail")
    expect(names(page)).to_have_text(["C1"])
    assert where(page, strong_green) is None

    page.click("#clear")
    page.select_option("#colour-by", "utilisation")
    assert where(page, strong_green) is None
    assert where(page, lambda red, green, blue: red > 2 * green)


def test_a_sheet_shows_its_pedigree_and_prints(open_report):
    step = Step(key="vEd_MPa", formula="beta * V_Ed / (u_1 * d^2)", substituted="1.15 * 1.2e+08 / (-40 * 250^2)")
    prose = Step(key="MRd_kNm", formula="from plane sections, at N_Ed", substituted="from plane sections, at 5")
    values = {"vEd_MPa": 0.84, "MRd_kNm": 140.2}
    square = Shape(form="polygon", role="concrete", points=((0, 0), (400, 0), (400, 400), (0, 400)))
    bars = Shape(form="circles", role="bar", points=((50, 50), (350, 50)), radius=10, label="2Ø20")
    curve = Shape(form="line", role="resistance", points=((0, -300), (150, 900), (0, 2500)))
    column = member(
        "C1",
        check("fail", 1.2, trail=(step, prose), values=values, remedies=("use Ø10-150",)),
        inputs={"cover_mm": (30, "default")},
        contributions=(Contribution(storey="Roof", permanent_kN=310, imposed_kN=36),),
        drawings=(
            Drawing(title="Section", shapes=(square, bars)),
            Drawing(title="N-M", shapes=(curve,), x_label="M, kNm", y_label="N, kN"),
        ),
    )
    page = open_report(results(column), webgl=False)
    names(page).click()
    sheet = page.locator("#sheet")
    expect(sheet.locator(".step")).to_have_text(
        [
            "vEd=β·VEdu1·d2=1.15·120×106−40·2502=0.84 MPa",
            "MRd=from plane sections, at NEd=from plane sections, at 5=140.2 kNm",
        ]
    )
    expect(sheet.locator(".fraction")).to_have_count(2)
    expect(sheet.locator(".pairs")).to_have_text("cover30 mmdefault")
    expect(sheet.locator(".remedies li")).to_have_text("use Ø10-150")
    expect(sheet.locator(".by-model")).to_contain_text("needs a change to the model")
    expect(sheet.locator(".drawing > svg circle")).to_have_count(2)
    for text in ("EN 1992-1-1 6.2.3", "Roof310.036.0", "N, kN", "2Ø20"):
        expect(sheet).to_contain_text(text)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#workspace")).to_be_hidden()
    expect(page.locator("#printout .sheet .trail")).to_be_visible()
    expect(page.locator("#printout .groups tbody tr")).to_have_count(1)


def test_names_stay_text(open_report):
    label = Shape(form="text", role="note", points=((0, 0),), label=HOSTILE)
    hostile = member(
        HOSTILE,
        check("fail", 1.2, message=HOSTILE),
        id=HOSTILE,
        storey=HOSTILE,
        inputs={"constructor": (HOSTILE, "model")},
        drawings=(Drawing(title=HOSTILE, shapes=(label,)),),
    )
    skipped = (Skipped(global_id=HOSTILE, ifc_class="IfcColumn", reason=HOSTILE, name=HOSTILE),)
    found = results(hostile, member("=1+1", check("fail", 1.5), x=3), warnings=(HOSTILE,), skipped=skipped)
    page = open_report(found, webgl=False, baseline=results())
    names(page).first.click()
    expect(page.locator(".sheet h2")).to_have_text("=1+1")
    page.get_by_role("tab", name="Findings").click()
    page.locator("#revision a").last.click()
    expect(page.locator(".sheet h2")).to_have_text(HOSTILE)
    expect(page.locator("img, script:not([type])")).to_have_count(0)


def test_ten_thousand_members_are_listed_lazily_also_without_webgl(open_report):
    sound = check("pass", 0.5)
    page = open_report(results(*(member(f"C{n}", sound, x=n, id=f"{n:05}") for n in range(10_000))), webgl=False)
    expect(page.locator(".no-viewer")).to_contain_text("needs WebGL")
    assert page.locator("#members *").count() < 1500
    page.locator("#scroller").evaluate("node => node.scrollTo(0, node.scrollHeight)")
    names(page).get_by_text("C9999").click()
    page.keyboard.press("ArrowUp")
    expect(page.locator(".sheet h2")).to_have_text("C9998")


def test_nothing_to_check_does_not_look_like_a_pass(open_report):
    expect(open_report(results()).locator(".verdict h2")).to_have_text("Nothing was checked")


def test_a_sheet_says_a_failure_once_and_proposes_no_steel_that_fails(open_report):
    crushed = "The section is too small for its load, in {}: use C50/60."
    sized = check("design", check_id="column.detailing", message="Provide 14Ø16.")
    failing = [
        check("fail", 1.3, f"column.{name}", message=crushed.format(name), remedies=("use C50/60",))
        for name in ("strong_axis", "weak_axis", "biaxial")
    ]
    copy = check("fail", check_id="load_path.duplicate", message="It is there twice.")
    unknown = check("unchecked", message='Add a [[pile_wall]] table, or set kind = "weight".')
    found = results(
        member("C1", *failing, sized, assumptions=("It is braced.",)),
        member("C2", sized, copy, x=2),
        member("C3", unknown, x=4),
    )
    page = open_report(found, webgl=False)
    expect(page.locator(".tally b")).to_have_text(["1", "1", "1", "0", "0"])
    expect(page.locator("#findings .entries .mark")).to_have_class(["mark fail", "mark defect", "mark unchecked"])
    assert not re.search(r"--|\[\[| = ", page.locator("body").inner_text())

    page.locator("[data-topic]").first.click()
    expect(page.locator(".sheet h2")).to_have_text("C1")
    text = page.locator("#sheet").inner_text()
    assert [text.count(words) for words in ("too small", "C50/60", "14Ø16", "It is braced")] == [1, 1, 0, 0]
    names(page).get_by_text("C2").click()
    expect(page.locator("#sheet")).to_contain_text("Provide 14Ø16.")


def test_picking_shows_the_way_to_the_ground_and_the_address_keeps_it(open_report):
    page = open_report(*checked_frame())
    assert where(page, teal) is None
    names(page).get_by_text("B2 upper").click()
    # A quarter of a floor is 65.25 + 18 kN, and a column adds 6.19 kN and a pad 28.13 kN.
    rows = page.locator("#sheet .path tbody tr")
    expect(rows.locator("td:nth-child(2)")).to_contain_text(["Slab upper", "B2 lower", "Pad B2", "The ground"])
    forces = [float(text) for text in rows.locator("td:last-child").all_inner_texts()]
    assert forces == pytest.approx([83.25, 89.44, 178.88, 207.0], abs=0.15)
    assert where(page, teal)["y"] < where(page, lambda red, green, blue: (blue > red + 25) & (blue < 135))["y"]

    page.locator("#forces a", has_text="179 kN").click()
    expect(page.locator(".sheet h2")).to_have_text("Pad B2")
    page.click("#fit")
    page.select_option("#colour-by", "Axial force in columns and piles")
    expect(page.locator("#legend .ramp")).to_contain_text("1879")
    assert where(page, lambda red, green, blue: red > 2.5 * green)

    page.select_option("#level", "Ground")
    page.click("#plan")
    expect(page.locator("#storey-plan .force")).to_have_text(["1879", "179", "179", "179"])
    page.reload()
    expect(page.locator("#storey-plan .force")).to_have_count(4)
    expect(page.locator(".sheet h2")).to_have_text("Pad B2")
    page.locator("#storey-plan .force").first.click()
    expect(page.locator(".sheet h2")).to_have_text("A1 lower")


def teal(red, green, blue):
    return (green > red + 18) & (abs(green - blue) < 8)


def test_the_printed_calculation_can_be_handed_in(open_report, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on PATH")
    found, scene = checked_frame()
    path = scene.analysis.load_path.model_copy(update={"grid": (GridLine(name="Gx", points=GRID),)})
    analysis = replace(scene.analysis, load_path=path)
    page = open_report(found, replace(scene, describe=lambda: analysis), webgl=False)
    page.evaluate("window.print = () => {}")
    page.click("#print")
    page.get_by_label("Project").fill('Quay "North"')
    page.get_by_label("Revision").fill("C")
    page.get_by_role("button", name="Print", exact=True).click()
    page.pdf(path=tmp_path / "calculation.pdf", prefer_css_page_size=True)
    text = subprocess.run(["pdftotext", "-layout", tmp_path / "calculation.pdf", "-"], capture_output=True, text=True)
    title, *pages = text.stdout.split("\f")[:-1]
    for words in ('Quay "North"', "Revision", "Date", "Checked by", "Signature", "Contents", "Basis of design"):
        assert words in title
    assert all('Quay "North" · revision C' in each for each in pages)
    assert "2. Basis of design" in " ".join(title.split())
    chapters = [int(each.rpartition("Chapter ")[2][0]) for each in pages]
    assert chapters == sorted(chapters)
    assert set(chapters) == {1, 2, 3, 4, 5}
    rest = " ".join(" ".join(pages).split())
    for words in ("Finishes: 1 kN/m²", "Foundations", "Gx", "1879", "governing of 2 members", "governing of 6 members"):
        assert words in rest
    assert "Use this remedy" not in rest


def test_a_phone_shows_the_status_first_and_pinches(open_report):
    page = open_report(THREE)
    page.set_viewport_size({"width": 375, "height": 700})
    names(page).get_by_text("C1", exact=True).click()
    expect(page.locator(".sheet h2")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.keyboard.press("Escape")
    page.evaluate("scrollTo(0, 0)")
    page.click("#fit")
    tops = [page.locator(part).bounding_box()["y"] for part in (".verdict h2", ".tallies", "#model", "#findings")]
    assert tops == sorted(tops)

    def spread():
        return where(page, strong_green)["x"] - where(page, lambda red, green, blue: red > 2 * green)["x"]

    before, stage = spread(), page.locator("#model").bounding_box()
    touch = page.context.new_cdp_session(page)
    for kind, gap in (("touchStart", 40), ("touchMove", 46), ("touchMove", 52), ("touchEnd", 0)):
        fingers = [{"x": 187 + side * gap, "y": stage["y"] + stage["height"] / 2} for side in (-1, 1) if gap]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert spread() == pytest.approx(before * 52 / 40, rel=0.08)
