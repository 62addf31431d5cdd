import datetime as dt

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from conformity.accounts.models import Laboratory, User
from conformity.audits.browsing.filtering import records_named
from conformity.audits.irregularities import Kind
from conformity.audits.models import Disposal, Finding, FindingAnswer, Pick, RecordReview
from conformity.audits.selectors import record_at
from conformity.audits.services import MOST_PICKED
from conformity.clients.models import Client
from conformity.samples.forms.dates import DayField
from conformity.trail.actions import LABELS
from conformity.trail.records import Record

ANY = "—"
_TEXT = {"text": forms.Textarea({"rows": 4})}


class RecordField(forms.CharField):
    widget = forms.HiddenInput

    def clean(self, value: object) -> Record | None:
        address = super().clean(value)
        if address and (record := record_at(address)) is None:
            raise forms.ValidationError(_("There is no such record."))
        return record if address else None


class NumberForm(forms.Form):
    number = forms.CharField(label=_("Number of a report or sample"), max_length=200)


class PeriodForm(forms.Form):
    since = DayField(label=_("From"), required=False)
    until = DayField(label=_("Until"), required=False)

    def clean(self) -> None:
        _require_order(self, "since", "until")


class IrregularityFilter(PeriodForm):
    kind = forms.ChoiceField(label=_("Kind of exception"), required=False, choices=[("", ANY), *Kind.choices])
    client = forms.ModelChoiceField(Client.objects.all(), label=_("Client"), required=False, empty_label=ANY)

    field_order = ["kind", "client"]


def _actions() -> list[tuple[str, str]]:
    return [("", ANY), *sorted(((code, str(label)) for code, label in LABELS.items()), key=lambda each: each[1])]


class TrailFilter(PeriodForm):
    person = forms.ModelChoiceField(User.objects.all(), label=_("Person"), required=False, empty_label=ANY)
    name = forms.CharField(label=_("Record's number or code"), required=False, max_length=200)
    action = forms.ChoiceField(label=_("Step"), required=False, choices=_actions)
    record = RecordField(required=False)

    field_order = ["person", "name", "action"]

    def clean_name(self) -> list[Record]:
        name = self.cleaned_data["name"]
        found = records_named(name) if name else []
        if name and not found:
            raise forms.ValidationError(_("No record has this number or code."))
        return found


class PickForm(forms.ModelForm[Pick]):
    size = forms.IntegerField(label=_("Number of samples"), initial=5, min_value=1, max_value=MOST_PICKED)
    seed = forms.CharField(
        label=_("Seed"), required=False, max_length=60, help_text=_("Leave it empty, or let the assessor choose one.")
    )

    class Meta:
        model = Pick
        fields = ["purpose", "sampled_from", "sampled_to", "client", "size", "seed"]
        field_classes = dict.fromkeys(("sampled_from", "sampled_to"), DayField)

    def __init__(self, data: QueryDict | None) -> None:
        today = Laboratory.get().today()
        super().__init__(data, initial={"sampled_from": today - dt.timedelta(days=365), "sampled_to": today})
        self.fields["client"].empty_label = ANY  # type: ignore[attr-defined]

    def clean(self) -> None:
        _require_order(self, "sampled_from", "sampled_to")


class ReviewForm(forms.ModelForm[RecordReview]):
    record = RecordField()

    class Meta:
        model = RecordReview
        fields = ["comment"]
        widgets = {"comment": forms.TextInput}


class FindingForm(forms.ModelForm[Finding]):
    record = RecordField(required=False)

    class Meta:
        model = Finding
        fields = ["grade", "clause", "text"]
        widgets = _TEXT


class AnswerForm(forms.ModelForm[FindingAnswer]):
    class Meta:
        model = FindingAnswer
        fields = ["text"]
        widgets = _TEXT


class DisposalForm(forms.ModelForm[Disposal]):
    class Meta:
        model = Disposal
        fields = ["text"]
        widgets = _TEXT


def _require_order(form: forms.BaseForm, first: str, last: str) -> None:
    begins, ends = form.cleaned_data.get(first), form.cleaned_data.get(last)
    if begins and ends and begins > ends:
        form.add_error(last, _("The period ends before it begins."))
