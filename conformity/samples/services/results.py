"""Recording results. Typing one is importing a set of one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.contracts.models import Order
from conformity.refusal import Refusal
from conformity.samples import actions
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Change, Result, Sample
from conformity.samples.services.bench import Bench, Plan
from conformity.samples.services.entries import ResultInput, draft_result
from conformity.samples.services.judging import Judge
from conformity.samples.services.methods import Methods
from conformity.samples.services.particulars import Particulars, new_sample
from conformity.samples.services.text import checked, stated

MOST_REPLICATES = 100_000
_ENTER, _CORRECT, _RETRACT, _RETEST = _CHANGES = Change.values
_ACTIONS = {_CORRECT: actions.CORRECTED, _RETRACT: actions.RETRACTED, _RETEST: actions.RETESTED}
_observation = attrgetter("parameter_id", "value", "unit", "conditions", "oxygen", "oxygen_corrected", "measured_at")
_remarks = attrgetter("method_id", "origin", "provider", "comment", "method_deviation", "reporting_limit")
_uncertainty = attrgetter("uncertainty", "k", "dof")


class Conflict(Refusal):
    """Something else is on record in this place."""

    current: Result | None = None


@dataclass(slots=True)
class Outcome:
    """What became of one entry: a new result, the one that was there already, or a refusal."""

    entry: ResultInput
    loaded: LoadedSample | None = None
    result: Result | None = None
    is_new: bool = False
    refusal: Refusal | None = None


def plan_results(
    entries: Sequence[ResultInput],
    *,
    by: User,
    order: Order | None = None,
    register: Mapping[str, Particulars] | None = None,
    start_reason: str = "",
    partial: bool = True,
) -> Plan[list[Outcome]]:
    """Check and judge the entries, with an outcome for each. Nothing is written until the plan is committed.

    Samples named in ``register`` that do not exist yet are registered under ``order``, with their first result.
    With an order, the samples of other clients are refused.
    """

    def draft(bench: Bench) -> list[Outcome]:
        require(by, Can.ENTER_RESULTS)
        if register:
            require(by, Can.REGISTER_SAMPLES)
        outcomes = _Recorder(bench, order, register or {}, checked(start_reason)).record(entries)
        if not partial and (refused := [(each.entry, each.refusal) for each in outcomes if each.refusal]):
            raise type(refused[0][1])(*(_placed(*each) for each in refused[:20]))
        return outcomes

    changes, reasons = {entry.change for entry in entries}, {entry.reason for entry in entries}
    action = _ACTIONS.get(changes.pop(), actions.ENTERED) if len(changes) == 1 else actions.ENTERED
    return Plan(action, draft, by=by, reason=checked(reasons.pop()) if len(reasons) == 1 else "")


def record_results(entries: Sequence[ResultInput], *, by: User, **options: Any) -> list[Result]:
    """All of the entries or none. It takes the options of ``plan_results``."""
    return [each.result for each in plan_results(entries, by=by, partial=False, **options).commit() if each.result]


def correct_result(result: Result, *, by: User, reason: str, **changes: Any) -> Result:
    """``changes`` are fields of ``ResultInput``. A correction that changes nothing stores nothing."""
    return record_results([ResultInput.replacing(result, _CORRECT, reason=reason, **changes)], by=by)[0]


def retract_result(result: Result, *, by: User, reason: str) -> Result:
    return record_results([ResultInput.replacing(result, _RETRACT, reason=reason)], by=by)[0]


def retest_result(result: Result, *, by: User, reason: str, **changes: Any) -> Result:
    """Set the result aside for a new measurement: the one given as ``text``, or one that is still to come."""
    return record_results([ResultInput.replacing(result, _RETEST, reason=reason, **changes)], by=by)[0]


def _number(entry: ResultInput) -> str:
    return entry.sample.strip() if isinstance(entry.sample, str) else entry.sample.number


def _placed(entry: ResultInput, refusal: Refusal) -> str:
    names = {"number": _number(entry)[:60], "parameter": entry.parameter[:100], "cause": refusal}
    return _("Sample %(number)s, %(parameter)s: %(cause)s") % names


class _Places:
    """The keys and replicate numbers that a sample's results have taken."""

    def __init__(self, loaded: LoadedSample) -> None:
        self.loaded = loaded
        self.keys = {result.key: result for result in loaded.revisions if result.key}
        self.highest = dict(sorted(loaded.latest))
        self.awaited = [result for result in loaded.latest.values() if result.is_awaited]

    def next_for(self, new: Result) -> int:
        """A repeated test's place is kept for its own conditions: the day's result does not answer for the night's."""
        parameter_id = new.parameter_id
        for result in self.awaited:
            is_open = self.loaded.latest.get((parameter_id, result.replicate)) is result
            if is_open and set(result.conditions.splitlines()) == set(new.conditions.splitlines()):
                return result.replicate
        return self.highest.get(parameter_id, 0) + 1

    def take(self, result: Result) -> None:
        self.loaded.add(result)
        self.highest[result.parameter_id] = max(result.replicate, self.highest.get(result.parameter_id, 0))
        if result.key:
            self.keys[result.key] = result


