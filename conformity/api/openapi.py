"""The OpenAPI document."""

# drf-spectacular leaves many of its methods without types.
# mypy: allow-untyped-calls
import json
from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.views.decorators.http import require_safe
from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import Direction

from conformity.api.errors import ErrorSerializer
from conformity.api.fields import Input
from conformity.documents import Json


class AutoSchema(openapi.AutoSchema):
    view: Any

    def get_override_parameters(self) -> list[Any]:
        return [self.view.filters] if self.view.action == "list" else []

    def _get_response_bodies(self, direction: Direction = "response") -> Json:
        failure = self._get_response_for_code(ErrorSerializer, "4XX") | {"description": "Refused, with the cause."}
        return {**super()._get_response_bodies(direction), "4XX": failure}

    def _map_basic_serializer(self, serializer: object, direction: Direction) -> Json:
        shape: Json = super()._map_basic_serializer(serializer, direction)
        if isinstance(serializer, Input):
            return shape | {"additionalProperties": False}
        for field in shape["properties"].values():
            if field.get("type") == "integer":
                # A column's range differs from one database to the other.
                for bound in ("minimum", "maximum", "format"):
                    field.pop(bound, None)
        # A field of an answer is there even when it is empty.
        return shape | {"required": sorted(set(shape["properties"]) - set(getattr(serializer, "sometimes_absent", ())))}

    def _get_serializer_field_meta(self, field: object, direction: Direction) -> Json:
        """A title would be a model's label, which is written for the pages."""
        meta = super()._get_serializer_field_meta(field, direction)
        return {name: value for name, value in meta.items() if name != "title"}

    def get_summary(self) -> str:
        return "One, by its id" if self.view.action == "retrieve" else self.get_description().split(". ")[0].rstrip(".")


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "conformity.api.access.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: openapi.AutoSchema) -> Json:
        return {"type": "http", "scheme": "bearer"}


@cache
def document() -> bytes:
    with translation.override("en"):
        return json.dumps(SchemaGenerator().get_schema(public=True), ensure_ascii=False, default=str).encode()


@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    """It is the same in every laboratory and holds no record, so it needs no token."""
    return HttpResponse(document(), content_type="application/json")
