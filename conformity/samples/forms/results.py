from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from conformity import statements
from conformity.assessment.fields import TYPED_DETAILS
from conformity.catalog.models import MethodParameter
from conformity.documents import Json
from conformity.library import phrase
from conformity.samples.forms.dates import MomentField
from conformity.samples.forms.registration import ConditionsField, split_conditions
from conformity.samples.models import Change, Origin, Result, Sample
from conformity.samples.services import ResultInput
from conformity.samples.services.inputs import has_plus_minus

#: The fields of ``ResultInput`` that a grid has cells for.
CELLS = ("text", "unit", "uncertainty", "conditions", "measured_at", *(each.name for each in TYPED_DETAILS))


def cells_of(result: Result | None, method: MethodParameter | None) -> dict[str, str]:
    """What the cells hold before anything is typed."""
    blank = dict.fromkeys(CELLS, "")
    if result is None:
        return blank | {"unit": method.unit if method else ""}
    blank |= {"unit": result.unit, "conditions": "; ".join(map(phrase, result.conditions.splitlines()))}
    if not result.value:
        return blank
    apart = result.has_own_uncertainty and not has_plus_minus(result.text)
    return blank | {
        "text": result.text or result.value,
        "uncertainty": statements.format_number(result.uncertainty) if apart else "",
        **{each.name: statements.format_number(text) for each, text in result.typed_details},
        "measured_at": f"{timezone.localtime(result.measured_at):%Y-%m-%dT%H:%M}" if result.measured_at else "",
    }


def entry_for(sample: Sample, slug: str, replicate: int, seen: Result | None, **typed: Any) -> ResultInput:
    """A new result, or a change to the one that the analyst saw, from what they typed in their language."""
    typed["prefers_comma"] = statements.format_number("0.5") != "0.5"
    if isinstance(typed.get("conditions"), str):
        typed["conditions"] = split_conditions(typed["conditions"])
    if seen is None or not (seen.value or typed.get("change") == Change.RETRACT):
        return ResultInput(sample, slug, replicate=replicate).changed(**typed)
    if seen.measured_at and typed.get("measured_at") == seen.measured_at.replace(second=0, microsecond=0):
        del typed["measured_at"]
    return ResultInput.replacing(seen, typed.pop("change", Change.CORRECT), **typed)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=1000)
    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)


class ResultForm(ReasonForm):
    """One result with all that can be said of it."""

    text = forms.CharField(label=_("Result"), max_length=200)
    unit = forms.CharField(label=_("Unit"), required=False, max_length=60)
    uncertainty = forms.CharField(
        label=_("Expanded uncertainty"),
        required=False,
        max_length=60,
        help_text=_("Empty for the method's. Or 1.4, 15% or 0.3 log10."),
    )
    k = forms.CharField(label=_("Coverage factor"), required=False, max_length=20, help_text=_("2 unless given."))
    dof = forms.CharField(label=_("Degrees of freedom"), required=False, max_length=20)
    method = forms.ChoiceField(label=_("Method"), required=False)
    measured_at = MomentField(label=_("Time of measurement"), required=False)
    conditions = ConditionsField()
    oxygen_corrected = forms.BooleanField(label=_("Already corrected to the reference oxygen"), required=False)
    origin = forms.ChoiceField(label=_("Measured by"), choices=Origin.choices)
    provider = forms.CharField(label=_("Other laboratory and its method"), required=False, max_length=300)
    method_deviation = forms.CharField(label=_("Deviation from the method"), required=False, max_length=4000)
    comment = forms.CharField(label=_("Comment"), required=False, max_length=4000)

    def __init__(
        self, data: QueryDict | None, old: Result | None, offered: list[MethodParameter], authorised: set[str]
    ) -> None:
        offered = sorted(offered, key=lambda each: each.method.code not in authorised)
        initial: Json = {**cells_of(old, next(iter(offered), None)), "seen": old and old.pk}
        methods = {each.method.code: str(each.method) for each in offered}
        if old is not None and old.value:
            names = ("oxygen_corrected", "origin", "provider", "method_deviation", "comment")
            initial |= {name: getattr(old, name) for name in names}
            if old.has_own_uncertainty:
                initial |= {"k": statements.format_number(old.k), "dof": statements.format_number(old.dof)}
            if old.method:
                methods.pop(old.method.code, None)
                methods = {"": str(old.method)} | methods
        super().__init__(data, initial=initial)
        usual = list(self.fields)
        for each in TYPED_DETAILS:
            self.fields[each.name] = forms.CharField(label=each.title, required=False, max_length=20)
        self.order_fields([*usual[: usual.index("conditions") + 1], *(each.name for each in TYPED_DETAILS)])
        self.fields["method"].choices = list(methods.items()) or [("", "—")]  # type: ignore[attr-defined]
        reason = self.fields.pop("reason")
        if old is not None and old.value:
            self.fields["reason"] = reason

    def clean(self) -> Json:
        if not self.cleaned_data.get("method"):
            self.cleaned_data.pop("method", None)
        return self.cleaned_data
