from collections.abc import Sequence

from django.db.models import Model
from rest_framework.response import Response

from conformity.api.resource import ApiRequest, Endpoint


class Index(Endpoint[Model]):
    schema = None
    names: Sequence[str] = ()

    def list(self, request: ApiRequest) -> Response:
        return Response({name: request.build_absolute_uri(f"{name}/") for name in self.names})
