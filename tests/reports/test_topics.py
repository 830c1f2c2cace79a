import pytest

from loadpath.reports.diff import compare
from loadpath.reports.topics import open_topics, topics_since
from tests.reports.records import check, member, results

SOUND = member("C0", check("pass", 0.5), x=-6)
FAILING = member("C1", check("fail", 1.2), inputs={"bars": ("4Ø12", "model")})


def since(old, new):
    return topics_since(old, new, compare(old, new))


def test_120_duplicate_columns_are_one_topic():
    twin = check("fail", check_id="load_path.duplicate")
    (topic,) = open_topics(results(*(member(f"C{n}", twin, x=n // 3 * 6, z=n % 3 * 3) for n in range(120))))
    assert topic.title == "120 columns: modelled more than once"


def test_failed_calculations_group_by_storey_and_the_worst_comes_first():
    bending = [check("fail", 1.1, "column.weak_axis"), check("fail", 1.15, "column.biaxial")]
    found = results(member("A", *bending), member("B", bending[0], x=6), member("C", check("fail", 1.5), z=3))
    assert [(topic.title, topic.priority) for topic in open_topics(found)] == [
        ("Column C (01): failing on shear", "Critical"),
        ("2 columns (00): failing on bending", "Major"),
    ]


@pytest.mark.parametrize(
    ("new", "closed"),
    [
        (results(SOUND, member("C1", check("pass", 0.9))), True),
        (results(SOUND), True),
        (results(SOUND, member("C1", check("unchecked"))), False),
        (results(SOUND, member("C1", check("unchecked", check_id="column.error"))), False),
        (results(SOUND, member("C1", check("design", 0.9))), False),
        (results(SOUND, also=[FAILING]), False),
    ],
    ids=["mended", "removed", "unchecked", "stopped", "bars lost", "left the checks"],
)
def test_a_topic_closes_only_when_its_finding_is_truly_gone(new, closed):
    (topic,) = since(results(SOUND, FAILING), new)
    assert (topic.key, topic.closed) == (open_topics(results(FAILING))[0].key, closed)


def test_the_mended_part_of_a_topic_closes_while_the_rest_stays_open():
    other = member("C2", check("fail", 1.1), x=6)
    new = results(member("C1", check("pass", 0.9)), other)
    (closed,) = since(results(FAILING, other), new)
    assert closed.closed
    assert [each.name for each in closed.members] == ["C1"]
    assert [each.name for each in open_topics(new)[0].members] == ["C2"]
