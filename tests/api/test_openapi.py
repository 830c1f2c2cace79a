"""schemathesis, against a service that holds a real run."""

import hypothesis
import jsonschema
import pytest
import schemathesis
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


@pytest.fixture(scope="module")
def fuzzed(keyed_service, model):
    client = keyed_service.client_with(keyed_service.keys.store.create("schemathesis"))
    return client, client.run(model, project="Harbour block")["id"]


@pytest.fixture(scope="module")
def document(keyed_service):
    return keyed_service.client.get("/openapi.json").json()


@pytest.fixture(scope="module")
def openapi(document):
    return schemathesis.openapi.from_dict(document)


schema = schemathesis.pytest.from_fixture("openapi")


@schema.parametrize()
@hypothesis.settings(
    max_examples=20,
    deadline=None,
    derandomize=True,
    database=None,
    phases=[hypothesis.Phase.generate],
    suppress_health_check=list(hypothesis.HealthCheck),
)
def test_no_request_gets_a_server_error_or_an_undocumented_answer(case, keyed_service, fuzzed):
    client, run_id = fuzzed
    if case.method == "GET" and len(str(case.path_parameters.get("id", ""))) % 3:
        case.path_parameters["id"] = run_id  # a made-up id gets no further than 404
    headers = {"Authorization": client.headers["Authorization"]}
    case.validate_response(case.call(keyed_service.url, headers=headers, timeout=120), checks=CHECKS)


def test_the_examples_fit_their_schemas(document):
    for name, record in document["components"]["schemas"].items():
        for example in record.get("examples", ()):
            jsonschema.validate(example, {"$ref": f"#/components/schemas/{name}", "components": document["components"]})
