from collections.abc import Sequence
from typing import Any

from rest_framework.response import Response

from conformity.api.resource import Endpoint


class Index(Endpoint):
    schema = None
    names: Sequence[str] = ()

    def list(self, request: Any) -> Response:
        return Response({name: request.build_absolute_uri(f"{name}/") for name in self.names})
