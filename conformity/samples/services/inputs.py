"""From what an analyst typed, or a file held, to an unsaved result with its method's figures."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from conformity import engine
from conformity.assessment.fields import DETAILS
from conformity.catalog.models import MethodParameter, Parameter
from conformity.refusal import Refusal
from conformity.samples.judging import Judge
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Change, Origin, Result, Sample, UncertaintySource
from conformity.samples.services.lookups import Lookups
from conformity.samples.services.methods import Figures
from conformity.samples.services.particulars import check_time_of_test
from conformity.samples.services.text import checked
from conformity.trail.models import StoredFile

T = TypeVar("T")
_ORIGINS = Origin.values


@dataclass(slots=True)
class ResultInput:
    """One result to record. It has no room for a limit or a rule: those come from the agreement alone."""

    sample: Sample | str  # or its number
    parameter: str
    text: str = ""
    unit: str | None = None  # the method's, unless given; an empty one is no unit
    uncertainty: str | engine.Uncertainty | None = None  # the method's, unless given
    k: str = ""
    dof: str = ""
    value: engine.Value | None = None  # the text, where a file's reader has read it already
    prefers_comma: bool = False  # decides `1,234`, for someone whose language writes a decimal comma
    replicate: int | None = None  # the next, unless given
    conditions: Sequence[str] = ()
    details: Mapping[str, str | Decimal | None] = field(default_factory=dict)  # by their names in ``DETAILS``
    oxygen_corrected: bool = False
    measured_at: dt.datetime | None = None
    method: str | MethodParameter | None = None  # a code; else the first that the analyst is authorised for
    origin: str = Origin.OWN.value
    provider: str = ""
    comment: str = ""
    method_deviation: str = ""
    source: StoredFile | None = None
    source_row: int | None = None
    key: str = ""
    replaces: int | None = None  # the id of the revision that the analyst saw
    change: str = Change.ENTER.value
    reason: str = ""

    @classmethod
    def replacing(cls, old: Result, change: str, **changes: Any) -> "ResultInput":
        """An entry that repeats a stored result but for ``changes``. A repeated test takes the method now in force."""
        entry = cls(old.sample, old.parameter.slug, unit=old.unit, replicate=old.replicate, replaces=old.pk)
        entry.change, entry.origin, entry.provider = change, old.origin, old.provider
        entry.conditions = old.conditions.splitlines()
        if change == Change.RETEST and (changes.get("text") or changes.get("value")):
            entry.method = old.method.code if old.method else None
            return entry.changed(**changes)
        if old.method:
            entry.method = MethodParameter.objects.get(method=old.method, parameter=old.parameter)
        if change == Change.CORRECT:
            entry._repeat(old, changes)
        return entry.changed(**changes)

    def changed(self, **changes: Any) -> "ResultInput":
        """A copy. Details are given by their own names, like the other fields."""
        details = {name: changes.pop(name) for name in DETAILS if name in changes}
        return replace(self, details={**self.details, **details}, **changes)

    def _repeat(self, old: Result, changes: Mapping[str, object]) -> None:
        text = str(changes.get("text", old.text))
        self.text, self.value = old.text, old.parsed if text == old.text else None
        if has_plus_minus(text) and (text != old.text or "uncertainty" in changes):
            self.value = None
        elif old.has_own_uncertainty:
            self.uncertainty = old.uncertainty
        if old.has_own_uncertainty:
            self.k, self.dof = old.k, old.dof
        self.details = old.details
        if old.reporting_limit and self._takes_another_reporting_limit(old, changes):
            self.details = {**self.details, "reporting_limit": None}
        self.oxygen_corrected, self.measured_at = old.oxygen_corrected, old.measured_at
        self.comment, self.method_deviation = old.comment, old.method_deviation

    def _takes_another_reporting_limit(self, old: Result, changes: Mapping[str, object]) -> bool:
        """The method's follows a new unit, method or origin. One that came with the result stays, as its U does."""
        same = all(changes.get(name, getattr(old, name)) == getattr(old, name) for name in ("unit", "origin"))
        if same and "method" not in changes:
            return False
        method = self.method if isinstance(self.method, MethodParameter) else None
        return Figures(method, old.unit).reporting_limit == Decimal(old.reporting_limit)

    def read(self, parse: Callable[..., T], *texts: str, **options: object) -> T:
        try:
            return parse(*texts, **options)
        except engine.AmbiguousNumber:
            if not self.prefers_comma:
                raise
            return parse(*(text.replace(",", ".") for text in texts), **options)

    def read_details(self) -> dict[str, Decimal | None]:
        details: dict[str, Decimal | None] = {}
        for name, given in self.details.items():
            if isinstance(given, str):
                given = self.read(DETAILS[name], given.strip(), decimal=None) if given.strip() else None
            details[name] = given
        return details


