import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from loadpath.model.results import Contribution, Drawing, Shape, Skipped, Step
from tests.reports.records import check, member, results

HOSTILE = '</script><script>alert(1)</script><img src="https://example.invalid/a" onerror="alert(2)">'
THREE = results(
    member("C1", check("fail", 1.2), x=0),
    member("C2", check("design", 0.6), x=2),
    member("C10", check("pass", 0.9), x=4, z=3),
    assumptions=("Columns are braced.",),
)


def names(page):
    return page.locator("tr.member td:first-child")


def where(page, is_wanted):
    """The middle of the model's pixels that have a certain colour, or None. The legend is left out."""
    canvas = page.locator("#viewer canvas")
    canvas.scroll_into_view_if_needed()
    page.evaluate("async () => { for (let n = 0; n < 3; n++) await new Promise(requestAnimationFrame) }")
    pixels = np.array(Image.open(io.BytesIO(canvas.screenshot())).convert("RGB"), int)[:-40]
    rows, columns = np.nonzero(is_wanted(*pixels.transpose(2, 0, 1)))
    return {"x": float(np.median(columns)), "y": float(np.median(rows))} if len(rows) > 200 else None


def strong_green(red, green, blue):
    return (green > red + 50) & (green > blue + 25)


def test_the_model_the_table_and_the_sheet_follow_one_another(open_report):
    page = open_report(THREE)
    expect(page.locator(".verdict h2")).to_have_text("1 of 3 members fails")
    expect(page.get_by_text("Columns are braced.")).to_be_in_viewport()

    page.locator("#viewer canvas").click(position=where(page, strong_green))
    expect(page.locator(".sheet h2")).to_have_text("C10")
    expect(page.locator("tr[aria-selected=true]")).to_contain_text("C10")

    names(page).get_by_text("C2").click()
    expect(page.locator(".sheet h2")).to_have_text("C2")
    centre = where(page, lambda red, green, blue: blue > red + 80)
    assert abs(centre["x"] - page.locator("#viewer canvas").bounding_box()["width"] / 2) < 10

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
    expect(sheet.locator(".drawing > svg circle")).to_have_count(2)
    for text in ("EN 1992-1-1 6.2.3", "Roof310.036.0", "N, kN", "2Ø20"):
        expect(sheet).to_contain_text(text)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#workspace")).to_be_hidden()
    expect(page.locator("#printout .sheet .trail")).to_be_visible()
    expect(page.locator("#printout .members tbody tr")).to_have_count(1)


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
    expect(page.locator(".sheet h2")).to_have_text("=1+1")
    page.locator("#revision a").last.click()
    expect(page.locator(".sheet h2")).to_have_text(HOSTILE)
    expect(page.locator("img, script:not([type])")).to_have_count(0)


def test_ten_thousand_members_are_listed_lazily_also_without_webgl(open_report):
    sound = check("pass", 0.5)
    page = open_report(results(*(member(f"C{n}", sound, x=n, id=f"{n:05}") for n in range(10_000))), webgl=False)
    expect(page.locator(".no-viewer")).to_contain_text("needs WebGL")
    assert page.locator("#workspace *").count() < 1500
    page.locator("#scroller").evaluate("node => node.scrollTo(0, node.scrollHeight)")
    names(page).get_by_text("C9999").click()
    page.keyboard.press("ArrowUp")
    expect(page.locator(".sheet h2")).to_have_text("C9998")


def test_nothing_to_check_does_not_look_like_a_pass(open_report):
    expect(open_report(results()).locator(".verdict h2")).to_have_text("Nothing was checked")
