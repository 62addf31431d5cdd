"""Judgements as JSON, to be restored or replayed years later with nothing else at hand."""

import json
import math
from collections.abc import Iterable
from functools import cached_property

from conformity.documents import Json
from conformity.engine.forms import FORMS
from conformity.engine.forms.form import Form
from conformity.engine.judgements import Judgement, Requirement
from conformity.engine.measurements import Measurement
from conformity.engine.versions import engine_version
from conformity.language import gettext as _
from conformity.refusal import Refusal

#: These come from probabilities, whose last digits may differ between machines.
_APPROXIMATE = {"probability_of_conformity", "risk", "guard_band", "acceptance_lower", "acceptance_upper"}
_DAMAGE = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
_to_text = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode


def store(judgement: Judgement) -> tuple[str, str]:
    """The texts of its inputs and its outputs, in the latest form."""
    form = FORMS[max(FORMS)]
    inputs = {"form": form.number, "engine": str(engine_version()), **_inputs(judgement, form)}
    return _to_text(inputs), _to_text(form.dump(judgement))


def _inputs(judgement: Judgement, form: Form) -> Json:
    return {"basis": form.dump(judgement.requirement), "measurements": list(map(form.dump, judgement.measurements))}


class StoredEvaluation:
    """It is compared with a judgement by the fields of its own form. One that is damaged is refused."""

    def __init__(self, inputs: str, outputs: str) -> None:
        try:
            self.inputs, self.outputs = dict(json.loads(inputs)), dict(json.loads(outputs))
            self.form, self.engine = FORMS[self.inputs.pop("form", 1)], int(self.inputs.pop("engine"))
        except _DAMAGE as error:
            raise _damaged() from error

    @cached_property
    def judgement(self) -> Judgement:
        """As it was made, in today's records. Nothing is judged again."""
        load = self.form.load
        try:
            requirement = Requirement(**load(Requirement, self.inputs["basis"]))
            measurements = tuple(Measurement(**load(Measurement, each)) for each in self.inputs["measurements"])
            outputs = load(Judgement, self.outputs)
            singles = zip(measurements, outputs.pop("singles", ()), strict=False)
            outputs["singles"] = tuple(Judgement(requirement, (one,), **own) for one, own in singles)
            return Judgement(requirement, measurements, **outputs)
        except _DAMAGE as error:
            raise _damaged() from error

    def rests_on(self, measurements: Iterable[Measurement]) -> bool:
        return list(map(self.form.dump, measurements)) == self.inputs.get("measurements")

    def differences(self, judgement: Judgement) -> list[str]:
        """Each output that the judgement gives otherwise, with both values. They read the same in every language."""
        was, now = self.outputs, self.form.dump(judgement)
        if was == now:
            return []
        names = sorted(name for name in was.keys() | now.keys() if not _agree(name, was.get(name), now.get(name)))
        return [f"{name}: {was.get(name, '–')} → {now.get(name, '–')}" for name in names]

    def says(self, judgement: Judgement) -> bool:
        """Whether it has that judgement's inputs and outputs."""
        return self.inputs == _inputs(judgement, self.form) and not self.differences(judgement)


def _agree(name: str, one: object, other: object) -> bool:
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(_agree(name, *pair) for pair in zip(one, other, strict=True))
    if isinstance(one, dict) and isinstance(other, dict):
        return all(_agree(key, one.get(key), other.get(key)) for key in one.keys() | other.keys())
    if one == other or name not in _APPROXIMATE:
        return one == other
    try:
        return math.isclose(float(str(one)), float(str(other)), rel_tol=1e-10, abs_tol=1e-300)
    except ValueError:
        return False


def _damaged() -> Refusal:
    return Refusal(_("This stored evaluation is damaged or comes from a newer version. Check it against a backup."))
