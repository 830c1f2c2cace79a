import io
import math
from functools import cache
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import numpy as np
import pytest
import xmlschema
from bcf.bcfxml import load
from PIL import Image

import loadpath
from loadpath.reports.outputs import write_outputs
from loadpath.reports.results_file import read_results
from samples.builder import Model, global_id, rectangle
from tests.reports.records import check, member, results, scene_of

SCHEMAS = {
    "markup.bcf": "markup",
    ".bcfv": "visinfo",
    "bcf.version": "version",
    ".bcfp": "project",
    ".xml": "extensions",
}
schema = cache(xmlschema.XMLSchema)


def archive_of(found, folder, **options):
    return ZipFile(write_outputs(found, scene_of(found), [], folder, ["json", "bcf"], **options)[1])


def statuses(archive):
    topics = [fromstring(archive.read(name)).find("Topic") for name in archive.namelist() if name.endswith(".bcf")]
    return {topic.get("Guid"): topic.get("TopicStatus") for topic in topics}


def vector(node):
    return np.array([float(node.findtext(axis)) for axis in "XYZ"])


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_it_is_valid_and_reads_back(version, shared, tmp_path):
    found = results(
        member("<script>\x02", check("fail", 1.3), z=3),
        member("=1+1", check("fail", 1.1), x=6),
        member("C3", check("fail", 1.05), x=12, global_ids=("not a GlobalId",)),
        *(member(f"U{z}", check("unchecked"), x=18, z=z) for z in (0, 3)),
    )
    baseline = results(member("gone", check("fail", 2.0), z=6))
    archive = archive_of(found, tmp_path, bcf_version=version, baseline=baseline)
    for name in archive.namelist():
        for ending, own in SCHEMAS.items():
            if name.endswith(ending):
                schema(str(shared / "data" / "bcf-xsd" / version / f"{own}.xsd")).validate(
                    io.BytesIO(archive.read(name))
                )
    opened = load(tmp_path / "issues.bcf")
    topics = opened.topics
    assert [(each.topic.title, each.topic.priority, each.topic.topic_status) for each in topics.values()] == [
        ("Column <script>  (01): failing on shear", "Critical", "Open"),
        ("2 columns (00): failing on shear", "Major", "Open"),
        ("2 columns: shear not checked", "Normal", "Open"),
        ("Resolved: Column gone (02): failing on shear", "Minor", "Closed"),
    ]
    first, second, *_ = topics.values()
    assert "Column =1+1 (00): Fails on shear at 1.10 (EN 1992-1-1 6.2.3)." in second.topic.description
    assert "use Ø10-150" in first.topic.description
    assert first.viewpoints["viewpoint.bcfv"].get_selected_guids() == [global_id("<script>\x02")]
    for guid, topic in topics.items():
        assert topic.topic.topic_type
        assert f"{guid}/snapshot.png" in archive.namelist()
        assert all(Image.open(io.BytesIO(view.snapshot)).format == "PNG" for view in topic.viewpoints.values())


