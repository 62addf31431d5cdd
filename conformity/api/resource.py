"""What all resources share: who is acting, filters and paging."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any, ClassVar, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponseBase
from rest_framework import mixins, pagination, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from conformity.accounts.models import User
from conformity.accounts.permissions import Can
from conformity.api.fields import Input, identifier
from conformity.api.parsing import given_twice
from conformity.documents import Json
from conformity.pages.paging import read_page
from conformity.trail.context import Channel, acting

M = TypeVar("M", bound=Model)


class ApiRequest(Request):
    """The type of the request in an action, which only a signed-in user reaches. It is never instantiated."""

    user: User


class Filters(Input):
    """A list's query. In a subclass, each field's ``source`` is its look-up."""

    is_json = False

    after = identifier(source="pk__gt", help_text="The cursor: only records with a higher id.")
    limit = serializers.IntegerField(min_value=1, max_value=1000, default=100, help_text="Records on a page.")

    @staticmethod
    def narrow(records: Any, wanted: Json) -> Any:
        return records.filter(**wanted)


class CursorPaging(pagination.BasePagination):
    """Oldest first and never counted, so a page costs the same however long the list is."""

    def paginate_queryset(self, queryset: Any, request: Any, view: Any = None) -> list[Any]:
        for name, values in request.query_params.lists():
            if len(values) > 1:
                raise given_twice(name)
        wanted = view.filters.read(request.query_params.dict())
        limit = wanted.pop("limit")
        page = read_page(view.filters.narrow(queryset, wanted).order_by("pk"), limit)
        self.next = None
        if page.has_next:
            self.next = replace_query_param(request.build_absolute_uri(), "after", page.rows[-1].pk)
        return page.rows

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"next": self.next, "results": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        following = {"type": "string", "nullable": True, "description": "The next page's address."}
        return {"type": "object", "required": ["next", "results"], "properties": {"next": following, "results": schema}}


class Endpoint(viewsets.GenericViewSet[M]):
    #: The permission for each action that is not a GET.
    writes: ClassVar[dict[str, Can]] = {}
    lookup_value_converter = "int"

    def dispatch(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponseBase:
        with ExitStack() as self.until_answered:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: object, **kwargs: object) -> None:
        super().initial(request, *args, **kwargs)
        self.until_answered.enter_context(acting(Channel.API, request.user))


class Resource(mixins.ListModelMixin, mixins.RetrieveModelMixin, Endpoint[M]):
    queryset: QuerySet[M]
    pagination_class = CursorPaging
    filters: ClassVar[type[Filters]] = Filters
    #: For a single record, where it shows more than the list does.
    detail_serializer: type[serializers.BaseSerializer[M]] | None = None

    def get_serializer_class(self) -> type[serializers.BaseSerializer[M]]:
        return (self.action != "list" and self.detail_serializer) or super().get_serializer_class()

    def show(self, record: M, status: int = 200) -> Response:
        """The record as it is now stored."""
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status)


class Index(Endpoint[Model]):
    schema = None
    names: Sequence[str] = ()

    def list(self, request: ApiRequest) -> Response:
        return Response({name: request.build_absolute_uri(f"{name}/") for name in self.names})
