"""Judgements as plain JSON, to be restored or replayed years later with nothing else at hand.

A record is a dictionary of its fields that differ from their defaults, and a number is its text. Stored
evaluations depend on the fields' names and defaults: add fields, and never rename one or change its default.
"""

import datetime
import math
import types
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from decimal import Decimal
from enum import Enum
from functools import cache
from typing import Any, get_args, get_origin, get_type_hints

from conformity.engine.judgements import ENGINE_VERSION, Basis, Judgement
from conformity.engine.judging import judge_on
from conformity.engine.measurements import Measurement
from conformity.engine.rules import Rule, parse_rule
from conformity.language import gettext as _
from conformity.refusal import Refusal

Json = dict[str, Any]
Step = Callable[[Any], Any]

_INPUTS = ("basis", "measurements")
_DAMAGED = (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError)
_dumped_bases: dict[int, tuple[Basis, Json]] = {}


def dump_inputs(judgement: Judgement) -> Json:
    """All that the judgement rests on. The ``basis`` part is shared between calls: do not change it."""
    basis = judgement.basis
    known = _dumped_bases.get(id(basis))
    if known is None:
        if len(_dumped_bases) > 4096:
            _dumped_bases.clear()
        # The basis is kept with its dump, so that its identity cannot pass to another.
        known = _dumped_bases[id(basis)] = basis, _codec(Basis)[0](basis)
    dump = _codec(Measurement)[0]
    return {
        "engine": ENGINE_VERSION,
        "basis": known[1],
        "measurements": [dump(each) for each in judgement.measurements],
    }


def dump_outputs(judgement: Judgement) -> Json:
    return _codec(Judgement)[0](judgement)


def restore(inputs: Mapping[str, Any], outputs: Mapping[str, Any]) -> Judgement:
    """The judgement as it was stored. Nothing is judged again."""
    try:
        return _codec(Judgement)[1]({**outputs, **{name: inputs[name] for name in _INPUTS}})
    except _DAMAGED as error:
        raise _damaged() from error


def replay(inputs: Mapping[str, Any]) -> Judgement:
    try:
        measurements = tuple(map(_codec(Measurement)[1], inputs["measurements"]))
        return judge_on(_codec(Basis)[1](inputs["basis"]), measurements)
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


@cache
def _codec(hint: Any) -> tuple[Step, Step]:
    """How a value of that type is dumped and loaded."""
    if isinstance(hint, types.UnionType):
        return _codec(get_args(hint)[0])
    if get_origin(hint) is tuple:
        dump, load = _codec(get_args(hint)[0])
        return (
            lambda items: [None if each is None else dump(each) for each in items],
            lambda items: tuple([None if each is None else load(each) for each in items]),
        )
    if hint is Rule:
        return str, parse_rule
    if is_dataclass(hint):
        return _record_codec(hint)
    if hint is datetime.date:
        return datetime.date.isoformat, datetime.date.fromisoformat
    return (str, hint) if hint is Decimal or issubclass(hint, Enum) else (_same, _same)


def _record_codec(record: Any) -> tuple[Step, Step]:
    hints = get_type_hints(record)
    loaders = {each.name: _codec(hints[each.name])[1] for each in fields(record)}
    dumpers = [
        (each.name, each.default, _codec(hints[each.name])[0])
        for each in fields(record)
        if record is not Judgement or each.name not in _INPUTS
    ]

    def dump(instance: Any) -> Json:
        dumped = {}
        for name, default, step in dumpers:
            value = getattr(instance, name)
            # 2.0 equals the default 2, but prints otherwise.
            if value is not default and (value != default or (type(value) is Decimal and str(value) != str(default))):
                dumped[name] = None if value is None else step(value)
        return dumped

    def load(dumped: Json) -> Any:
        return record(**{name: None if value is None else loaders[name](value) for name, value in dumped.items()})

    return dump, load
