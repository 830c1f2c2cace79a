import json
import random

import pytest

from loadpath.checks.codes.national import load_code
from loadpath.kinds import all_kinds, member_from_json
from loadpath.pipeline import check_members

CALCULATED = sorted(all_kinds().keys() - {"load_path"})


@pytest.fixture(scope="module")
def examples(service):
    operation = service.client.get("/openapi.json").json()["paths"]["/v1/checks"]["post"]
    return {
        kind: each["value"]
        for kind, each in operation["requestBody"]["content"]["application/json"]["examples"].items()
    }


def with_numbers(value, change):
    if isinstance(value, dict):
        return {key: with_numbers(inner, change) for key, inner in value.items()}
    if isinstance(value, list):
        return [with_numbers(inner, change) for inner in value]
    return change(value) if type(value) in (int, float) else value


@pytest.mark.parametrize("kind", CALCULATED)
def test_the_example_of_each_kind_gets_the_verdict_of_the_library(api, examples, kind):
    result = api.post("/v1/checks?code=EC2-NL&consequence_class=CC3", json=examples[kind]).json()
    (expected,) = check_members([member_from_json(examples[kind])], load_code("EC2-NL", "CC3"))
    assert result == expected.model_dump(mode="json")
    assert result["status"] != "unchecked"


@pytest.mark.parametrize("kind", CALCULATED)
def test_absurd_numbers_get_a_refusal_or_a_result(api, examples, kind):
    chance = random.Random(kind)
    for absurd in (0, -1, 1e-300, 1e9, 1e300, 10**400, float("nan")):
        member = with_numbers(examples[kind], lambda number, absurd=absurd: absurd if chance.random() < 0.2 else number)
        assert api.post("/v1/checks", content=json.dumps(member)).status_code in (200, 422)
    for absurd in (0, -1, 1e300):
        answer = api.post("/v1/checks", json=with_numbers(examples[kind], lambda _, absurd=absurd: absurd))
        assert answer.status_code == 422 or answer.json()["status"] in ("unchecked", "fail")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b"", "not JSON"),
        (b"\xff\xfe\x00", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b'{"kind": "truss"}', "column"),
        (b'{"kind": []}', "column"),
        (b'{"kind": "column", "heigth": 3000}', "heigth"),
        (b'{"kind": "column", "\\ud800": 1}', "column"),
    ],
    ids=range(7),
)
def test_what_is_no_member_is_refused_with_its_cause(api, body, words):
    answer = api.post("/v1/checks", content=body)
    assert answer.status_code == 422
    assert words in answer.json()["detail"]


def test_a_member_with_nothing_to_check_does_not_pass(api):
    assert api.post("/v1/checks", json={"kind": "load_path"}).json()["status"] == "unchecked"
    assert api.post("/v1/checks?code=EC9", json={"kind": "load_path"}).status_code == 422
    assert api.post("/v1/checks", content=bytes(2 << 20)).status_code == 413
