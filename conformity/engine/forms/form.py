"""How a form turns the engine's records into JSON and back.

A record is an object of those of its fields that differ from the form's defaults, and a number is its text.
"""

import datetime
from collections.abc import Callable, Mapping
from decimal import Decimal
from enum import Enum
from functools import partial
from typing import Any

from conformity.documents import Json
from conformity.engine.judgements import Judgement
from conformity.engine.rules import Rule, parse_rule

REQUIRED = object()
#: For each field, its type and its default as that would be stored. ``[type]`` stands for a tuple of that type.
Shape = Mapping[str, tuple[type | list[type], object]]
Convert = Callable[[Any], object]
_AS_TEXT: dict[type, Convert] = {Decimal: Decimal, datetime.date: datetime.date.fromisoformat, Rule: parse_rule}


class Form:
    def __init__(self, number: int, shapes: Mapping[type, Shape]) -> None:
        self.number, self.shapes = number, shapes
        self._writers = {
            record: [(name, self._writer(kind), default) for name, (kind, default) in shape.items()]
            for record, shape in shapes.items()
        }
        self._loaders = {
            record: {name: self._loader(kind) for name, (kind, _default) in shape.items()}
            for record, shape in shapes.items()
        }
        self._defaults: dict[type, Json] = {record: {} for record in shapes}
        for record, shape in shapes.items():
            defaults = {name: default for name, (_kind, default) in shape.items() if default is not REQUIRED}
            self._defaults[record] = self.load(record, defaults)

    def with_fields(self, number: int, added: Mapping[type, Shape]) -> "Form":
        """A later form."""
        records = dict.fromkeys([*self.shapes, *added])
        return Form(number, {each: {**self.shapes.get(each, {}), **added.get(each, {})} for each in records})

    def dump(self, record: object) -> Json:
        """The fields that this form knows, whatever others the record has come to have."""
        dumped = {}
        for name, write, default in self._writers[type(record)]:
            value = getattr(record, name)
            # It is the texts that are compared, because 2.0 equals the default 2 and yet prints otherwise.
            if value is not default and (written := None if value is None else write(value)) != default:
                dumped[name] = written
        return dumped

    def load(self, record: type, dumped: Mapping[str, object]) -> Json:
        """The record's arguments. Those that came after this form are left out, and so take their defaults."""
        loaders = self._loaders[record]
        given = {name: None if value is None else loaders[name](value) for name, value in dumped.items()}
        return self._defaults[record] | given

    def _writer(self, kind: type | list[type]) -> Convert:
        if isinstance(kind, list):
            write = self._writer(kind[0])
            return lambda items: [None if each is None else write(each) for each in items] or ()
        if kind in self.shapes:
            return self.dump
        return str if kind in _AS_TEXT or issubclass(kind, str) else lambda value: value

    def _loader(self, kind: type | list[type]) -> Convert:
        if isinstance(kind, list):
            load = self._loader(kind[0])
            return lambda items: tuple(None if each is None else load(each) for each in items)
        if kind is Judgement:
            return partial(self.load, kind)  # only its outputs are here, so it is for the caller to complete
        if kind in self.shapes:
            return lambda dumped: kind(**self.load(kind, dumped))
        return _AS_TEXT.get(kind) or (kind if issubclass(kind, Enum) else lambda value: value)
