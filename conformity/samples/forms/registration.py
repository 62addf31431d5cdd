from zoneinfo import ZoneInfo

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.catalog.models import Panel, Parameter
from conformity.clients.models import Client, SamplingPoint
from conformity.contracts.models import Agreement
from conformity.contracts.selectors import agreements_for
from conformity.documents import Json
from conformity.library import phrase, subject_choices
from conformity.refusal import Refusal
from conformity.samples.forms.dates import DayField, MomentField
from conformity.samples.forms.search import with_none
from conformity.samples.models import SampleRevision
from conformity.samples.services import Particulars

MOST_AT_ONCE = 500
_SHARED = (
    *("description", "label", "sampled_by", "sampled_by_laboratory", "sampling_method"),
    *("received_at", "due_on", "receipt", "receipt_note"),
)


class ConditionsField(forms.CharField):
    def __init__(self, help_text: StrOrPromise = "") -> None:
        super().__init__(label=_("Conditions"), required=False, max_length=600, help_text=help_text)
        self.widget.attrs["list"] = "conditions"

    def prepare_value(self, value: str | list[str] | None) -> str | None:
        return value if value is None or isinstance(value, str) else "; ".join(map(phrase, value))

    def clean(self, value: object) -> list[str]:
        return split_conditions(super().clean(value))


def split_conditions(text: str) -> list[str]:
    return [each.strip() for each in text.split(";") if each.strip()]


def parameter_choices() -> list[tuple[str, str]]:
    named = [
        (each.slug, f"{each.name} ({each.symbol})" if each.symbol else each.name) for each in Parameter.objects.all()
    ]
    return sorted(named, key=lambda choice: choice[1].casefold())


def _fields_of_revision(*names: str) -> Json:
    classes: Json = dict.fromkeys(("received_at", "tested_from", "tested_to"), MomentField)
    classes["due_on"] = DayField
    widgets: Json = {"receipt_note": forms.TextInput}
    return forms.fields_for_model(SampleRevision, list(names), widgets=widgets, field_classes=classes)


class ClientForm(forms.Form):
    client = forms.ModelChoiceField(Client.objects.filter(is_active=True), label=_("Client"), empty_label="—")


