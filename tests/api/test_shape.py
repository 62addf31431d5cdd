"""`shape.txt` is what callers may rely on. To promise an addition too, run this file with HOLD_SHAPE=1."""

import json
import os
from pathlib import Path

import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from conformity.api import openapi

HELD = Path(__file__).with_name("shape.txt")
BOUNDS = ("format", "maxLength", "maxItems", "minimum", "maximum")


def kind(schema):
    if "$ref" in schema:
        return schema["$ref"].rpartition("/")[2]
    words = [" or ".join(map(kind, schema.get("oneOf") or schema.get("allOf") or ())) or schema.get("type", "any")]
    words += [f"of {kind(schema['items'])}"] if "items" in schema else []
    words += [f"{bound}={schema[bound]}" for bound in BOUNDS if bound in schema]
    return " ".join(words + ["or null"] * schema.get("nullable", False))


def field(owner, name, schema, required):
    yield f"{owner}: {name}: {'always' if required else 'optional'} {kind(schema)}"
    yield from (f"{owner}: {name}: = {code}" for code in schema.get("enum", ()))


def facts(document):
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            call = f"{method.upper()} {path}"
            for each in operation.get("parameters", ()):
                yield from field(call, each["name"], each["schema"], each.get("required"))
            for part, body in [("body", operation.get("requestBody", {})), *operation["responses"].items()]:
                for media, content in body.get("content", {}).items():
                    yield f"{call}: {part}: {media} {kind(content['schema'])}"
    for owner, schema in document["components"]["schemas"].items():
        for name, own in schema["properties"].items():
            yield from field(owner, name, own, name in schema.get("required", ()))


def breaches(held, document):
    """What is gone or changed, and what an existing request must now bring."""
    now, owners = set(facts(document)), {line.split(": ")[0] for line in held}
    requests = {owner for owner in owners if owner.endswith("Request") or " " in owner}
    return (held - now) | {line for line in now - held if ": always " in line and line.split(": ")[0] in requests}


@pytest.fixture
def document(client, db):
    return json.loads(client.get("/api/v1/schema/").content)


def test_the_document_is_valid_openapi_and_draws_no_warning():
    GENERATOR_STATS.reset()
    validate_schema(json.loads(openapi.document.__wrapped__()))
    assert not GENERATOR_STATS


def test_the_api_keeps_its_shape(document):
    if os.environ.get("HOLD_SHAPE"):
        HELD.write_text("\n".join(sorted(facts(document))) + "\n", encoding="utf-8")
    held = set(HELD.read_text(encoding="utf-8").splitlines())
    assert held
    assert breaches(held, document) == set()


@pytest.mark.parametrize(
    ("change", "breaks"),
    [
        (lambda paths, shapes: shapes["Rule"]["properties"].update(new={"type": "string"}), False),
        (lambda paths, shapes: shapes["Evaluation"]["properties"]["verdict"]["enum"].append("new"), False),
        (lambda paths, shapes: paths.update({"/new/": paths["/api/v1/rules/{id}/"]}), False),
        (lambda paths, shapes: paths.pop("/api/v1/rules/"), True),
        (lambda paths, shapes: shapes["Rule"]["properties"].pop("text"), True),
        (lambda paths, shapes: shapes["Evaluation"]["properties"]["result"].update(type="number"), True),
        (lambda paths, shapes: shapes["Evaluation"]["properties"]["verdict"]["enum"].pop(), True),
        (lambda paths, shapes: shapes["NewOrderRequest"]["required"].append("reference"), True),
        (lambda paths, shapes: shapes["SampleStartRequest"].update(shapes["RetractionRequest"]), True),
    ],
)
def test_additions_pass_and_removals_and_changes_fail(document, change, breaks):
    held = set(facts(document))
    change(document["paths"], document["components"]["schemas"])
    assert bool(breaches(held, document)) == breaks
