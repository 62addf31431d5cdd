from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from conformity.accounts.permissions import Can
from conformity.api.fields import Input, choice, strings, text, texts
from conformity.api.resource import ApiRequest, Filters, Resource
from conformity.clients import services
from conformity.clients.models import Client, SamplingPoint
from conformity.language import LANGUAGES
from conformity.library import SUBJECTS
from conformity.trail import steps
from conformity.trail.actions import EDITED


class PointSerializer(serializers.ModelSerializer[SamplingPoint]):
    conditions = strings()

    class Meta:
        model = SamplingPoint
        fields = ["id", "name", "subject", "conditions", "description"]


class ClientSerializer(serializers.ModelSerializer[Client]):
    email = serializers.CharField()
    points = PointSerializer(many=True)

    class Meta:
        model = Client
        fields = ["id", "code", "name", "address", "contact", "email", "language", "is_active", "points"]


class ClientDetails(Input):
    code = serializers.CharField(max_length=30)
    name = serializers.CharField(max_length=200)
    address = text(4000)
    contact = text(200)
    email = text(254)
    language = choice(LANGUAGES)
    is_active = serializers.BooleanField(required=False)


class NewPoint(Input):
    name = serializers.CharField(max_length=200)
    subject = serializers.ChoiceField(list(SUBJECTS))
    conditions = texts()
    description = text(500)


class ClientFilters(Filters):
    code = text(30)
    name = text(200, source="name__icontains", help_text="Any part of the name.")
    is_active = serializers.BooleanField(required=False)


class Clients(Resource[Client]):
    """Clients, with their sampling points."""

    queryset = Client.objects.prefetch_related("points")
    serializer_class = ClientSerializer
    filters = ClientFilters
    writes = dict.fromkeys(["create", "partial_update", "points"], Can.KEEP_CLIENTS)

    @extend_schema(request=ClientDetails, responses={201: ClientSerializer})
    def create(self, request: ApiRequest) -> Response:
        """Add a client. For a quality manager."""
        return self.show(services.save_client(Client(**ClientDetails.read(request.data)), by=request.user), 201)

    @extend_schema(request=ClientDetails)
    def partial_update(self, request: ApiRequest, pk: int) -> Response:
        """Change a client's details. For a quality manager."""
        changes = ClientDetails.read(request.data, partial=True)
        # Read inside a step, so that a colleague's change to another field is not undone.
        with steps.step(EDITED, by=request.user):
            client = self.get_object()
            for name, value in changes.items():
                setattr(client, name, value)
            services.save_client(client, by=request.user)
        return self.show(client)

    @extend_schema(request=NewPoint, responses={201: PointSerializer})
    @action(["POST"], detail=True)
    def points(self, request: ApiRequest, pk: int) -> Response:
        """Add a sampling point. For a quality manager."""
        point = SamplingPoint(client=self.get_object(), **NewPoint.read(request.data))
        return Response(PointSerializer(services.save_point(point, by=request.user)).data, 201)
