from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import tables
from conformity.assessment import FIELDS, shipped_profiles
from conformity.assessment.grid import named_headers
from conformity.catalog.models import Parameter
from conformity.documents import Json
from conformity.imports import selectors
from conformity.imports.models import Import, SavedProfile
from conformity.imports.profiles import NO_PROFILE, NOT_USED
from conformity.imports.source import TERMS_OF_ITS_OWN, subjects_of
from conformity.library import phrase
from conformity.refusal import Refusal
from conformity.samples.forms.dates import DayField

#: A form may hold a thousand fields. Further columns can be named in a profile.
MOST_COLUMNS = 400
_AUTOMATIC = ("", _("as the file shows"))
_ENCODINGS = ("utf-8", "utf-16", "windows-1250", "windows-1251", "windows-1252")
_OPTIONS = ("layout", "decimal", "date_order", "uncertainty_is", "nd", "u_column", "encoding", "sheet")


class TableField(forms.FileField):
    """Gives the file's name and bytes."""

    def widget_attrs(self, widget: forms.Widget) -> Json:
        return {"accept": ".csv,.tsv,.txt,.xlsx,.xls,.ods", "data-max-bytes": tables.limits.MAX_BYTES}

    def clean(self, data: object, initial: object = None) -> tuple[str, bytes] | None:
        if (file := super().clean(data, initial)) is None:
            return None
        try:
            tables.limits.check_size(file.size)
        except Refusal as refusal:
            raise forms.ValidationError(list(refusal.reasons_on_a_page)) from None
        return file.name, file.read()


def _profile_choices() -> list[tuple[str, StrOrPromise]]:
    names = [(name, name) for name in (*SavedProfile.objects.values_list("name", flat=True), *shipped_profiles())]
    return [("", _("recognise it by the headers")), *names, (NO_PROFILE, _("use no profile"))]


