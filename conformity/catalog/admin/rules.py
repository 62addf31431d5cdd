import json
from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import FieldsetSpec, StrOrPromise

from conformity import engine, statements
from conformity.accounts.permissions import Can
from conformity.catalog import selectors, services
from conformity.catalog.document.procedure import rule_blocks
from conformity.catalog.models import DecisionRule
from conformity.catalog.rule_names import pattern_name
from conformity.pages.admin import RecordAdmin
from conformity.pages.requests import user_of

WIDTHS = {
    "r": _("A multiple of the expanded uncertainty, w = r·U"),
    "w": _("A fixed amount, in the limit's unit"),
    "alpha": _("A risk α, halved between two limits"),
    "alpha-each": _("A risk α at each limit"),
}
# The fields that stand for the engine's option of the same name. An empty one leaves the option unset.
OPTIONS = ("alpha", "prove", "max_u", "min_tur", "u_at", "on", "round")


def _kinds() -> list[tuple[str, str]]:
    return [(kind, pattern_name(kind)) for kind in sorted(engine.RULES, key=lambda kind: kind != "simple")]


def _choice(label: StrOrPromise, usual: StrOrPromise, **others: StrOrPromise) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", usual), *others.items()])


def _number(label: StrOrPromise, hint: StrOrPromise) -> forms.CharField:
    widget = forms.TextInput(attrs={"inputmode": "decimal", "size": 8})
    return forms.CharField(label=label, help_text=hint, required=False, max_length=20, widget=widget)


class RuleForm(forms.ModelForm[DecisionRule]):
    """Builds the rule's text from a kind and its options."""

    kind = forms.ChoiceField(label=_("Kind of rule"), choices=_kinds)
    width_by = forms.ChoiceField(label=_("The guard band is set by"), required=False, choices=list(WIDTHS.items()))
    width = _number(_("Its value"), _("Such as 0.83 for r, or 0.05 for α. If it is empty, w = U."))
    alpha = _number(_("Risk α"), _("If it is empty, 0.05."))
    prove = _choice(
        _("What must be proved"),
        _("Conformity: doubt counts against the sample"),
        nonconformity=_("Non-conformity: doubt counts in the sample's favour"),
    )
    max_u = _number(_("Largest U, per cent of the limit"), _("With a larger uncertainty there is no verdict."))
    min_tur = _number(_("Smallest ratio of tolerance to U"), _("With a smaller ratio there is no verdict."))
    u_at = _choice(_("A relative U is taken"), _("Of the result"), limit=_("Of the nearest limit"))
    on = _choice(
        _("Of repeated measurements"),
        _("Each is judged"),
        maximum=_("The highest is judged"),
        mean=_("The mean is judged"),
    )
    round = _choice(_("Before it is judged, the result is"), _("Not rounded"), limit=_("Rounded like the limit"))

    class Meta:
        model = DecisionRule
        fields = ["name", "assumptions"]

    class Media:
        js = ["catalog/rule-form.js"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shown = {kind: _own_fields(kind) for kind in engine.RULES}
        self.fields["kind"].widget.attrs["data-fields"] = json.dumps(shown)
        if self.instance.text:
            self.initial.update(_as_fields(self.instance.rule))

    def clean(self) -> None:
        cleaned = self.cleaned_data
        if "kind" in cleaned:
            rule = engine.parse_rule(_as_text(cleaned))
            # A named rule keeps its name for as long as it stays that rule.
            if not (self.instance.text and self.instance.rule.text == rule.text):
                self.instance.text = str(rule)


def _own_fields(kind: str) -> list[str]:
    options = engine.RULES[kind].options
    return ["width_by", "width"] if "r" in options else list(options)


def _as_fields(rule: engine.Rule) -> dict[str, str]:
    fields = {key.replace("-", "_"): value.removesuffix("%") for key, value in rule.options.items()}
    if "width" in _own_fields(rule.kind):
        for key in WIDTHS.keys() & rule.options.keys():
            fields |= {"width_by": key, "width": fields.pop(key.replace("-", "_"))}
    return fields | {"kind": rule.kind}


def _as_text(cleaned: dict[str, str]) -> str:
    own = _own_fields(cleaned["kind"])
    if any(cleaned.get(name) and name not in own for name in ("width", "alpha", "prove")):
        raise forms.ValidationError(_("This kind of rule does not take all the values given. Clear the others."))
    options = {name.replace("_", "-"): cleaned.get(name, "") for name in OPTIONS}
    options["max-u"] = options["max-u"].rstrip("% ")
    if cleaned.get("width"):
        options[cleaned.get("width_by") or "r"] = cleaned["width"]
    for key in {*WIDTHS, "max-u", "min-tur"} & {key for key, value in options.items() if value}:
        options[key] = engine.plain(engine.parse_number(options[key])) + "%" * (key == "max-u")
    return f"{cleaned['kind']}:" + ",".join(f"{key}={value}" for key, value in options.items() if value)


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
