from functools import cached_property

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from conformity.accounts.permissions import Can
from conformity.api import fields
from conformity.api.errors import Problems
from conformity.api.fields import Figure, Input, Moment, Named, choice, not_on_record, several, strings, text, texts
from conformity.api.resource import ApiRequest, Filters, Resource
from conformity.contracts.models import Order
from conformity.documents import Json
from conformity.engine import Verdict
from conformity.library import SUBJECTS
from conformity.refusal import Refusal
from conformity.samples import selectors, services
from conformity.samples.models import Receipt, Sample, SampleRevision, State


class ParticularsSerializer(serializers.ModelSerializer[SampleRevision]):
    revision = serializers.IntegerField(source="number")
    point = Figure(source="point.name")
    requested = strings()
    conditions = strings()

    class Meta:
        model = SampleRevision
        fields = [
            *("revision", "subject", "point", "description", "label", "requested", "conditions"),
            *("receipt", "receipt_note", "sampled_on", "sampled_at", "sampling_date_known", "sampled_by"),
            *("sampled_by_laboratory", "sampling_method", "received_at", "tested_from", "tested_to", "due_on"),
        ]


class SampleSerializer(serializers.ModelSerializer[Sample]):
    order = serializers.CharField(source="order.number")
    client = serializers.CharField(source="order.client.code")
    verdict = Figure(help_text=f"One of: {', '.join(Verdict)}. It may change until the state is `reviewed`.")
    particulars = ParticularsSerializer(source="revision")

    class Meta:
        model = Sample
        fields = [
            *("id", "number", "order", "client", "state", "verdict"),
            *("awaits_results", "awaits_review", "awaits_agreement", "particulars"),
        ]


class SampleDetailSerializer(SampleSerializer):
    missing = serializers.SerializerMethodField(help_text="Parameters that are requested and have no result.")
    deviations = serializers.SerializerMethodField()
    statement = serializers.SerializerMethodField(help_text="As it stands now. Only a report makes it final.")

    class Meta(SampleSerializer.Meta):
        fields = [*SampleSerializer.Meta.fields, "missing", "deviations", "statement"]

    @cached_property
    def loaded(self) -> selectors.LoadedSample:
        assert self.instance is not None
        return selectors.load_sample(self.instance)

    def get_missing(self, sample: Sample) -> list[str]:
        return self.loaded.missing

    def get_deviations(self, sample: Sample) -> list[str]:
        return selectors.deviations_of(self.loaded)

    def get_statement(self, sample: Sample) -> str | None:
        statement = selectors.statement_of(self.loaded)
        return statement.text if statement else None


class _Particulars(Input):
    subject = choice(SUBJECTS, help_text="The sampling point's, unless given.")
    point = text(200, help_text="The name of one of the client's sampling points.")
    description = text(500)
    label = text(200, help_text="The client's own name for the sample.")  # type: ignore[assignment]
    requested = texts(help_text="Parameters, by slug or by any name in the catalog.")
    conditions = texts(help_text="The sampling point's, unless given.")
    receipt = choice(Receipt.values)
    receipt_note = text(4000)
    sampled_at = Moment(required=False, allow_null=True)
    sampled_on = fields.Day(required=False, allow_null=True, help_text="Where the time is not known.")
    sampled_by = text(200)
    sampled_by_laboratory = serializers.BooleanField(required=False)
    sampling_method = text(300)
    received_at = Moment(required=False, help_text="Now, unless given.")
    tested_from = Moment(required=False, allow_null=True)
    tested_to = Moment(required=False, allow_null=True)
    due_on = serializers.DateField(required=False, allow_null=True)


class NewSample(_Particulars):
    order = Named(Order.objects.all(), "number", help_text="The order's number.")
    number = text(60, help_text="The next of the laboratory's series, unless given.")


class SampleChange(_Particulars):
    reason = fields.reason()
    revision = fields.identifier(source="seen", help_text="Refuse the change unless this revision is the latest.")


class SampleStart(Input):
    reason = text(4000, help_text="Why a sample that no agreement covers cannot wait.")


class Selection(Input):
    samples = several(serializers.CharField(max_length=60), help_text="Their numbers.")

    @classmethod
    def read(cls, data: object, *, partial: bool = False) -> Json:
        given = super().read(data, partial=partial)
        found = Sample.objects.in_bulk(given["samples"], field_name="number")
        unknown = [(index, number) for index, number in enumerate(given["samples"]) if number not in found]
        if unknown:
            raise Problems([(f"/samples/{index}", Refusal(not_on_record(number))) for index, number in unknown])
        return given | {"samples": list(found.values())}


class SampleFilters(Filters):
    number = text(60)
    order = text(60, source="order__number")
    client = text(30, source="order__client__code")
    state = choice(State.values)
    verdict = choice(Verdict)
    subject = choice(SUBJECTS, source="revision__subject")
    sampled_from = serializers.DateField(required=False, source="revision__sampled_on__gte")
    sampled_to = serializers.DateField(required=False, source="revision__sampled_on__lte")
    awaits_results = serializers.BooleanField(required=False)
    awaits_review = serializers.BooleanField(required=False)
    awaits_agreement = serializers.BooleanField(required=False)


class Samples(Resource[Sample]):
    """Samples with their verdicts. A single one comes with its statement of conformity."""

    queryset = Sample.objects.select_related("order__client", "revision__point")
    serializer_class = SampleSerializer
    detail_serializer = SampleDetailSerializer
    filters = SampleFilters
    writes = {"create": Can.REGISTER_SAMPLES, "revise": Can.REGISTER_SAMPLES, "start": Can.ENTER_RESULTS}

    @extend_schema(request=NewSample, responses={201: SampleDetailSerializer})
    def create(self, request: ApiRequest) -> Response:
        """Register a sample. For an analyst."""
        given = NewSample.read(request.data)
        order = given.pop("order")
        particulars = services.Particulars(**_with_point(given, order))
        return self.show(services.register_samples(order, [particulars], by=request.user)[0], 201)

    @extend_schema(request=SampleChange)
    @action(["POST"], detail=True)
    def revise(self, request: ApiRequest, pk: int) -> Response:
        """Change a sample's particulars, and judge it again. For an analyst."""
        sample = self.get_object()
        changes = _with_point(SampleChange.read(request.data), sample.order)
        return self.show(services.revise_sample(sample, by=request.user, **changes))

    @extend_schema(request=SampleStart)
    @action(["POST"], detail=True)
    def start(self, request: ApiRequest, pk: int) -> Response:
        """Start testing, as the first result would. For an analyst."""
        sample = self.get_object()
        services.start_testing([sample], by=request.user, **SampleStart.read(request.data))
        return self.show(sample)


def _with_point(given: Json, order: Order) -> Json:
    if "point" not in given:
        return given
    point = order.client.points.filter(name=given["point"]).first()
    if given["point"] and point is None:
        raise Problems([("/point", Refusal(not_on_record(given["point"])))])
    return given | {"point": point}
