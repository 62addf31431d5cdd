from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action

from conformity.api.fields import Figure, choice, text
from conformity.api.resource import ApiRequest, Filters, Resource
from conformity.documents import Json
from conformity.reports import selectors
from conformity.reports.models import Report, ReportedSample, ReportQuerySet, Standing
from conformity.trail.files import download


class ReportedSampleSerializer(serializers.Serializer[ReportedSample]):
    sample = serializers.CharField(source="sample.number")
    verdict = Figure(source="verdict.verdict")
    results = serializers.ListField(source="result_ids", child=serializers.IntegerField())
    evaluations = serializers.ListField(source="evaluation_ids", child=serializers.IntegerField())


class ReportSerializer(serializers.ModelSerializer[Report]):
    order = serializers.CharField(source="order.number")
    client = serializers.CharField(source="order.client.code")
    standing = serializers.ChoiceField(Standing.values)
    amends = Figure(source="amends.number")
    amended_by = Figure(source="amendment.number")
    signatory = serializers.CharField(source="signature.name")
    sha256 = serializers.CharField(source="pdf.sha256", help_text="Of the PDF.")
    samples = ReportedSampleSerializer(source="items", many=True, help_text="The records that it rests on.")

    class Meta:
        model = Report
        fields = [
            *("id", "number", "order", "client", "language", "standing", "amends", "amended_by", "reason"),
            *("signatory", "issued_at", "issued_on", "sha256", "samples"),
        ]


class ReportDetailSerializer(ReportSerializer):
    content = serializers.DictField(source="data", help_text="As printed, in its language. Its keys may change.")

    class Meta(ReportSerializer.Meta):
        fields = [*ReportSerializer.Meta.fields, "content"]


class ReportFilters(Filters):
    number = text(60)
    order = text(60, source="order__number")
    client = text(30, source="order__client__code")
    sample = text(60, source="items__sample__number")
    standing = choice(Standing.values)
    issued_from = serializers.DateField(required=False, source="issued_on__gte")
    issued_to = serializers.DateField(required=False, source="issued_on__lte")

    @staticmethod
    def narrow(records: ReportQuerySet, wanted: Json) -> ReportQuerySet:
        standing = wanted.pop("standing", None)
        return (records.standing(standing) if standing else records).filter(**wanted)


class Reports(Resource[Report]):
    """Issued reports. A signatory issues them on the pages, with their password."""

    queryset = selectors.with_items(selectors.reports())
    serializer_class = ReportSerializer
    detail_serializer = ReportDetailSerializer
    filters = ReportFilters

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(["GET"], detail=True)
    def pdf(self, request: ApiRequest, pk: int) -> FileResponse:
        """The very bytes that were issued."""
        return download(self.get_object().pdf)
