from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from conformity import assessment, engine
from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Can
from conformity.api.errors import Problems
from conformity.api.fields import Input, Measured, choice, several, text, texts
from conformity.api.resource import ApiRequest, Endpoint
from conformity.api.resources.evaluations import JudgementSerializer
from conformity.catalog.models import Specification, State
from conformity.catalog.selectors import engine_catalog, engine_specification
from conformity.documents import Json
from conformity.library import ACTS, shipped_catalog, shipped_specification
from conformity.refusal import Refusal
from conformity.tables import Number, Question

MOST_RESULTS = 10_000
_READING_OPTIONS = ("decimal", "uncertainty_is", "nd", "date_order")


class _Cell(Measured):
    def to_internal_value(self, data: Any) -> str:
        """A JSON number stays marked as one, since its point is a decimal point whatever `decimal` says."""
        return data if isinstance(data, Number) else super().to_internal_value(data)


class Row(Input):
    """The fields are the columns of a file for `labcompliance evaluate`."""

    def get_fields(self) -> Json:
        return {name: _Cell(max_length=1000, allow_null=True) for name in assessment.FIELDS}


class Evaluate(Input):
    rule = text(200, allow_null=True, help_text="Such as `non-binary`. Else the specification's, else `simple`.")
    spec = text(200, allow_null=True, help_text="The code of a specification in force, or else a shipped name.")
    conditions = texts(help_text="For rows that give none.")
    date = serializers.DateField(required=False, help_text="The sampling date of rows that give none. Else today.")
    results = several(Row(), MOST_RESULTS)

    def get_fields(self) -> Json:
        return super().get_fields() | {name: choice(assessment.CHOICES[name]) for name in _READING_OPTIONS}


class JudgedRowSerializer(JudgementSerializer):
    rows = serializers.ListField(child=serializers.IntegerField(), help_text="Places in `results`, from 1.")
    sample = serializers.CharField()
    parameter = serializers.CharField()


class JudgedSampleSerializer(serializers.Serializer[object]):
    sample = serializers.CharField()
    verdict = serializers.ChoiceField([verdict.value for verdict in engine.Verdict])
    statement = serializers.CharField()


class UnreadableCellSerializer(serializers.Serializer[object]):
    row = serializers.IntegerField()
    column = serializers.CharField()
    message = serializers.CharField()


class AssessmentSerializer(serializers.Serializer[object]):
    results = JudgedRowSerializer(many=True)
    samples = JudgedSampleSerializer(many=True)
    problems = UnreadableCellSerializer(many=True, required=False, help_text="Only if some cells were unreadable.")

    sometimes_absent = ("problems",)


class Evaluator(Endpoint[Model]):
    writes = {"create": Can.READ_RECORDS}

    @extend_schema(request=Evaluate, responses={200: AssessmentSerializer})
    def create(self, request: ApiRequest) -> Response:
        """Judge results as `labcompliance evaluate` does. Nothing is stored."""
        given = Evaluate.read(request.data)
        rule = engine.parse_rule(given["rule"]) if given.get("rule") else None
        specification, catalog = _limits(given.get("spec"))
        profile = assessment.Profile.from_dict({name: given[name] for name in _READING_OPTIONS if name in given})
        try:
            contents = assessment.read_entries(given["results"], profile, specification=specification)
        except Question as question:
            advice = _("Choose from: %(choices)s.") % {"choices": ", ".join(question.choices)}
            raise Problems([(f"/{question.option}", Refusal(question.text, advice))]) from None
        date, conditions = given.get("date") or Laboratory.get().today(), given.get("conditions", ())
        judged = assessment.assess(
            contents, specification, catalog=catalog, rule=rule, conditions=conditions, date=date
        )
        return Response(assessment.as_json(judged))


def _limits(name: str | None) -> tuple[engine.Specification | None, engine.Catalog]:
    """The name is never taken for a path."""
    if not name:
        return None, shipped_catalog()
    if own := Specification.objects.filter(code=name, state=State.IN_FORCE).select_related("prescribed_rule").first():
        return engine_specification(own), engine_catalog()
    if name in ACTS:
        return shipped_specification(name), shipped_catalog()
    advice = _("Give the code of a specification in force, or one of: %(names)s.") % {"names": ", ".join(ACTS)}
    raise Problems([("/spec", Refusal(advice))])