def has_plus_minus(text: str) -> bool:
    return any(sign in text for sign in ("±", "+/-", "+-"))


def new_result(
    entry: ResultInput, parameter: Parameter, loaded: LoadedSample, judge: Judge | None, lookups: Lookups
) -> Result:
    """The result's own content. Its place among the sample's revisions is still to be given."""
    if entry.origin not in _ORIGINS:
        raise Refusal(_("Choose from: %(choices)s.") % {"choices": ", ".join(_ORIGINS)})
    if entry.origin == Origin.OWN:
        figures = lookups.methods.figures(parameter.slug, loaded.revision.subject, entry.method, entry.unit)
    else:
        figures = Figures(None, entry.unit)
    method, text = figures.method, checked(entry.text, 200)
    value = entry.value or entry.read(engine.parse_value, text, answers=judge.answers(parameter.slug) if judge else ())
    if value.kind is engine.ValueKind.UNREADABLE:
        raise Refusal(_("“%(text)s” could not be read as a result. Correct it.") % {"text": text[:60]})
    day = lookups.today
    if entry.measured_at:
        check_time_of_test(lookups, loaded.revision, entry.measured_at)
        day = lookups.day(entry.measured_at)
    details = entry.read_details()
    reporting_limit = details.get("reporting_limit")
    if reporting_limit is not None and reporting_limit <= 0:
        raise Refusal(_("A reporting limit must be above zero."))
    details["reporting_limit"] = reporting_limit = reporting_limit or figures.reporting_limit
    bound = reporting_limit if value.kind is engine.ValueKind.NOT_DETECTED else value.number
    uncertainty, source = _uncertainty(entry, value, figures.uncertainty_at(bound))
    return Result(
        parameter=parameter,
        text=text,
        value=value.text,
        value_kind=str(value.kind),
        magnitude=None if value.number is None else float(value.number) or 0.0,
        unit=figures.unit,
        uncertainty=uncertainty.text if uncertainty else "",
        k=_text(uncertainty.k) if uncertainty else "",
        dof=_text(uncertainty.dof) if uncertainty else "",
        uncertainty_source=source,
        counting_limit=_text(figures.counting_limit),
        conditions=_conditions(entry.conditions, judge) if entry.conditions else "",
        oxygen_corrected=bool(entry.oxygen_corrected),
        measured_at=entry.measured_at,
        method_id=method.method_id if method else None,
        accredited=method is not None and method.is_accredited_on(day),
        origin=str(entry.origin),
        provider=entry.provider and checked(entry.provider, 300),
        comment=entry.comment and checked(entry.comment),
        method_deviation=entry.method_deviation and checked(entry.method_deviation),
        analyst_id=lookups.by.id,
        entered_at=lookups.now,
        source_id=entry.source.id if entry.source else None,
        source_row=None if entry.source_row is None else int(entry.source_row),
        key=entry.key and checked(entry.key, 200),
        **{name: _text(number) for name, number in details.items()},
    )


def _conditions(typed: Sequence[str], judge: Judge | None) -> str:
    conditions = [checked(" ".join(each.split()), 300) for each in typed if each.strip()]
    return "\n".join(judge.conditions(conditions) if judge else conditions)


def _text(number: Decimal | None) -> str:
    return "" if number is None else engine.plain(number)


def _uncertainty(
    entry: ResultInput, value: engine.Value, of_method: engine.Uncertainty | None
) -> tuple[engine.Uncertainty | None, str]:
    given = entry.uncertainty
    if isinstance(given, str):
        given = entry.read(engine.parse_uncertainty, given, entry.k, entry.dof)
    if typed := value.uncertainty:
        if given is not None and (given.amount, given.form) != (typed.amount, typed.form):
            raise Refusal(_("The uncertainty is given twice, after ± and on its own. Remove one."))
        if given is None:
            given = entry.read(engine.parse_uncertainty, typed.text, entry.k, entry.dof)
    if given is None and (entry.k or entry.dof) and entry.replaces is None:
        raise Refusal(_("A coverage factor or degrees of freedom need their uncertainty. Give it too, or remove them."))
    if given is None or given == of_method:
        return of_method, UncertaintySource.METHOD.value if of_method else ""
    return given, (UncertaintySource.OVERRIDE if of_method else UncertaintySource.GIVEN).value
