import base64
import binascii
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from conformity import engine
from conformity.catalog.models import Specification
from conformity.catalog.models.parameters import lines
from conformity.catalog.rule_names import pattern_name
from conformity.clients.models import Client
from conformity.pages.admin import StepForm

LARGEST_FILE = 1_000_000


class SpecificationForm(forms.ModelForm[Specification]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = self.instance
        self.english = {name: getattr(stored, name) for name in ("title", "source", "cautions")}
        self.initial.update({name: stored.in_active_language(text) for name, text in self.english.items()})
        self.initial["forbidden_rules"] = lines(stored.forbidden_rules)
        patterns = dict.fromkeys([*engine.RULES, "prove=nonconformity", *self.initial["forbidden_rules"]])
        choices = [(pattern, pattern_name(pattern)) for pattern in patterns]
        self.fields["forbidden_rules"] = forms.MultipleChoiceField(
            label=_("Forbidden rules"), choices=choices, required=False, widget=forms.CheckboxSelectMultiple
        )
        for name in ("code", "client"):
            if stored.version > 1 and name in self.fields:
                self.fields[name].disabled = True

    def clean_forbidden_rules(self) -> str:
        return "\n".join(self.cleaned_data["forbidden_rules"])

    def clean(self) -> None:
        """A shipped text that was shown in translation, and left alone, stays readable in every language."""
        for name, text in self.english.items():
            if name in self.cleaned_data and lines(self.cleaned_data[name]) == lines(self.initial[name]):
                self.cleaned_data[name] = text


def field_of(name: str, **options: object) -> forms.Field:
    field: Any = Specification._meta.get_field(name)
    form_field: forms.Field = field.formfield(**options)
    return form_field


class ConfirmationForm(StepForm[Specification]):
    checked_against = forms.CharField(
        label=_("Checked against"),
        max_length=300,
        help_text=_("The issue of the official gazette, or the permit or standard, that you had before you."),
    )
    confirmed = forms.BooleanField(label=_("I have compared every limit with that text, and they agree."))

    def fit_to_record(self) -> None:
        cautions = ([caution] for caution in self.record.local_cautions)
        self.fields["confirmed"].help_text = format_html_join("", "<p>{}</p>", cautions)


class CopyForm(StepForm[Specification]):
    client = field_of("client")
    code = field_of("code")
    title = field_of("title")

    def fit_to_record(self) -> None:
        self.clients = Client.objects.filter(Q(is_active=True) | Q(pk=self.record.client_id))
        self.fields["client"] = field_of("client", queryset=self.clients)
        self.initial = {"client": self.request.GET.get("client", self.record.client_id)}


class PermitForm(CopyForm):
    code = field_of("code", help_text=_("Your own short mark for it. Its later versions keep it."))
    title = field_of("title", help_text=_("As reports are to name it, such as “Permit for boiler 1”."))
    legal_reference = field_of("legal_reference", required=True, help_text=_("The permit's number and date."))
    reference_conditions = field_of("reference_conditions", required=True)

    def fit_to_record(self) -> None:
        super().fit_to_record()
        client = self.fields["client"]
        client.required, client.label = True, _("Client")
        client.help_text = "" if self.clients else _("There is no client yet. Add the plant under Clients first.")
        if len(self.clients) == 1:
            self.initial["client"] = self.clients[0]


class FileForm(forms.Form):
    """The file travels inside the page until its preview is confirmed, so nothing is stored before that."""

    file = forms.FileField(label=_("Table file"), required=False, help_text=_("CSV, XLSX, XLS or ODS."))
    decimal = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[("", _("As the file shows")), ("point", "1.5"), ("comma", "1,5")],
    )
    file_name = forms.CharField(required=False, widget=forms.HiddenInput)
    content = forms.CharField(required=False, widget=forms.HiddenInput)
    encoding = forms.CharField(required=False, widget=forms.HiddenInput)
    sheet = forms.CharField(required=False, strip=False, widget=forms.HiddenInput)

    def clean(self) -> None:
        cleaned = self.cleaned_data
        if upload := cleaned.get("file"):
            if upload.size > LARGEST_FILE:
                raise forms.ValidationError(_("The file is larger than 1 MB. Save only the table of limits."))
            content = base64.b64encode(upload.read()).decode()
            kept = {"file_name": upload.name, "content": content, "encoding": "", "sheet": ""}
            cleaned |= kept
            self.data = {**dict(self.data.items()), **kept}
        try:
            cleaned["bytes"] = base64.b64decode(cleaned.get("content", ""))
        except (binascii.Error, ValueError):
            cleaned["bytes"] = b""
        if not cleaned["bytes"] and not self.errors:
            self.add_error("file", _("Choose a file."))

    def ask(self, text: str, option: str, choices: dict[str, str]) -> None:
        self.fields[option] = forms.ChoiceField(label=text, choices=list(choices.items()), widget=forms.RadioSelect)
        self._bound_fields_cache.pop(option, None)  # type: ignore[attr-defined]


class DetailsForm(forms.Form):
    code = field_of("code")
    title = field_of("title")
    subject = field_of("subject")
    legal_reference = field_of("legal_reference")
    client = field_of("client")
