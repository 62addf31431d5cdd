from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from conformity.accounts import numbering
from conformity.accounts.models import Laboratory, NumberSeries
from conformity.accounts.permissions import Can
from conformity.pages.admin.records import RecordAdmin


class SeriesForm(forms.ModelForm):
    continue_from = forms.IntegerField(
        label=_("Continue from"),
        required=False,
        min_value=1,
        max_value=999_999_999,
        help_text=_(
            "To carry on a series that you already keep, give its next running number. Otherwise leave it empty."
        ),
    )


@admin.register(NumberSeries)
class NumberSeriesAdmin(RecordAdmin):
    read_needs = Can.READ_USERS
    write_needs = Can.ADMINISTER
    introduction = _("How orders, samples, agreements and reports are numbered. Numbers already given never change.")
    form = SeriesForm
    list_display = ["kind", "pattern", "restarts_yearly", "next_number"]
    readonly_fields = ["next_number"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        editable = ["continue_from"] if self.has_change_permission(request, obj) else []
        return ["pattern", "restarts_yearly", "next_number", *editable]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    @admin.display(description=_("next number"))
    def next_number(self, series: NumberSeries) -> str:
        today = Laboratory.get().today()
        return numbering.written(series.pattern, numbering.next_number(series, today.year), today)

    def save_model(self, request: Any, obj: NumberSeries, form: Any, change: bool) -> None:
        numbering.save_series(obj, by=request.user, continue_from=form.cleaned_data["continue_from"])
