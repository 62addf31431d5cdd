from collections.abc import Sequence

from django.contrib import admin
from django.db.models import Case, QuerySet, When
from django.forms import ModelForm
from django.http import HttpRequest
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from conformity.accounts.permissions import Can
from conformity.catalog import selectors, services
from conformity.catalog.models import Panel, Parameter
from conformity.catalog.models.parameters import NAME_FIELDS
from conformity.engine.words import fold
from conformity.pages.admin import RecordAdmin
from conformity.pages.requests import user_of


class PanelForm(ModelForm[Panel]):
    class Meta:
        help_texts = {"parameters": _("Type a name or a symbol, and press Enter.")}


@admin.register(Panel)
class PanelAdmin(RecordAdmin[Panel]):
    write_needs = Can.KEEP_CATALOG
    introduction = _("Parameters that are ordered together, so that a sample is registered with one choice.")
    list_display = ["name", "subject", "size", "is_active"]
    search_fields = ["name"]
    form = PanelForm
    fields = ["name", "subject", "parameters", "is_active"]
    autocomplete_fields = ["parameters"]

    class Media:
        css = {"all": ["catalog/catalog.css"]}

    def get_queryset(self, request: HttpRequest) -> QuerySet[Panel]:
        return super().get_queryset(request).prefetch_related("parameters")

    @admin.display(description=_("parameters"))
    def size(self, panel: Panel) -> int:
        return panel.parameters.count()

    def save_model(self, request: HttpRequest, obj: Panel, form: PanelForm, change: bool) -> None:
        services.save_panel(obj, form.cleaned_data["parameters"], by=user_of(request))


@admin.register(Parameter)
class ParameterAdmin(RecordAdmin[Parameter]):
    write_needs = Can.KEEP_CATALOG
    introduction = _("What is measured. A result finds its limit by any of these names, its symbol or its CAS number.")
    list_display = ["shown_name", "symbol", "cas", "kind", "slug"]
    list_filter = ["kind"]
    search_fields = ["slug"]
    autocomplete_fields = ["converts_to"]
    fieldsets = [
        (None, {"fields": ["slug", *NAME_FIELDS.values(), "symbol", "cas", "kind", "aliases", "classes"]}),
        (_("The same substance expressed otherwise"), {"fields": ["converts_to", "factor"]}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Parameter | None = None) -> list[str]:
        return ["slug"] if obj else []

    def get_prepopulated_fields(self, request: HttpRequest, obj: Parameter | None = None) -> dict[str, Sequence[str]]:
        return {} if obj else {"slug": [_name_field()]}

    def get_ordering(self, request: HttpRequest) -> list[str]:
        return [_name_field(), "slug"]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Parameter], search_term: str
    ) -> tuple[QuerySet[Parameter], bool]:
        """Any spelling, with or without diacritics, which the databases would not match alike."""
        if not (term := fold(search_term)):
            return queryset, False
        spellings = {each.slug: [fold(name) for name in each.spellings] for each in selectors.engine_catalog()}
        exact = [slug for slug, names in spellings.items() if term in names]
        partly = [slug for slug, names in spellings.items() if any(term in name for name in names)]
        # A symbol such as Pb or As is part of too many names to be looked for inside them.
        found = queryset.filter(slug__in=exact if exact and len(term) <= 2 else partly)
        # Enter takes the first, and NOx is also a part of “dichlorophenoxyacetic”.
        return found.order_by(Case(When(slug__in=exact, then=0), default=1), *queryset.query.order_by), False

    @admin.display(description=_("name"))
    def shown_name(self, parameter: Parameter) -> str:
        return parameter.name

    def save_model(self, request: HttpRequest, obj: Parameter, form: object, change: bool) -> None:
        services.save_parameter(obj, by=user_of(request))


def _name_field() -> str:
    return NAME_FIELDS.get(get_language(), "name_en")
