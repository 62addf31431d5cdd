"""One line of a draft. Its choices follow the specification, so a rule that is not allowed is never on offer."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from conformity import statements
from conformity.catalog import selectors as catalog
from conformity.catalog.models import DecisionRule, Parameter, Procedure, Specification
from conformity.catalog.models import State as CatalogState
from conformity.clients.models import Client, SamplingPoint
from conformity.contracts.document import in_plain_words
from conformity.contracts.models import AgreementLine, Origin, ParameterRule
from conformity.contracts.models.agreements import RISK_SHOWN
from conformity.contracts.precedence import LineDraft, build_line, choosable_rules, choose_rule
from conformity.library import subject_choices
from conformity.pages.forms import refusals_on
from conformity.refusal import Refusal

RISKS = {"rule": (True, False), "result": (False, True), "both": (True, True), "none": (False, False)}


class LineForm(forms.Form):
    specification = forms.ModelChoiceField(Specification.objects.none(), label=capfirst(_("specification")))
    subject = forms.ChoiceField(label=capfirst(_("subject")), required=False)
    point = forms.ModelChoiceField(
        SamplingPoint.objects.none(), label=capfirst(_("sampling point")), required=False, empty_label=_("All points")
    )
    rule = forms.ModelChoiceField(
        DecisionRule.objects.none(),
        label=capfirst(_("decision rule")),
        required=False,
        error_messages={
            "invalid_choice": _("The specification or the procedure rules this out. Choose from the list.")
        },
    )
    client_chose = forms.BooleanField(label=_("The client asked for this rule"), required=False)
    risk = forms.ChoiceField(
        label=_("Risk on reports"),
        required=False,
        choices=[
            ("", _("as usual: stated where the laboratory chose the rule")),
            *((name, RISK_SHOWN[pair]) for name, pair in RISKS.items()),
        ],
    )
    parameters = forms.MultipleChoiceField(
        label=_("Tick the parameters to be judged, or none for all"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(
        self, data: QueryDict, *, prefix: str, client: Client | None, procedure: Procedure, address: str
    ) -> None:
        super().__init__(data, prefix=prefix, label_suffix="")
        self.client, self.procedure = client, procedure
        self.exception_rows: list[tuple[forms.BoundField, forms.BoundField]] = []
        unfinished = Q(state=CatalogState.DRAFT, is_template=False) & (Q(client=None) | Q(client=client))
        offered = Specification.objects.filter(Q(pk__in=catalog.specifications_for(client)) | unfinished)
        field: Any = self.fields["specification"]
        field.queryset, field.label_from_instance = offered.order_by("-state", "code"), _specification_label
        self.limits: Specification | None = self._chosen("specification")
        if self.limits and not self.limits.is_draft:
            self._offer(self.limits)
        refresh = {"hx-post": address, "hx-target": f"#{prefix}", "hx-select": f"#{prefix}", "hx-swap": "outerHTML"}
        for name, field in self.fields.items():
            if name not in {"point", "risk", "parameters"}:
                field.widget.attrs.update(refresh, **{"hx-sync": f"#{prefix}:replace"})

    @staticmethod
    def data_of(line: AgreementLine) -> dict[str, list[str]]:
        """A stored line as this form would send it."""
        shown = (line.shows_rule_risk, line.shows_result_risk)
        usual = (line.rule_origin in {Origin.PROPOSAL, Origin.DEFAULT}, False)
        choices: list[AgreementLine | ParameterRule] = [line, *line.parameter_rules.all()]
        data: dict[str, object] = {
            "specification": line.specification_id,
            "subject": "" if line.subject == line.specification.subject else line.subject,
            "point": line.point_id or "",
            "rule": "" if line.rule_origin in {Origin.DEFAULT, Origin.SPECIFICATION} else line.rule_id,
            "client_chose": "on" * any(each.rule_origin == Origin.CLIENT for each in choices),
            "risk": "" if shown == usual else next(name for name, pair in RISKS.items() if pair == shown),
        }
        for index, each in enumerate(line.parameter_rules.all()):
            data |= {f"exception{index}": each.parameter, f"exception{index}_rule": each.rule_id}
        return {name: [str(value)] for name, value in data.items()} | {"parameters": line.parameters}

    @property
    def outcome(self) -> dict[str, object] | None:
        """The rule that the choices come to, and where it came from."""
        assert self.limits is not None
        try:
            rule, origin = choose_rule(self.limits, self._subject, self.procedure, *self._wish())
        except Refusal:
            return None
        summary = statements.describe_rule(rule.rule).summary
        return {"name": str(rule), "origin": origin.label, "text": f"{summary} {in_plain_words(rule.rule)}"}

    def clean(self) -> None:
        values = self.cleaned_data
        exceptions: dict[str, DecisionRule] = {}
        for parameter, rule in self.exception_rows:
            slug, chosen = values.get(parameter.name), values.get(rule.name)
            if slug in exceptions or bool(slug) != bool(chosen):
                self.add_error(parameter.name, _("Choose a parameter and its rule, and each parameter once."))
            elif slug and chosen:
                exceptions[slug] = chosen
        if self.errors or not (self.limits and self.client):
            return
        self.draft = LineDraft(
            self._subject,
            self.limits,
            *self._wish(),
            values["parameters"],
            exceptions,
            values["point"],
            *RISKS.get(values["risk"], (None, False)),
        )
        with refusals_on(self):
            build_line(self.draft, self.client, self.procedure)

    @property
    def _subject(self) -> str:
        assert self.limits is not None
        return self._chosen("subject") or self.limits.subject

    def _wish(self) -> tuple[DecisionRule | None, str | None]:
        return self._chosen("rule"), Origin.CLIENT if self._chosen("client_chose") else None

    def _chosen(self, name: str) -> Any:
        try:
            return self.fields[name].clean(self[name].data)
        except forms.ValidationError:
            return None

    def _offer(self, specification: Specification) -> None:
        fields: dict[str, Any] = self.fields
        others = [each for each in subject_choices() if each[0] != specification.subject]
        fields["subject"].choices = [("", specification.get_subject_display()), *others]
        fields["point"].queryset = SamplingPoint.objects.filter(client=self.client, subject=self._subject)
        allowed = [each.pk for each in choosable_rules(specification, self.procedure)]
        rules = DecisionRule.objects.filter(pk__in=allowed)
        field = fields["rule"]
        if specification.prescribed_rule:
            field.empty_label = str(specification.prescribed_rule)
        else:
            default = catalog.default_rule(self.procedure, self._subject)
            field.required = default.pk not in allowed
            label = _("The laboratory's default: %(rule)s") % {"rule": str(default)}
            field.empty_label = "---------" if field.required else label
            field.queryset = rules
        limited = Parameter.objects.filter(limits__specification=specification).distinct()
        names = sorted(((each.slug, each.name) for each in limited), key=lambda pair: pair[1].casefold())
        fields["parameters"].choices = names
        if not specification.prescribed_rule:
            self._offer_exceptions(names, rules)

    def _offer_exceptions(self, names: list[tuple[str, str]], rules: QuerySet[DecisionRule]) -> None:
        """A row for each one that was filled in, and one more."""
        keys = [f"exception{index}" for index in range(len(names))]
        filled = [key for key in keys if any(self.data.get(self.add_prefix(key + end)) for end in ("", "_rule"))]
        for key in filled + [key for key in keys if key not in filled][:1]:
            self.fields[key] = forms.ChoiceField(
                label=capfirst(_("parameter")), required=False, choices=[("", "---------"), *names]
            )
            self.fields[f"{key}_rule"] = forms.ModelChoiceField(rules, label=_("Its rule"), required=False)
            self.exception_rows.append((self[key], self[f"{key}_rule"]))


def _specification_label(specification: Specification) -> str:
    if specification.is_draft:
        return _("%(specification)s (draft, to be confirmed)") % {"specification": specification}
    return str(specification)
