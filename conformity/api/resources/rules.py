from rest_framework import serializers

from conformity.api import fields
from conformity.api.resource import Filters, Resource
from conformity.catalog.models import DecisionRule
from conformity.statements import describe_rule, rule_name


class RuleSerializer(serializers.ModelSerializer[DecisionRule]):
    kind = serializers.CharField(source="rule.kind")
    name = serializers.SerializerMethodField()
    summary = serializers.SerializerMethodField()

    class Meta:
        model = DecisionRule
        fields = ["id", "text", "kind", "name", "summary", "assumptions"]

    def get_name(self, rule: DecisionRule) -> str:
        return rule.name or rule_name(rule.rule)

    def get_summary(self, rule: DecisionRule) -> str:
        return describe_rule(rule.rule).summary


class RuleFilters(Filters):
    text = fields.text(200)


class Rules(Resource[DecisionRule]):
    """The laboratory's decision rules."""

    queryset = DecisionRule.objects.all()
    serializer_class = RuleSerializer
    filters = RuleFilters