class _Recorder:
    def __init__(self, bench: Bench, order: Order | None, register: Mapping[str, Particulars], reason: str) -> None:
        self.bench, self.register, self.start_reason = bench, register, reason
        self.order = Order.objects.get(pk=order.pk) if order and order.pk else order
        self.methods = Methods(bench.by)

    def record(self, entries: Sequence[ResultInput]) -> list[Outcome]:
        outcomes = [Outcome(entry) for entry in entries]
        by_number: dict[str, list[Outcome]] = {}
        for outcome in outcomes:
            by_number.setdefault(_number(outcome.entry), []).append(outcome)
        stored = Sample.objects.filter(number__in=[number for number in by_number if number.isprintable()])
        known = {loaded.sample.number: loaded for loaded in self.bench.open(stored)}
        for number, own in by_number.items():
            try:
                self._record_sample(self._sample(number, known.get(number)), own)
            except Refusal as refusal:
                for outcome in own:
                    outcome.result, outcome.is_new, outcome.refusal = None, False, outcome.refusal or refusal
        return outcomes

    def _sample(self, number: str, known: LoadedSample | None) -> LoadedSample:
        if known is not None:
            if self.order is not None and known.sample.order.client_id != self.order.client_id:
                raise Refusal(_("A sample of another client has this number. Use another number."))
            return known
        if self.order is None or not number or number not in self.register:
            raise Refusal(_("No sample has this number. Register the sample first."))
        return new_sample(self.bench, self.order, replace(self.register[number], number=number))

    def _record_sample(self, loaded: LoadedSample, outcomes: list[Outcome]) -> None:
        start = loaded.start
        if start is None or loaded.is_rejected:
            start = self.bench.starting(loaded, self.start_reason, by_first_result=True)
        judge, places = self.bench.judge_for(loaded), _Places(loaded)
        for outcome in outcomes:
            outcome.loaded = loaded
            try:
                outcome.result, outcome.is_new = self._record_entry(outcome.entry, judge, places)
            except Refusal as refusal:
                outcome.refusal = refusal
        if any(outcome.is_new for outcome in outcomes):
            loaded.start = start
            self.bench.settle(loaded)

    def _record_entry(self, entry: ResultInput, judge: Judge | None, places: _Places) -> tuple[Result, bool]:
        loaded, parameter = places.loaded, self.bench.parameter(entry.parameter)
        result = draft_result(entry, parameter, loaded, judge, self.bench, self.methods)
        if twin := places.keys.get(result.key):
            if not _same_observation(twin, result):
                raise Conflict(
                    _("It was recorded before as %(value)s. To change it, correct that result and give the reason.")
                    % {"value": f"{twin.value} {twin.unit}".strip()}
                )
            return twin, False
        result.replicate = places.next_for(result) if entry.replicate is None else int(entry.replicate)
        if not 1 <= result.replicate <= MOST_REPLICATES:
            raise Refusal(_("Number the replicates from 1 to %(most)s.") % {"most": MOST_REPLICATES})
        old, needs_value = loaded.latest.get((parameter.id, result.replicate)), entry.change in (_ENTER, _CORRECT)
        if needs_value and not result.value:
            raise Refusal(_("There is no result here. Type one, or retract the result that is to be taken away."))
        if needs_value and old and _same_observation(old, result) and _remarks(old) == _remarks(result):
            return old, False
        _succeed(old, result, entry)
        places.take(result)
        return result, True


def _same_observation(old: Result, new: Result) -> bool:
    """The method's uncertainty may have changed between two deliveries of the same result."""
    own = old.has_own_uncertainty or new.has_own_uncertainty
    return _observation(old) == _observation(new) and (not own or _uncertainty(old) == _uncertainty(new))


def _succeed(old: Result | None, new: Result, entry: ResultInput) -> None:
    """Make ``new`` the next revision, provided that the analyst has seen the latest."""
    if entry.change not in _CHANGES:
        raise Refusal(_("Choose from: %(choices)s.") % {"choices": ", ".join(_CHANGES)})
    if old is None and entry.replaces is None and entry.change == _ENTER:
        return
    if old is not None and old.pk is None:
        raise Refusal(_("This replicate is given twice. Give each measurement its own number."))
    fills_gap = old is not None and not old.value and entry.change == _ENTER
    if old is not None and entry.replaces != old.pk and not fills_gap:
        conflict = Conflict(
            _("%(name)s has meanwhile recorded: %(value)s. To replace that, give the reason and save again.")
            % {"name": old.analyst, "value": f"{old.text} {old.unit}" if old.value else old.get_change_display()}
        )
        conflict.current = old
        raise conflict
    if old is None or not (old.value or fills_gap or (old.is_awaited and entry.change == _RETRACT)):
        raise Refusal(_("There is no such result to change. Enter it as a new one."))
    if entry.change == _RETRACT and new.value:
        raise Refusal(_("A retraction takes no value. To give a new one, correct the result."))
    new.revision, new.replaces_id = old.revision + 1, old.pk
    if not fills_gap:
        new.change, new.reason = _CORRECT if entry.change == _ENTER else str(entry.change), stated(entry.reason)
    if new.change == _CORRECT and (new.method_id, new.measured_at) == (old.method_id, old.measured_at):
        new.accredited = old.accredited
