from collections.abc import Callable

from django.db.models import Exists, OuterRef, Subquery
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from conformity.accounts.permissions import Can
from conformity.api import fields
from conformity.api.errors import Problems
from conformity.api.fields import Figure, Input, Measured, Moment, choice, several, text, texts
from conformity.api.resource import ApiRequest, Filters, Resource
from conformity.api.resources.samples import Selection
from conformity.assessment.fields import DECLARED, DETAILS
from conformity.documents import Json
from conformity.samples import services
from conformity.samples.models import Origin, Result, SignOff
from conformity.samples.services.revisions import MOST_REPLICATES


class ResultSerializer(serializers.ModelSerializer[Result]):
    sample = serializers.CharField(source="sample.number")
    parameter = serializers.CharField(source="parameter.slug")
    is_current = serializers.BooleanField(help_text="False once a later revision replaces it.")
    result = Figure(source="value", help_text="With a decimal point. Null if retracted, or still to be repeated.")
    uncertainty = Figure()
    k = Figure()
    dof = Figure()
    conditions = serializers.SerializerMethodField()
    method = Figure(source="method.code")
    analyst = serializers.CharField(source="analyst.username")
    review = Figure(help_text=f"The latest of: {', '.join(SignOff.Step.values)}.")

    class Meta:
        model = Result
        fields = [
            *("id", "key", "sample", "parameter", "replicate", "revision", "replaces", "is_current", "change"),
            *("reason", "text", "result", "unit", "uncertainty", "k", "dof", "uncertainty_source"),
            *("conditions", "oxygen_corrected", "measured_at", "method", "accredited"),
            *("origin", "provider", "comment", "method_deviation", "analyst", "entered_at", "review"),
        ]

    def get_fields(self) -> Json:
        return super().get_fields() | {name: Figure() for name in DETAILS}

    def get_conditions(self, result: Result) -> list[str]:
        return result.conditions.splitlines()


class ResultsSerializer(serializers.Serializer[object]):
    results = ResultSerializer(many=True)


class _Measurement(Input):
    result = Measured(source="text")
    unit = text(60, help_text="The method's, unless given.")
    uncertainty = Measured(help_text="Expanded, as `1.4`, `15%` or `0.3 log10`. The method's, unless given.")
    k = Measured()
    dof = Measured()
    conditions = texts(help_text="Besides the sample's.")
    oxygen_corrected = serializers.BooleanField(required=False)
    measured_at = Moment(required=False, allow_null=True)
    method = serializers.CharField(max_length=80, required=False, help_text="Its code.")
    origin = choice(Origin.values)
    provider = text(300, help_text="The other laboratory and its method.")
    comment = text(4000)
    method_deviation = text(4000)

    def get_fields(self) -> Json:
        details = {each.name: Measured(help_text=each.title) for each in DECLARED if each.name in DETAILS}
        return super().get_fields() | details


class NewResult(_Measurement):
    """It has no field for a limit or a rule. Those come from the agreement alone."""

    key = serializers.CharField(max_length=200, help_text="Your own name for it. A sample takes each key once.")
    sample = serializers.CharField(max_length=60, help_text="Its number.")
    parameter = serializers.CharField(max_length=200, help_text="A slug, or any name in the catalog.")
    result = Measured(source="text", required=True, allow_blank=False, help_text="Such as `9.2`, `<0.5` or `absent`.")
    replicate = serializers.IntegerField(
        min_value=1, max_value=MOST_REPLICATES, required=False, help_text="The next, unless given."
    )


class NewResults(Input):
    results = several(NewResult())


class ResultChange(_Measurement):
    reason = fields.reason()


class Retraction(Input):
    reason = fields.reason()


class Signing(Selection):
    comment = text(4000)


class Returning(Selection):
    reason = fields.reason()


class ResultFilters(Filters):
    sample = text(60, source="sample__number")
    order = text(60, source="sample__order__number")
    parameter = text(200, source="parameter__slug")
    key = text(200)
    is_current = serializers.BooleanField(required=False, source="replaced_by__isnull")


class Results(Resource[Result]):
    """Every revision of each result. None is ever changed or removed."""

    queryset = Result.objects.select_related("sample", "parameter", "method", "analyst").annotate(
        is_current=~Exists(Result.objects.filter(replaces=OuterRef("pk"))),
        review=Subquery(SignOff.objects.filter(result=OuterRef("pk")).order_by("-pk").values("step")[:1]),
    )
    serializer_class = ResultSerializer
    filters = ResultFilters
    writes = {
        **dict.fromkeys(["create", "correct", "retract", "retest", "submit"], Can.ENTER_RESULTS),
        **dict.fromkeys(["review", "send_back"], Can.REVIEW_RESULTS),
    }

    @extend_schema(request=NewResults, responses={200: ResultsSerializer, 201: ResultsSerializer})
    def create(self, request: ApiRequest) -> Response:
        """Record and judge results, all or none. Sending the same again adds nothing and answers 200."""
        sent = NewResults.read(request.data)["results"]
        entries = [services.ResultInput(each.pop("sample"), each.pop("parameter")).changed(**each) for each in sent]
        outcomes = services.enter_results(entries, by=request.user, all_or_none=True)
        if found := [(f"/results/{index}", each.refusal) for index, each in enumerate(outcomes) if each.refusal]:
            raise Problems(found)
        status = 201 if any(each.is_new for each in outcomes) else 200
        return self._show_all([each.result for each in outcomes if each.result], status)

    @extend_schema(request=ResultChange)
    @action(["POST"], detail=True)
    def correct(self, request: ApiRequest, pk: int) -> Response:
        """Replace a result by a new revision. What is left out stays as it was."""
        return self._change(services.correct_result, ResultChange)

    @extend_schema(request=Retraction)
    @action(["POST"], detail=True)
    def retract(self, request: ApiRequest, pk: int) -> Response:
        """Take a result away, by a revision with no value."""
        return self._change(services.retract_result, Retraction)

    @extend_schema(request=ResultChange)
    @action(["POST"], detail=True)
    def retest(self, request: ApiRequest, pk: int) -> Response:
        """Set a result aside for a new measurement, given now or still to come."""
        return self._change(services.retest_result, ResultChange)

    @extend_schema(request=Signing, responses=ResultsSerializer)
    @action(["POST"], detail=False)
    def submit(self, request: ApiRequest) -> Response:
        """Submit these samples' new and changed results for review."""
        return self._show_all(services.submit_results(**Signing.read(request.data), by=request.user))

    @extend_schema(request=Signing, responses=ResultsSerializer)
    @action(["POST"], detail=False)
    def review(self, request: ApiRequest) -> Response:
        """Accept these samples' submitted results. For a reviewer who did not enter them."""
        return self._show_all(services.review_results(**Signing.read(request.data), by=request.user))

    @extend_schema(request=Returning, responses=ResultsSerializer)
    @action(["POST"], detail=False, url_path="return")
    def send_back(self, request: ApiRequest) -> Response:
        """Return these samples' submitted results to the analyst. For a reviewer."""
        return self._show_all(services.return_results(**Returning.read(request.data), by=request.user))

    def _change(self, service: Callable[..., Result], form: type[Input]) -> Response:
        return self.show(service(self.get_object(), by=self.request.user, **form.read(self.request.data)))

    def _show_all(self, results: list[Result], status: int = 200) -> Response:
        stored = self.get_queryset().in_bulk([result.pk for result in results])
        return Response(ResultsSerializer({"results": [stored[result.pk] for result in results]}).data, status)
