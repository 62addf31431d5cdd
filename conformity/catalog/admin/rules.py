from collections.abc import Iterator

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import FieldsetSpec, StrOrPromise

from conformity import statements
from conformity.accounts.permissions import Can
from conformity.catalog import selectors, services
from conformity.catalog.document.procedure import rule_blocks
from conformity.catalog.forms.rules import RuleForm
from conformity.catalog.models import DecisionRule
from conformity.pages.admin import RecordAdmin
from conformity.pages.requests import user_of


@admin.register(DecisionRule)
class DecisionRuleAdmin(RecordAdmin[DecisionRule]):
    write_needs = Can.KEEP_CATALOG
    introduction = _("How uncertainty counts near a limit. The procedure says which of these the laboratory offers.")
    form = RuleForm
    change_form_template = "admin/catalog/rule.html"
    list_display = ["__str__", "summary"]
    fieldsets = [
        (None, {"fields": ["kind", "width_by", "width", "alpha", "prove"]}),
        (_("Further options"), {"fields": ["on", "u_at", "round", "max_u", "min_tur"]}),
        (_("In the laboratory's words"), {"fields": ["name", "assumptions"]}),
    ]

    class Media:
        css = {"all": ["catalog/catalog.css"]}

    def is_editable(self, record: DecisionRule) -> bool:
        return not record.is_used

    def get_fieldsets(self, request: HttpRequest, obj: DecisionRule | None = None) -> FieldsetSpec:
        return super().get_fieldsets(request, obj) if self.has_change_permission(request, obj) else []

    @admin.display(description=_("how it decides"))
    def summary(self, record: DecisionRule) -> str:
        return statements.describe_rule(record.rule).summary

    def notices(self, request: HttpRequest, record: DecisionRule) -> Iterator[tuple[str, StrOrPromise]]:
        if record.is_used:
            yield "info", _("This rule has been used, so it can no longer be changed.")
        if (procedure := selectors.procedure_in_force()) and record not in selectors.offered_rules(procedure):
            yield "info", _("The procedure in force does not offer this rule. To offer it, make a new version of that.")

    def page_context(self, request: HttpRequest, record: DecisionRule) -> dict[str, object]:
        return {"blocks": rule_blocks(record)}

    def save_model(self, request: HttpRequest, obj: DecisionRule, form: object, change: bool) -> None:
        services.save_rule(obj, by=user_of(request))
