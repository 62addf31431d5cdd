"""Views and an admin page that exist only to try the frame on."""

from django.contrib import admin
from django.http import HttpResponse
from django.urls import path
from django.utils import timezone

from conformity.accounts.models import Counter, NumberSeries
from conformity.accounts.permissions import Can, needs, public
from conformity.pages.admin import ReasonForm, RecordAdmin, TabularInline, workflow_step
from conformity.pages.site import Site
from conformity.refusal import NotAllowed, Refusal
from labcompliance import urls


class Counters(TabularInline):
    model = Counter


class DraftAdmin(RecordAdmin):
    """A series that restarts yearly plays the draft."""

    write_needs = Can.KEEP_CATALOG
    fields = ["pattern"]
    inlines = [Counters]

    def is_editable(self, record):
        return record.restarts_yearly

    is_deletable = is_editable

    def save_related(self, request, form, formsets, change):
        super().save_related(request, form, formsets, change)
        if form.instance.pattern == "refused":
            raise Refusal("First cause.", "Second <b>cause</b>.")

    @workflow_step("Freeze", Can.REVIEW_PROCEDURE, when=lambda series: series.restarts_yearly, form=ReasonForm)
    def freeze(self, request, record, reason):
        if reason == "poor":
            raise Refusal("Give a better reason.")
        NumberSeries.objects.update(restarts_yearly=False)


def raising(error):
    def view(request):
        raise error

    return view


site = Site()
for model, usual in admin.site._registry.items():
    site.register(model, DraftAdmin if model is NumberSeries else type(usual))
handler400, handler403, handler404 = urls.handler400, urls.handler403, urls.handler404
urlpatterns = [
    path("admin/", site.urls),
    path("unmarked/", lambda request: HttpResponse("open")),
    path("zone/", public(lambda request: HttpResponse(timezone.get_current_timezone_name()))),
    path("refused/", needs(Can.SIGN_IN)(raising(Refusal("Ask <b>Ana</b>.")))),
    path("not-allowed/", needs(Can.SIGN_IN)(raising(NotAllowed("Not yours.")))),
    path("broken/", public(raising(ZeroDivisionError()))),
    *urls.urlpatterns[1:],
]
