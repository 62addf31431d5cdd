"""Judgements as plain JSON, to be restored or replayed years later with nothing else at hand.

A record is a dictionary of its fields that differ from their defaults, and a number is its text. Stored
evaluations depend on the fields' names and defaults: add fields, and never rename one or change its default.
"""

import datetime
import json
import math
import types
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from decimal import Decimal
from enum import Enum
from functools import cache
from json.encoder import encode_basestring
from typing import Any, get_args, get_origin, get_type_hints

from conformity.engine.judgements import ENGINE_VERSION, Judgement, Requirement
from conformity.engine.judging import judge_on
from conformity.engine.measurements import Measurement
from conformity.engine.rules import Rule, parse_rule
from conformity.engine.uncertainty import Uncertainty, UncertaintyRange
from conformity.engine.values import Value
from conformity.language import gettext as _
from conformity.refusal import Refusal

Json = dict[str, Any]
Step = Callable[[Any], Any]

_INPUTS = ("requirement", "measurements")
_DAMAGED = (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError)
_FIELD = """
    if (value := record.{name}) is not default_{name}:
        written = "null" if value is None else write_{name}(value)
        if written != {default_text!r}:
            text = f'{{text}},"{name}":{{written}}'"""
#: One object of these serves many judgements.
_SHARED = (Requirement, Uncertainty, UncertaintyRange, Value)


def inputs_text(judgement: Judgement) -> str:
    """All that the judgement rests on, as JSON with sorted keys and no spaces."""
    requirement = _codec(Requirement)[0](judgement.requirement)
    return f'{{"basis":{requirement},"engine":"{ENGINE_VERSION}","measurements":{measurements_text(judgement)}}}'


def measurements_text(judgement: Judgement) -> str:
    return f"[{','.join(map(_codec(Measurement)[0], judgement.measurements))}]"


def outputs_text(judgement: Judgement) -> str:
    return _codec(Judgement)[0](judgement)


def dump_inputs(judgement: Judgement) -> Json:
    return json.loads(inputs_text(judgement))


def dump_outputs(judgement: Judgement) -> Json:
    return json.loads(outputs_text(judgement))


def restore(inputs: Mapping[str, Any], outputs: Mapping[str, Any]) -> Judgement:
    """The judgement as it was stored. Nothing is judged again."""
    try:
        return _codec(Judgement)[1]({**outputs, "requirement": inputs["basis"], "measurements": inputs["measurements"]})
    except _DAMAGED as error:
        raise _damaged() from error


def replay(inputs: Mapping[str, Any]) -> Judgement:
    try:
        measurements = tuple(map(_codec(Measurement)[1], inputs["measurements"]))
        return judge_on(_codec(Requirement)[1](inputs["basis"]), measurements)
    except _DAMAGED as error:
        raise _damaged() from error


def differences(inputs: Mapping[str, Any], outputs: Mapping[str, Any]) -> list[str]:
    """The outputs that a replay gives otherwise. Probabilities may differ in their last digits between machines."""
    again = dump_outputs(replay(inputs))
    return sorted(name for name in {*again, *outputs} if not _agree(name, again.get(name), outputs.get(name)))


def _agree(name: str, one: Any, other: Any) -> bool:
    if one == other:
        return True
    if name not in {"probability_of_conformity", "risk", "guard_band", "acceptance_lower", "acceptance_upper"}:
        return False
    try:
        return math.isclose(float(one), float(other), rel_tol=1e-10, abs_tol=1e-300)
    except (TypeError, ValueError):
        return False


def _damaged() -> Refusal:
    return Refusal(_("This stored evaluation is damaged or comes from a newer version. Check it against a backup."))


def _same(value: Any) -> Any:
    return value


def _plain_text(value: str | int | float) -> str:
    return encode_basestring(value) if isinstance(value, str) else json.dumps(value)


@cache
def _codec(hint: Any) -> tuple[Step, Step]:
    """How a value of that type is written as JSON, and loaded from what that JSON parses to."""
    if isinstance(hint, types.UnionType):
        own, *others = get_args(hint)
        return _codec(own) if others == [types.NoneType] else (_plain_text, _same)
    if get_origin(hint) is tuple:
        write, load = _codec(get_args(hint)[0])
        return (
            lambda items: f"[{','.join(['null' if each is None else write(each) for each in items])}]",
            lambda items: tuple([None if each is None else load(each) for each in items]),
        )
    if hint is Rule:
        return lambda rule: encode_basestring(str(rule)), parse_rule
    if is_dataclass(hint):
        write = _record_writer(hint)
        return _remembering(write) if hint in _SHARED else write, _record_loader(hint)
    if hint is datetime.date:
        return '"{}"'.format, datetime.date.fromisoformat
    if hint is Decimal:
        return '"%s"'.__mod__, Decimal
    if issubclass(hint, str):
        return encode_basestring, hint if issubclass(hint, Enum) else _same
    return _plain_text if hint is bool else repr, _same


def _record_writer(record: Any) -> Step:
    """Spelt out for each field, as dataclasses do: a loop over them took a tenth of an import."""
    scope: dict[str, Any] = {}
    hints, lines = get_type_hints(record), ["def write(record):", "    text = ''"]
    for each in sorted(fields(record), key=lambda each: each.name):
        name, write = each.name, _codec(hints[each.name])[0]
        if record is Judgement and name in _INPUTS:
            continue
        # Texts are compared, because 2.0 equals the default 2 and yet prints otherwise.
        default_text = "" if each.default is None or each.default is MISSING else write(each.default)
        scope |= {f"write_{name}": write, f"default_{name}": each.default}
        lines.append(_FIELD.format(name=name, default_text=default_text))
    exec("\n".join([*lines, "    return '{' + text[1:] + '}'"]), scope)
    return scope["write"]


def _remembering(write: Step) -> Step:
    written: dict[int, tuple[str, object]] = {}

    def remembered(record: object) -> str:
        known = written.get(id(record))
        if known is None:
            if len(written) > 8192:
                written.clear()
            # The record is kept with its text, so that its identity cannot pass to another.
            known = written[id(record)] = write(record), record
        return known[0]

    return remembered


def _record_loader(record: Any) -> Step:
    loaders = {name: _codec(hint)[1] for name, hint in get_type_hints(record).items()}

    def load(dumped: Json) -> Any:
        return record(**{name: None if value is None else loaders[name](value) for name, value in dumped.items()})

    return load