def test_a_turned_model_400_km_out_shows_the_element(tmp_path):
    turn, origin = math.radians(37), np.array([155e3, 400e3, 12.0])
    model = Model(turn_deg=37, origin=tuple(origin * 1000))
    for x, y in [(x, y) for x in (0, 6000, 12_000) for y in (0, 6000, 12_000)]:
        weak = (x, y) == (6000, 6000)
        model.column("weak" if weak else f"C{x}-{y}", (x, y), 0, 2600, size=(150, 150) if weak else (600, 600))
    model.slab("S1", rectangle(-500, -500, 12_500, 12_500), top=3000, thickness=400)
    loadpath.check(model.write(tmp_path / "far.ifc"), out=tmp_path, formats=["bcf"])
    archive = ZipFile(tmp_path / "issues.bcf")
    markups = [name for name in archive.namelist() if name.endswith("markup.bcf")]
    folder = next(name[:36] for name in markups if b"<Title>Column weak" in archive.read(name))
    view = fromstring(archive.read(f"{folder}/viewpoint.bcfv"))
    assert view.find(".//Selection/Component").get("IfcGuid") == global_id("weak")
    assert view.find(".//Color[@Color='C8372D']/Component").get("IfcGuid") == global_id("weak")

    rotation = np.array([[math.cos(turn), math.sin(turn), 0], [-math.sin(turn), math.cos(turn), 0], [0, 0, 1]])
    corners = (
        np.array([(x, y, z) for x in (5.925, 6.075) for y in (5.925, 6.075) for z in (0, 2.6)]) @ rotation + origin
    )
    eye, ahead, up = (vector(view.find(f".//Camera{tag}")) for tag in ("ViewPoint", "Direction", "UpVector"))
    field = float(view.findtext(".//FieldOfView"))
    assert 45 <= field <= 60
    assert ahead @ up == pytest.approx(0, abs=1e-5)
    depth = (corners - eye) @ ahead
    assert (depth > 0).all()
    on_screen = (
        (corners - eye) @ np.array([np.cross(ahead, up), up]).T / (depth * math.tan(math.radians(field / 2)))[:, None]
    )
    assert abs(on_screen).max() < 1
    assert np.ptp(on_screen[:, 1]) > 0.5

    def cut_away(point):
        planes = view.findall(".//ClippingPlane")
        return any((point - vector(plane.find("Location"))) @ vector(plane.find("Direction")) > 0 for plane in planes)

    middle = corners.mean(axis=0)
    assert not cut_away(middle)
    line_of_sight = middle + np.linspace(0, 1, 200)[:, None] * (eye - middle)
    assert all(cut_away(point) for point in line_of_sight if 2.6 < point[2] - origin[2] < 3.0), "the slab is in the way"
    picture = Image.open(io.BytesIO(archive.read(f"{folder}/snapshot.png")))
    red, green, _ = picture.getpixel((picture.width // 2 - 3, picture.height // 2 + 20))
    assert red > 2 * green


def test_topic_ids_last_and_a_mended_finding_comes_back_closed(tmp_path):
    lasting = member("C2", check("fail", 1.1), z=3)
    old = results(member("C1", check("fail", 1.2)), lasting)
    first, second = statuses(archive_of(old, tmp_path))
    assert list(statuses(archive_of(old, tmp_path))) == [first, second]
    new = results(member("C1", check("pass", 0.9)), lasting, member("C3", check("fail", 1.4), x=6, z=3))
    assert statuses(archive_of(new, tmp_path)) == {second: "Open"}
    assert statuses(archive_of(new, tmp_path, baseline=old)) == {second: "Open", first: "Closed"}


def markups(archive):
    roots = [fromstring(archive.read(name)) for name in archive.namelist() if name.endswith(".bcf")]
    return {root.findtext("Topic/Title"): root for root in roots}


def test_an_id_stays_with_its_members_over_several_revisions(tmp_path):
    def revision(*failing, baseline=None):
        found = results(
            *(member(name, check("fail" if name in failing else "pass", 1.1), x=6 * int(name)) for name in "123")
        )
        return statuses(archive_of(found, tmp_path, baseline=baseline and read_results(tmp_path / "results.json")))

    assert not revision("1").keys() & revision("2").keys()
    (issued,) = revision("1")
    assert revision("1", "2", baseline=True) == {issued: "Open"}
    assert revision("2", baseline=True)[issued] == "Open"
    last = revision("1", baseline=True)
    assert (last.pop(issued), list(last.values())) == ("Closed", ["Open"])


def test_the_ids_that_the_first_release_issued_are_kept(shared, tmp_path):
    ZipFile(shared / "released" / "stored-0.1.zip").extractall(tmp_path, ["out/results.json", "out/issues.bcf"])
    old = read_results(tmp_path / "out" / "results.json")
    kept = archive_of(old.model_copy(update={"settings": {}}), tmp_path, baseline=old)
    assert statuses(kept) == statuses(ZipFile(tmp_path / "out" / "issues.bcf"))


def test_a_defect_is_apart_from_an_overload_and_holds_what_follows_from_it(tmp_path):
    gap = member("C1", check("fail", check_id="load_path.support"), z=3)
    below = member("C2", check("unchecked", check_id="load_path.loads", root=gap.id))
    archive = archive_of(results(gap, below, member("C3", check("fail", 1.1), x=6)), tmp_path)
    topics = markups(archive)
    defect = topics["Column C1 (01): not supported"].find("Topic")
    assert sorted(root.find("Topic").get("TopicType") for root in topics.values()) == ["Error", "Model defect"]
    assert "follow from it: Column C2 (00)" in defect.findtext("Description")
    view = fromstring(archive.read(f"{defect.get('Guid')}/viewpoint.bcfv"))
    coloured = {colour.get("Color"): colour[0].get("IfcGuid") for colour in view.iter("Color")}
    assert coloured == {"8E5BB5": global_id("C1"), "E09F1F": global_id("C2")}
    for root in topics.values():
        assert root.find("Comment/Viewpoint").get("Guid") == root.find("Viewpoints").get("Guid")


def test_topic_ids_differ_between_buildings_but_survive_an_exporter_that_renews_every_id(tmp_path):
    def export(name):
        return results(member("C1", check("fail", 1.2), element=name), project=name)

    original = statuses(archive_of(export("a"), tmp_path))
    for name in "bc":
        assert (
            statuses(archive_of(export(name), tmp_path, baseline=read_results(tmp_path / "results.json"))) == original
        )
    assert statuses(archive_of(export("d"), tmp_path)) != original
