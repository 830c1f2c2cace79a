"""Completes the OpenAPI document with the bodies that routes read themselves."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from loadpath.api.problems import Problem
from loadpath.api.schemas import RerunForm, RunForm

_REFERENCE = "#/components/schemas/{model}"


def openapi_document(app: FastAPI) -> dict[str, Any]:
    if app.openapi_schema is None:
        from loadpath.kinds import all_kinds  # the numerical stack, which the API needs for nothing else

        members = {name: kind.record for name, kind in all_kinds().items()}
        bodies: list[type[BaseModel]] = [Problem, RunForm, RerunForm, *members.values()]
        references, schemas = models_json_schema([(body, "validation") for body in bodies], ref_template=_REFERENCE)
        document = get_openapi(
            title=app.title,
            version=app.version,
            description=app.description,
            routes=app.routes,
            separate_input_output_schemas=False,
        )
        components = dict(sorted((schemas["$defs"] | document["components"]["schemas"]).items()))
        document["components"]["schemas"] = components
        options, examples = [], {}
        for name, record in members.items():
            options.append(references[record, "validation"])
            schema = components[options[-1]["$ref"].rpartition("/")[2]]
            schema["required"] = sorted({"kind", *schema.get("required", ())})
            if schema.get("examples"):
                examples[name] = {"summary": name, "value": schema["examples"][0]}
        body = {"application/json": {"schema": {"oneOf": options}, "examples": examples}}
        document["paths"]["/v1/checks"]["post"]["requestBody"] = {"required": True, "content": body}
        app.openapi_schema = document
    return app.openapi_schema
