from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin
from django.forms import BaseModelFormSet, ModelForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Can, may
from conformity.clients import services
from conformity.clients.models import Client, SamplingPoint
from conformity.library import phrase
from conformity.pages.admin import RecordAdmin, TabularInline
from conformity.pages.requests import user_of


class ConditionsField(forms.CharField):
    """Semicolons part the conditions, since a condition may itself hold a comma."""

    def prepare_value(self, value: object) -> object:
        return "; ".join(value) if isinstance(value, list) else value

    def clean(self, value: object) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, super().clean(value).split(";")))))

    def has_changed(self, initial: object, data: object) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


class ClientForm(ModelForm[Client]):
    class Meta:
        help_texts = {
            "code": _("Your own short mark for the client. Files and the API use it."),
            "address": _("A report needs this or the e-mail."),
            "language": _("Of their agreements and reports."),
        }


class PointForm(ModelForm[SamplingPoint]):
    conditions = ConditionsField(
        label=_("Conditions that hold there"),
        required=False,
        max_length=1000,
        widget=forms.TextInput({"class": "vTextField", "placeholder": _("such as: zone 3; night")}),
    )


class PointInline(TabularInline[SamplingPoint, Client]):
    model = SamplingPoint
    form = PointForm
    readonly_fields = ["shown_conditions"]
    extra = 1
    can_delete = False

    def get_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        conditions = "conditions" if self.has_change_permission(request, obj) else "shown_conditions"
        return "name", "subject", conditions, "description"

    @admin.display(description=_("Conditions that hold there"))
    def shown_conditions(self, point: SamplingPoint) -> str:
        return "; ".join(map(phrase, point.conditions))


@admin.register(Client)
class ClientAdmin(RecordAdmin[Client]):
    write_needs = Can.KEEP_CLIENTS
    introduction = _("Those who order tests, with their sampling points. Add a client, then draft their agreement.")
    change_form_template = "admin/clients/client.html"
    fields = ["name", "code", "address", "contact", "email", "language", "is_active"]
    form = ClientForm
    inlines = [PointInline]
    list_display = ["name", "code", "contact", "email", "language", "is_active"]
    list_filter = ["is_active"]
    search_fields = ["name", "code", "contact"]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, str | list[str]]:
        return {"language": Laboratory.get().language}

    def notices(self, request: HttpRequest, record: Client) -> Iterable[tuple[str, StrOrPromise]]:
        if not record.has_address:
            yield "warning", _("No report can be issued until the client has an address or an e-mail.")

    def links(self, request: HttpRequest, record: Client) -> Iterable[tuple[StrOrPromise, str]]:
        if record.is_active and may(request.user, Can.KEEP_AGREEMENTS):
            yield _("New agreement"), _new_agreement(record)
        yield _("Agreements"), reverse("admin:contracts_agreement_changelist", query={"client": record.pk})
        yield _("Trends"), reverse("insights:trends", query={"client": record.pk})
        yield _("What if"), reverse("insights:what-if", query={"client": record.pk})

    def save_model(self, request: HttpRequest, obj: Client, form: object, change: bool) -> None:
        services.save_client(obj, by=user_of(request))

    def save_formset(
        self, request: HttpRequest, form: object, formset: BaseModelFormSet[SamplingPoint, PointForm], change: bool
    ) -> None:
        for point in formset.save(commit=False):
            services.save_point(point, by=user_of(request))

    def response_add(self, request: HttpRequest, obj: Client, post_url_continue: str | None = None) -> HttpResponse:
        if "_agreement" in request.POST:
            return redirect(_new_agreement(obj))
        return super().response_add(request, obj, post_url_continue)


def _new_agreement(client: Client) -> str:
    return reverse("admin:contracts_agreement_add", query={"client": client.pk})