class OrderForm(forms.Form):
    statement_requested = forms.TypedChoiceField(
        label=_("Does the client ask for a statement of conformity?"),
        choices=[("yes", _("Yes, judge the results")), ("no", _("No, results only"))],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    reference = forms.CharField(label=_("Client's reference"), required=False, max_length=200)
    agreement = forms.ModelChoiceField(
        Agreement.objects.none(), label=_("Agreement"), required=False, empty_label=_("The one that covers the samples")
    )

    requested_at = MomentField(
        label=_("When the client asked for it"),
        required=False,
        help_text=_("If earlier than now, as for a measurement on site."),
    )

    def __init__(self, data: QueryDict | None, client: Client) -> None:
        super().__init__(data)
        self.fields["agreement"].queryset = self.agreements = agreements_for(client)  # type: ignore[attr-defined]


class ParticularsForm(forms.Form):
    """What the forms for new samples and for a revision have in common."""

    subject = forms.ChoiceField(
        label=_("Subject"),
        required=False,
        choices=lambda: with_none(subject_choices()),
        help_text=_("Only for a sample with no sampling point."),
    )
    requested = forms.MultipleChoiceField(label=_("Parameters"), required=False)
    conditions = ConditionsField(
        help_text=_("Those that pick a limit, such as bottled water. Part several with a semicolon.")
    )
    sampled_on = DayField(label=_("Date of sampling"), required=False)
    sampled_time = forms.TimeField(
        label=_("Time of sampling"), required=False, widget=forms.TimeInput({"type": "time"}, format="%H:%M")
    )
    stored_fields: tuple[str, ...] = _SHARED

    def __init__(self, data: QueryDict | None, initial: Json) -> None:
        super().__init__(data, initial=initial)
        self.fields.update(_fields_of_revision(*self.stored_fields))
        self.fields["requested"].choices = parameter_choices()  # type: ignore[attr-defined]

    def parameters(self) -> list[tuple[str, str, bool]]:
        """Each parameter's slug, its name and whether it is ticked; those that are come first."""
        ticked = self["requested"].value() or ()
        choices = [(slug, name, slug in ticked) for slug, name in self.fields["requested"].choices]  # type: ignore[attr-defined]
        return sorted(choices, key=lambda choice: not choice[2])

    def clean(self) -> Json:
        typed = self.cleaned_data
        day, time = typed.get("sampled_on"), typed.pop("sampled_time", None)
        typed["sampled_at"] = None
        if self.has_error("sampled_on"):
            return typed
        if time is not None and day is None:
            self.add_error("sampled_on", _("Give the date as well as the time."))
        elif time is not None:
            typed["sampled_on"], typed["sampled_at"] = None, forms.DateTimeField().clean(f"{day}T{time}")
        return typed


class SamplesForm(ParticularsForm):
    points = forms.ModelMultipleChoiceField(
        SamplingPoint.objects.none(), label=_("Sampling points"), required=False, widget=forms.CheckboxSelectMultiple
    )
    count = forms.IntegerField(label=_("Samples for each point"), initial=1, min_value=1, max_value=MOST_AT_ONCE)
    panels = forms.ModelMultipleChoiceField(
        Panel.objects.filter(is_active=True).prefetch_related("parameters"),
        label=_("Panels"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, data: QueryDict | None, client: Client, initial: Json) -> None:
        super().__init__(data, initial)
        self.fields["points"].queryset = points = client.points.all()  # type: ignore[attr-defined]
        if not points:
            self.fields["count"].label = _("Number of samples")
            self.fields["subject"].help_text = ""

    def particulars(self) -> list[Particulars]:
        """One for each point and count. A panel that is made for a subject goes to that subject's samples only."""
        typed = dict(self.cleaned_data)
        points, count, panels = (typed.pop(name) for name in ("points", "count", "panels"))
        if count * len(points) > MOST_AT_ONCE:
            raise Refusal(_("Register at most %(most)s samples at once.") % {"most": MOST_AT_ONCE})
        subjects = {point.subject for point in points} or {
            typed["subject"] or next((each.subject for each in panels), "")
        }
        found = []
        for point in points or [None]:
            subject = point.subject if point else next(iter(subjects))
            own = [panel for panel in panels if panel.subject == subject or panel.subject not in subjects]
            requested = [each.slug for panel in own for each in panel.parameters.all()] + typed["requested"]
            if not requested:
                raise Refusal(_("Choose a panel or parameters for every sample, so that nothing is forgotten."))
            conditions = list(dict.fromkeys([*(point.conditions if point else ()), *typed["conditions"]]))
            chosen = {"point": point, "subject": subject, "requested": requested, "conditions": conditions}
            found += [Particulars(**typed | chosen)] * count
        return found


class RevisionForm(ParticularsForm):
    point = forms.ModelChoiceField(
        SamplingPoint.objects.none(), label=_("Sampling point"), required=False, empty_label="—"
    )
    reason = forms.CharField(label=_("Reason for the change"), max_length=1000)
    seen = forms.IntegerField(widget=forms.HiddenInput)
    stored_fields = (*_SHARED, "tested_from", "tested_to")

    def __init__(self, data: QueryDict | None, revision: SampleRevision, zone: ZoneInfo) -> None:
        names = (*self.stored_fields, "subject", "point", "requested", "conditions")
        initial = {name: getattr(revision, name) for name in names} | {"seen": revision.number}
        initial["sampled_on"] = revision.sampled_on if revision.sampling_date_known else None
        initial["sampled_time"] = revision.sampled_at and revision.sampled_at.astimezone(zone).time()
        super().__init__(data, initial=initial)
        self.revision = revision
        self.fields["point"].queryset = revision.sample.order.client.points.all()  # type: ignore[attr-defined]

    def changes(self) -> Json:
        """What was typed, keeping the order of the request and the seconds that a time picker does not show."""
        typed, old = dict(self.cleaned_data), self.revision
        for name in ("sampled_at", "received_at", "tested_from", "tested_to"):
            if (stored := getattr(old, name)) and typed[name] == stored.replace(second=0, microsecond=0):
                typed[name] = stored
        places = {slug: place for place, slug in enumerate(old.requested)}
        typed["requested"] = sorted(typed["requested"], key=lambda slug: places.get(slug, len(places)))
        if typed["conditions"] == [phrase(each) for each in old.conditions]:
            typed["conditions"] = old.conditions
        if typed["point"]:
            typed["subject"] = typed["point"].subject
        return typed


class SharedDetailsForm(forms.Form):
    """What several samples can have in common. An empty field leaves each as it is."""

    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        sampling = ("description", "sampled_by", "sampling_method", "sampled_by_laboratory")
        self.fields = _fields_of_revision(*sampling, "received_at", "tested_from", "tested_to", "due_on")
        for field in self.fields.values():
            field.required, field.initial = False, None
        self.fields["reason"] = forms.CharField(label=_("Reason for the change"), max_length=1000)

    def clean(self) -> None:
        if not self.errors and set(self.changes()) == {"reason"}:
            raise forms.ValidationError(_("Fill in at least one detail to change."))

    def changes(self) -> Json:
        return {name: value for name, value in self.cleaned_data.items() if value}
