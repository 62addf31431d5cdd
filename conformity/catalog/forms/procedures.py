from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from conformity import statements
from conformity.catalog import selectors
from conformity.catalog.models import DecisionRule, Procedure
from conformity.catalog.models.parameters import lines
from conformity.library import SUBJECTS

DEFAULT_FIELDS = {f"default_{subject.replace('-', '_')}": subject for subject in SUBJECTS}


class ProcedureForm(forms.ModelForm[Procedure]):
    offered = forms.ModelMultipleChoiceField(
        DecisionRule.objects.all(), label=_("Rules on offer"), widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        defaults = selectors.default_rules(self.instance)
        self.initial["offered"] = selectors.offered_rules(self.instance)
        choices = [(rule.pk, str(rule)) for rule in DecisionRule.objects.all()]
        for name, subject in DEFAULT_FIELDS.items():
            field: Any = self.fields[name]
            field.label, field.choices = SUBJECTS[subject].name, choices
            self.initial[name] = defaults.get(subject) or defaults["other"]

    def defaults(self) -> dict[str, DecisionRule]:
        return {subject: self.cleaned_data[name] for name, subject in DEFAULT_FIELDS.items()}


# The admin lays out only fields that the form's class declares.
_declared = {name: forms.ModelChoiceField(DecisionRule.objects.all()) for name in DEFAULT_FIELDS}
ProcedureFormWithDefaults = type("ProcedureFormWithDefaults", (ProcedureForm,), _declared)


class WordingForm(forms.Form):
    """Every sentence of a statement in one language, as it reads now."""

    terms = forms.CharField(
        label=_("Terms"),
        required=False,
        max_length=10_000,
        widget=forms.Textarea(attrs={"rows": 4, "placeholder": "mern* = mjern*"}),
        help_text=_(
            "One on each line: the shipped word, an equals sign, and yours. "
            "End both in * to cover all of the word's endings."
        ),
    )

    def __init__(self, data: QueryDict | None, *, procedure: Procedure, language: str) -> None:
        super().__init__(data)
        own = selectors.wording_of(procedure).get(language, {})
        self.initial["terms"] = "\n".join(f"{old} = {new}" for old, new in own.get("terms", {}).items())
        with translation.override(language):
            self.shipped = {name: statements.default_sentence(name) for name in statements.SENTENCES}
        for name, shipped in self.shipped.items():
            widget = forms.Textarea(attrs={"rows": 1, "lang": language})
            self.fields[name] = forms.CharField(label=shipped, required=False, max_length=2000, widget=widget)
            self.initial[name] = own.get("sentences", {}).get(name, "")

    def sentence_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.shipped]

    def clean_terms(self) -> dict[str, str]:
        terms: dict[str, str] = {}
        for line in lines(self.cleaned_data["terms"]):
            old, sign, new = (part.strip() for part in line.partition("="))
            if not sign or old in terms:
                message = gettext("Check the line “%(line)s”: give each word once, then an equals sign and yours.")
                raise forms.ValidationError(message % {"line": line})
            terms[old] = new
        return terms

    def sentences(self) -> dict[str, str]:
        typed = {name: " ".join(self.cleaned_data[name].split()) for name in self.shipped}
        return {name: text for name, text in typed.items() if text and text != self.shipped[name]}
