from typing import Any

from django.db.models import Prefetch, QuerySet
from rest_framework import serializers

from conformity.api.fields import Figure, choice, text
from conformity.api.resource import Filters, Resource
from conformity.catalog.models import Limit, Specification, State
from conformity.library import COLUMNS, SUBJECTS
from conformity.library.cells import Number


class LimitSerializer(serializers.ModelSerializer[Limit]):
    parameter = serializers.CharField(source="parameter.slug")
    lower = Figure(help_text="`>6.5` is a strict limit.")
    upper = Figure(help_text="`<10` is a strict limit.")

    class Meta:
        model = Limit
        fields = ["id", *(name for name in COLUMNS if name not in {"cas", "kind", "condition_parts"})]

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        figures = {name: Figure() for name, column in COLUMNS.items() if isinstance(column, Number)}
        return super().get_fields() | figures


class SpecificationSerializer(serializers.ModelSerializer[Specification]):
    title = serializers.CharField(source="local_title")
    client = Figure(source="client.code", help_text="The one client whose agreements may use it.")
    prescribed_rule = Figure(source="prescribed_rule.text")
    forbidden_rules = serializers.SerializerMethodField()

    class Meta:
        model = Specification
        fields = [
            *("id", "code", "version", "state", "title", "subject", "legal_reference", "client"),
            *("prescribed_rule", "forbidden_rules", "reference_conditions", "confirmed_at"),
        ]

    def get_forbidden_rules(self, specification: Specification) -> list[str]:
        return specification.forbidden_rules.splitlines()


class SpecificationDetailSerializer(SpecificationSerializer):
    limits = LimitSerializer(many=True)

    class Meta(SpecificationSerializer.Meta):
        fields = [*SpecificationSerializer.Meta.fields, "limits"]


class SpecificationFilters(Filters):
    code = text(80)
    state = choice(State.values)
    subject = choice(SUBJECTS)
    client = text(30, source="client__code")


class Specifications(Resource[Specification]):
    """Every version of each specification. A single one comes with its limits."""

    queryset = Specification.objects.select_related("client", "prescribed_rule")
    serializer_class = SpecificationSerializer
    detail_serializer = SpecificationDetailSerializer
    filters = SpecificationFilters

    def get_queryset(self) -> QuerySet[Specification]:
        limits = [] if self.action == "list" else [Prefetch("limits", Limit.objects.select_related("parameter"))]
        return super().get_queryset().prefetch_related(*limits)
