from django.db.models import Exists, OuterRef
from rest_framework import serializers

from conformity.api.fields import Figure, choice, strings, text
from conformity.api.resource import Filters, Resource
from conformity.engine import Reason, Verdict
from conformity.samples.models import Evaluation, Supersession


class JudgementSerializer(serializers.Serializer[Evaluation]):
    """What the engine found. Values and limits are in the limit's unit."""

    result = Figure(source="judgement.result")
    unit = Figure(source="judgement.unit")
    uncertainty = Figure(source="judgement.uncertainty.text")
    lower = Figure(source="judgement.lower")
    upper = Figure(source="judgement.upper")
    rule = serializers.CharField(source="judgement.rule")
    verdict = serializers.ChoiceField([verdict.value for verdict in Verdict])
    reason = Figure(help_text=f"Why there is no verdict: {', '.join(Reason)}.")
    case = serializers.IntegerField(allow_null=True)
    acceptance_lower = Figure(source="judgement.acceptance_lower")
    acceptance_upper = Figure(source="judgement.acceptance_upper")
    probability_of_conformity = serializers.FloatField(source="judgement.probability_of_conformity", allow_null=True)
    risk = serializers.FloatField(source="judgement.risk", allow_null=True)
    flags = strings(source="judgement.flags")


class EvaluationSerializer(JudgementSerializer):
    """One stored judgement. Values and limits are in the limit's unit."""

    id = serializers.IntegerField()
    sample = serializers.CharField(source="sample.number")
    parameter = serializers.CharField(source="parameter.slug")
    results = serializers.ListField(source="result_ids", child=serializers.IntegerField(), help_text="Their ids.")
    is_current = serializers.BooleanField(help_text="False once the sample was judged otherwise.")
    agreement = serializers.CharField(source="line.agreement.code")
    agreement_version = serializers.IntegerField(source="line.agreement.version")
    engine_version = serializers.CharField()
    at = serializers.DateTimeField()


class EvaluationFilters(Filters):
    sample = text(60, source="sample__number")
    order = text(60, source="sample__order__number")
    client = text(30, source="sample__order__client__code")
    parameter = text(200, source="parameter__slug")
    verdict = choice(Verdict)
    is_current = serializers.BooleanField(required=False, source="supersession__isnull")


class Evaluations(Resource[Evaluation]):
    """The verdict on each parameter, with the earlier ones that it replaced."""

    queryset = (
        Evaluation.objects.select_related("sample", "parameter")
        .prefetch_related("line__agreement")
        .annotate(is_current=~Exists(Supersession.objects.filter(evaluation=OuterRef("pk"))))
    )
    serializer_class = EvaluationSerializer
    filters = EvaluationFilters
