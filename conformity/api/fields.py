"""What requests and answers are made of."""

import datetime as dt
from collections.abc import Iterable
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail, ValidationError

from conformity import engine
from conformity.documents import Json

#: The most results or samples in one call.
MOST = 2000
_YEARS = range(1970, 3000)
_WORDED = "worded"
_JSON_TYPES: dict[type, type] = {serializers.BooleanField: bool, serializers.IntegerField: int}


class Input(serializers.Serializer[object]):
    """Refuses a field that it does not know, since a misspelt one would otherwise be dropped in silence."""

    is_json = True

    def run_validation(self, data: object = serializers.empty) -> Json:
        if not isinstance(data, dict):
            raise worded(_("Send an object with named fields."))
        known = ", ".join(self.fields)
        faults: Json = {
            name: worded(
                _("`%(name)s` is not known here. Use one of: %(known)s.") % {"name": name[:100], "known": known}
            ).detail
            for name in data
            if name not in self.fields
        }
        for name in data.keys() & self.fields.keys() if self.is_json else ():
            if field := _mistyped(self.fields[name], data[name]):
                faults[name] = worded(_advice(field, "invalid")).detail
        try:
            values: Json = super().run_validation(data)
        except ValidationError as error:
            details: Any = error.detail
            faults |= {name: _reworded(self.fields[name], detail) for name, detail in details.items()}
        if faults:
            raise ValidationError(faults)
        return values

    @classmethod
    def read(cls, data: object, *, partial: bool = False) -> Json:
        return cls(partial=partial).run_validation(data)


def worded(message: str) -> ValidationError:
    return ValidationError(message, _WORDED)


def _mistyped(field: object, value: object) -> object | None:
    """The framework would take 0 for false, and the number 7 for the code "7"."""
    if value is None or isinstance(field, Measured | Input):
        return None
    if isinstance(field, serializers.ListField):
        items = value if isinstance(value, list) else ()
        return next(filter(None, (_mistyped(field.child, item) for item in items)), None)
    return None if type(value) is _JSON_TYPES.get(type(field), str) else field


def _reworded(field: object, detail: Any) -> Any:
    """The framework's own messages give no remedy, and have no Serbian."""
    if isinstance(detail, dict):
        return {key: _reworded(getattr(field, "child", field), inner) for key, inner in detail.items()}
    if isinstance(detail, list):
        return [_reworded(field, inner) for inner in detail]
    return detail if detail.code == _WORDED else ErrorDetail(_advice(field, detail.code), _WORDED)


def _advice(field: Any, code: str) -> str:
    if code in {"required", "blank", "empty"}:
        return _("This is required. Give it a value.")
    if isinstance(field, serializers.ChoiceField):
        return _("Choose from: %(choices)s.") % {"choices": ", ".join(field.choices)}
    if isinstance(field, serializers.IntegerField):
        bounds = {"least": field.min_value, "most": field.max_value}
        return _("Send a whole number from %(least)s to %(most)s.") % bounds
    if isinstance(field, serializers.ListField):
        return _("Send a list of at most %(most)s items.") % {"most": field.max_length}
    if isinstance(field, serializers.BooleanField):
        return _("Send `true` or `false`.")
    if isinstance(field, serializers.DateTimeField):
        return _("Send a time such as `2026-03-04T09:30:00+01:00`.")
    if isinstance(field, serializers.DateField):
        return _("Send a date such as `2026-03-04`.")
    return _("Send text of at most %(most)s characters, with no null character.") % {"most": field.max_length}


def text(longest: int, **options: Any) -> serializers.CharField:
    """Optional text."""
    return serializers.CharField(max_length=longest, required=False, allow_blank=True, **options)


def texts(**options: Any) -> serializers.ListField:
    """An optional list of texts."""
    return serializers.ListField(child=serializers.CharField(max_length=300), max_length=500, required=False, **options)


def several(child: Input | serializers.CharField, most: int = MOST, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=child, allow_empty=False, min_length=1, max_length=most, **options)


def choice(codes: Iterable[str], **options: Any) -> serializers.ChoiceField:
    """An optional code."""
    return serializers.ChoiceField([str(code) for code in codes], required=False, **options)


def identifier(**options: Any) -> serializers.IntegerField:
    """An optional id."""
    return serializers.IntegerField(min_value=0, max_value=2**53, required=False, **options)


def reason() -> serializers.CharField:
    return serializers.CharField(max_length=4000, help_text="Why. It stays on record.")


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "number"}]})
class Measured(serializers.CharField):
    """A figure as a chemist writes it, or a JSON number, of which the exact text is kept."""

    def __init__(self, **options: Any) -> None:
        options = {"max_length": 200, "required": False, "allow_blank": True} | options
        super().__init__(**options)


class Day(serializers.DateField):
    def to_internal_value(self, value: dt.date | str) -> dt.date:
        day = super().to_internal_value(value)
        if day.year not in _YEARS:
            raise ValidationError(code="invalid")
        return day


class Moment(serializers.DateTimeField):
    """A time without an offset is the laboratory's."""

    def enforce_timezone(self, value: dt.datetime) -> dt.datetime:
        if value.year not in _YEARS:
            self.fail("overflow")
        return super().enforce_timezone(value)


class Named(serializers.CharField):
    """A record, by the code or number under which people know it."""

    def __init__(self, records: QuerySet[Model], column: str, **options: Any) -> None:
        super().__init__(max_length=200, **options)
        self.records, self.column = records, column

    def run_validation(self, data: object = serializers.empty) -> Model:
        name = super().run_validation(data)
        if record := self.records.filter(**{self.column: name}).first():
            return record
        raise worded(not_on_record(name))


def not_on_record(name: str) -> str:
    return _("“%(name)s” is not on record, or not in force. Check it against the list.") % {"name": name}


class Figure(serializers.CharField):
    """A decimal or a code in an answer: a string, or null where there is none."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, read_only=True, **options)

    def to_representation(self, value: Any) -> Any:
        return (str(value) if isinstance(value, str) else engine.plain(value)) or None


def strings(**options: Any) -> serializers.ListField:
    """A list of texts in an answer."""
    return serializers.ListField(child=serializers.CharField(), read_only=True, **options)
