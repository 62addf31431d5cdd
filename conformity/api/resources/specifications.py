from django.db.models import Prefetch, QuerySet
from rest_framework import serializers

from conformity.api.fields import Figure, choice, text
from conformity.api.resource import Filters, Resource
from conformity.catalog.models import Limit, Specification, State
from conformity.library import SUBJECTS


class LimitSerializer(serializers.ModelSerializer):
    parameter = serializers.CharField(source="parameter.slug")
    lower = Figure(help_text="`>6.5` is a strict limit.")
    upper = Figure(help_text="`<10` is a strict limit.")
    reference_oxygen = Figure()
    max_uncertainty_percent = Figure()
    max_uncertainty = Figure()

    class Meta:
        model = Limit
        fields = [
            *("id", "parameter", "name", "lower", "upper", "text", "unit", "condition", "tier"),
            *("valid_from", "valid_to", "sum_of", "sum_of_class", "each_of_class", "censored_members"),
            *("reference_oxygen", "allowed_exceedances", "max_uncertainty_percent", "max_uncertainty"),
            *("binding", "reference", "remark"),
        ]


class SpecificationSerializer(serializers.ModelSerializer):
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


class Specifications(Resource):
    """Every version of each specification. A single one comes with its limits."""

    queryset = Specification.objects.select_related("client", "prescribed_rule")
    serializer_class = SpecificationSerializer
    detail_serializer = SpecificationDetailSerializer
    filters = SpecificationFilters

    def get_queryset(self) -> QuerySet[Specification]:
        limits = [] if self.action == "list" else [Prefetch("limits", Limit.objects.select_related("parameter"))]
        return super().get_queryset().prefetch_related(*limits)
