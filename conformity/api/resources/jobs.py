from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from conformity.accounts.permissions import Can
from conformity.api.fields import Figure, choice, text
from conformity.api.resource import ApiRequest, Filters, Resource
from conformity.api.resources.samples import Selection
from conformity.jobs import services
from conformity.jobs.models import Job, State
from conformity.samples.tasks import start_evaluation


class JobSerializer(serializers.ModelSerializer[Job]):
    title = serializers.CharField(source="__str__")
    owner = Figure(source="owner.username")
    summary = Figure(source="result.summary")
    error = Figure()

    class Meta:
        model = Job
        fields = [
            *("id", "kind", "title", "owner", "state", "done", "total", "summary", "error"),
            *("created_at", "finished_at"),
        ]


class JobFilters(Filters):
    kind = text(100)
    state = choice(State.values)
    owner = text(150, source="owner__username")


class Jobs(Resource[Job]):
    """Background work, and how far it has got."""

    queryset = Job.objects.select_related("owner").defer("arguments", "cursor")
    serializer_class = JobSerializer
    filters = JobFilters
    writes = {"create": Can.EVALUATE_SAMPLES, "cancel": Can.READ_RECORDS, "resume": Can.READ_RECORDS}

    @extend_schema(request=Selection, responses={202: JobSerializer})
    def create(self, request: ApiRequest) -> Response:
        """Evaluate samples again, in the background."""
        return self.show(start_evaluation(**Selection.read(request.data), by=request.user), 202)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def cancel(self, request: ApiRequest, pk: int) -> Response:
        """Stop a job. For its owner or a quality manager."""
        services.cancel(job := self.get_object(), by=request.user)
        return self.show(job)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def resume(self, request: ApiRequest, pk: int) -> Response:
        """Carry on with a job that failed or was cancelled. For its owner."""
        services.resume(job := self.get_object(), by=request.user)
        return self.show(job)
