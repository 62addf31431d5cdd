from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.accounts.permissions import Can, may
from conformity.pages.admin import RecordAdmin
from conformity.pages.requests import Request
from conformity.pages.templatetags.pages import verdict
from conformity.samples.models import Sample
from conformity.samples.tasks import start_evaluation


@admin.register(Sample)
class SampleAdmin(RecordAdmin[Sample]):
    in_navigation = False
    list_display = fields = ("number", "order", "state", "shown_verdict")
    list_filter = ("state", "order__client")
    list_select_related = ("order",)
    search_fields = ("number", "order__number")
    ordering = ("-pk",)
    show_full_result_count = False
    actions = ("evaluate",)

    @admin.display(description=_("verdict"), ordering="verdict")
    def shown_verdict(self, sample: Sample) -> str:
        return verdict(sample.verdict)

    def links(self, request: HttpRequest, record: Sample) -> list[tuple[StrOrPromise, str]]:
        return [(_("Results"), record.get_absolute_url())]

    def has_evaluate_permission(self, request: Request) -> bool:
        return may(request.user, Can.EVALUATE_SAMPLES)

    @admin.action(description=_("Evaluate again"), permissions=["evaluate"])
    def evaluate(self, request: Request, samples: QuerySet[Sample]) -> HttpResponse:
        return redirect(start_evaluation(samples.select_related(None).only("pk"), by=request.user))
