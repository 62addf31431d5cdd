from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from conformity.accounts.permissions import Can
from conformity.api.fields import Figure, Input, Moment, Named, text
from conformity.api.resource import ApiRequest, Filters, Resource
from conformity.clients.models import Client
from conformity.contracts.models import Agreement, Order, State
from conformity.contracts.services import register_order


class OrderSerializer(serializers.ModelSerializer[Order]):
    client = serializers.CharField(source="client.code")
    agreement = Figure(source="agreement.code")
    agreement_version = serializers.IntegerField(source="agreement.version", allow_null=True)

    class Meta:
        model = Order
        fields = [
            *("id", "number", "client", "reference", "statement_requested", "requested_at"),
            *("agreement", "agreement_version", "registered_at", "testing_started_at"),
        ]


class NewOrder(Input):
    client = Named(Client.objects.all(), "code", help_text="The client's code.")
    statement_requested = serializers.BooleanField(help_text="Without it, results get no verdict.")
    reference = text(200, help_text="The client's own name for the order.")
    agreement = Named(
        Agreement.objects.filter(state=State.IN_FORCE),
        "code",
        required=False,
        help_text="The code of one in force. If left out, it is found when testing starts.",
    )
    requested_at = Moment(required=False)


class OrderFilters(Filters):
    number = text(60)
    client = text(30, source="client__code")
    reference = text(200)


class Orders(Resource[Order]):
    """Orders, under which samples are registered."""

    queryset = Order.objects.select_related("client", "agreement").defer(
        "agreement__document", "agreement__risk_analysis"
    )
    serializer_class = OrderSerializer
    filters = OrderFilters
    writes = {"create": Can.REGISTER_SAMPLES}

    @extend_schema(request=NewOrder, responses={201: OrderSerializer})
    def create(self, request: ApiRequest) -> Response:
        """Register an order. For an analyst."""
        return self.show(register_order(**NewOrder.read(request.data), by=request.user), 201)