class UploadForm(forms.Form):
    file = TableField(label=_("File of results"), help_text=_("CSV, TSV, XLSX, XLS or ODS, up to 100 MB."))
    agreement: forms.Field = forms.ModelChoiceField(
        None, label=_("Agreement"), help_text=_("It names the client, the limits and the decision rule.")
    )
    profile = forms.ChoiceField(label=_("Profile"), required=False, choices=_profile_choices)
    sample_file = TableField(
        label=_("File of samples"),
        required=False,
        help_text=_("Only for formats that come as two files, such as ESdat."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["agreement"]
        field.queryset = self.agreements = selectors.agreements_in_force()
        field.label_from_instance = lambda agreement: f"{agreement.client} · {agreement.code}"
        if len(self.agreements) == 1:
            field.initial = self.agreements[0]


def _choice(label: StrOrPromise, *choices: tuple[str, StrOrPromise]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[_AUTOMATIC, *choices])


class ReadingForm(forms.Form):
    """Everything that can be said about a file, starting from how its preview read it."""

    subject = forms.ChoiceField(label=_("Subject"), required=False)
    conditions = forms.MultipleChoiceField(
        label=_("Conditions that hold for the new samples"), required=False, widget=forms.CheckboxSelectMultiple
    )
    sampled_on = DayField(label=_("Date of sampling, if the file has none"), required=False)
    sample_number = forms.CharField(label=_("Sample number, if the file has none"), required=False, max_length=60)
    unit = forms.CharField(label=_("Unit, if the file has none"), required=False, max_length=60)
    profile = forms.ChoiceField(label=_("Profile"), required=False, choices=_profile_choices)
    layout = _choice(
        _("Layout"),
        ("long", _("one result in each row")),
        ("wide", _("a column for each parameter")),
        ("crosstab", _("a column for each sample")),
    )
    decimal = _choice(_("Decimal mark"), ("point", "1.5"), ("comma", "1,5"))
    date_order = _choice(_("Order in dates"), ("day-first", _("day first")), ("month-first", _("month first")))
    uncertainty_is = _choice(
        _("Uncertainties are"), ("expanded", _("expanded uncertainties")), ("standard", _("standard uncertainties"))
    )
    nd = _choice(_("N/D means"), ("not-detected", _("not detected")), ("no-result", _("no data")))
    u_column = _choice(
        _("A column headed U holds"), ("uncertainty", _("uncertainties")), ("uranium", _("results for uranium"))
    )
    encoding = _choice(_("Encoding"), *((name, name) for name in _ENCODINGS))
    sheet = forms.CharField(label=_("Sheet"), required=False, max_length=100)
    ignores_unknown_names = forms.BooleanField(
        label=_("Ignore every name that is left without an answer"), required=False
    )

    def __init__(self, upload: Import, found: Json, data: QueryDict | None = None) -> None:
        self._own, self._found = upload.options, found
        self._settings = found.get("settings", upload.options)
        self._details = ["subject", "conditions", "sampled_on", "sample_number", "profile", "ignores_unknown_names"]
        initial = {name: getattr(upload, name) for name in self._details}
        initial |= {name: self._settings.get(name, "") for name in _OPTIONS}
        super().__init__(data, initial=initial | {"unit": self._settings.get("constants", {}).get("unit", "")})
        subjects, conditions = subjects_of(upload.agreement), found.get("conditions", [])
        self._offer("subject", [("", ""), *subjects.items()] if len(subjects) > 1 else [])
        self._offer("conditions", [(each, phrase(each)) for each in conditions])
        self._plain = list(self.fields)
        self._headers = {f"column-{at}": each for at, each in enumerate(found.get("headers", [])[:MOST_COLUMNS])}
        self._add_columns()
        names = dict.fromkeys([*found.get("unknown_parameters", {}), *self._own.get("names", {})])
        self._names = {f"name-{at}": name for at, name in enumerate(names)}
        self._add_names()

    def general(self) -> list[forms.BoundField]:
        return [self[name] for name in self._plain if name not in ("conditions", "ignores_unknown_names")]

    def columns(self) -> list[tuple[forms.BoundField, str]]:
        """Each column's choice, and what the preview took it for."""
        taken = dict.fromkeys(self._found.get("ignored", []), gettext("ignored: the agreement says this"))
        for header, field, parameter in self._found.get("mapping", []):
            taken[header] = ": ".join(filter(None, [gettext(FIELDS.get(field, field)), parameter]))
        return [(self[key], taken.get(header, "")) for key, header in self._headers.items()]

    def names(self) -> list[forms.BoundField]:
        return [self[key] for key in self._names]

    def details(self) -> Json:
        """The fields of the import as they should now be."""
        data, changed = self.cleaned_data, self.changed_data
        options = self._own | {name: data[name] for name in _OPTIONS if name in changed} | self._column_options()
        options["names"] = {name: data[key] for key, name in self._names.items() if data[key]}
        if "unit" in changed:
            options["constants"] = {"unit": data["unit"]} if data["unit"] else {}
        details = {name: data[name] for name in self._details if name in data}
        if "subject" in changed:
            details["conditions"] = []
        return details | {"options": {name: value for name, value in options.items() if value}}

    def _offer(self, name: str, choices: list[tuple[str, str]]) -> None:
        if choices:
            self.fields[name].choices = choices  # type: ignore[attr-defined]
        else:
            del self.fields[name]

    def _add_columns(self) -> None:
        fields = [(name, gettext(label)) for name, label in FIELDS.items() if name not in TERMS_OF_ITS_OWN]
        said = dict.fromkeys(self._settings.get("ignore", []), NOT_USED)
        for name, headers in self._settings.get("columns", {}).items():
            said |= dict.fromkeys(named_headers(headers), "" if name in TERMS_OF_ITS_OWN else name)
        for key, header in self._headers.items():
            self.fields[key] = _choice(header, (NOT_USED, _("do not use it")), *fields)
            self.initial[key] = said.get(header, "")

    def _add_names(self) -> None:
        known = sorted(
            ((each.slug, str(each)) for each in Parameter.objects.all()), key=lambda pair: pair[1].casefold()
        )
        for key, name in self._names.items():
            self.fields[key] = forms.ChoiceField(
                label=name, required=False, choices=[("", "—"), (NOT_USED, _("ignore it")), *known]
            )
            self.initial[key] = self._own.get("names", {}).get(name, "")

    def _column_options(self) -> Json:
        """The choices of columns as reading options. A field with no column left gets "", which overrides a profile."""
        chosen = {header: self.cleaned_data[key] for key, header in self._headers.items()}
        changed = [key for key in self._headers if key in self.changed_data]
        if not changed:
            return {}
        touched = {value for key in changed for value in (self.initial[key], self.cleaned_data[key])}
        columns = {
            field: [header for header, value in chosen.items() if value == field] or ""
            for field in sorted(touched - {"", NOT_USED})
        }
        return {
            "columns": self._own.get("columns", {}) | columns,
            "ignore": [header for header, value in chosen.items() if value == NOT_USED],
        }


class ProfileForm(forms.Form):
    name = forms.CharField(
        label=_("Name of the profile"),
        max_length=100,
        help_text=_("The next file with these headers will be read in the same way."),
    )
