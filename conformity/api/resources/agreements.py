from django.db.models import Prefetch
from rest_framework import serializers

from conformity.api.fields import Figure, choice, strings, text
from conformity.api.resource import Filters, Resource
from conformity.contracts.models import Acceptance, Agreement, AgreementLine, ParameterRule, State
from conformity.contracts.selectors import full_lines


class ParameterRuleSerializer(serializers.ModelSerializer[ParameterRule]):
    rule = serializers.CharField(source="rule.text")

    class Meta:
        model = ParameterRule
        fields = ["parameter", "rule", "rule_origin"]


class AgreementLineSerializer(serializers.ModelSerializer[AgreementLine]):
    point = Figure(source="point.name")
    specification = serializers.CharField(source="specification.code")
    specification_version = serializers.IntegerField(source="specification.version")
    parameters = strings(help_text="Empty for all that the specification limits.")
    rule = serializers.CharField(source="rule.text")
    parameter_rules = ParameterRuleSerializer(many=True)

    class Meta:
        model = AgreementLine
        fields = [
            *("id", "subject", "point", "specification", "specification_version", "parameters"),
            *("rule", "rule_origin", "parameter_rules"),
        ]


class AcceptanceSerializer(serializers.ModelSerializer[Acceptance]):
    class Meta:
        model = Acceptance
        fields = ["accepted", "name", "position", "channel", "answered_on"]


class AgreementSerializer(serializers.ModelSerializer[Agreement]):
    client = serializers.CharField(source="client.code")
    lines = AgreementLineSerializer(many=True)
    acceptance = AcceptanceSerializer(allow_null=True)

    class Meta:
        model = Agreement
        fields = [
            *("id", "code", "version", "client", "state", "is_standing", "valid_from", "valid_to", "language"),
            *("terms", "lines", "acceptance", "in_force_at", "closed_at"),
        ]


class AgreementFilters(Filters):
    code = text(60)
    client = text(30, source="client__code")
    state = choice(State.values)


class Agreements(Resource[Agreement]):
    """Every version of each agreement: the specification and rule for each subject, and the client's answer."""

    queryset = (
        Agreement.objects.select_related("client", "acceptance")
        .defer("document", "risk_analysis", "acceptance__shown")
        .prefetch_related(Prefetch("lines", full_lines()))
    )
    serializer_class = AgreementSerializer
    filters = AgreementFilters
