"""Recording results: load, check, judge, write, log. Typing one is importing a set of one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.contracts.models import Order
from conformity.refusal import Refusal
from conformity.samples import actions
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Change, Result, Sample
from conformity.samples.services.inputs import ResultInput, new_result
from conformity.samples.services.lookups import Lookups
from conformity.samples.services.particulars import Particulars, new_sample
from conformity.samples.services.revisions import Places
from conformity.samples.services.saving import save_samples
from conformity.samples.services.text import checked
from conformity.samples.services.verdicts import judge_again, new_start
from conformity.trail import steps

_ACTIONS: dict[str, str] = {
    Change.CORRECT: actions.CORRECTED,
    Change.RETRACT: actions.RETRACTED,
    Change.RETEST: actions.RETESTED,
}


@dataclass(slots=True)
class Outcome:
    """What became of one entry: a new result, the one that was there already, or a refusal."""

    entry: ResultInput
    loaded: LoadedSample | None = None
    result: Result | None = None
    is_new: bool = False
    refusal: Refusal | None = None

    def refuse(self, refusal: Refusal) -> None:
        """Its own cause, if it has one already, is the one to name."""
        self.result, self.is_new, self.refusal = None, False, self.refusal or refusal


@dataclass(frozen=True)
class Intake:
    """How a set of results is taken in."""

    #: With one, the samples of other clients are refused.
    order: Order | None = None
    #: Those of these samples that do not exist yet are registered under the order, with their first result.
    register: Mapping[str, Particulars] = field(default_factory=dict)
    #: Why a sample with no agreement cannot wait.
    start_reason: str = ""
    #: A sample's results for one parameter are taken all or none, since the mean of some would be a wrong result.
    replicates_together: bool = False


def enter_results(
    entries: Sequence[ResultInput], *, by: User, intake: Intake | None = None, all_or_none: bool = False
) -> list[Outcome]:
    """Record the entries that can be taken, with an outcome for each."""
    changes, reasons = {entry.change for entry in entries}, {entry.reason for entry in entries}
    action = _ACTIONS.get(changes.pop(), actions.ENTERED) if len(changes) == 1 else actions.ENTERED
    reason = checked(reasons.pop()) if len(reasons) == 1 else ""
    with steps.step(action, by=by):
        lookups = Lookups(by)
        outcomes = preview_results(entries, lookups, intake)
        if not (all_or_none and any(each.refusal for each in outcomes)):
            changed = dict.fromkeys(each.loaded for each in outcomes if each.is_new and each.loaded)
            save_samples(changed, lookups, action, reason)
    return outcomes


def preview_results(entries: Sequence[ResultInput], lookups: Lookups, intake: Intake | None = None) -> list[Outcome]:
    """Load the samples, check the entries and judge them, writing nothing."""
    intake = intake or Intake()
    require(lookups.by, Can.ENTER_RESULTS)
    if intake.register:
        require(lookups.by, Can.REGISTER_SAMPLES)
    start_reason = checked(intake.start_reason)
    outcomes = [Outcome(entry) for entry in entries]
    by_number: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        by_number.setdefault(_number(outcome.entry), []).append(outcome)
    stored = Sample.objects.filter(number__in=[number for number in by_number if number.isprintable()])
    known = {loaded.sample.number: loaded for loaded in lookups.load(stored)}
    for number, own in by_number.items():
        try:
            loaded = _sample(number, known.get(number), lookups, intake)
            start = loaded.start
            if start is None or loaded.is_rejected:
                start = new_start(loaded, lookups, start_reason, by_first_result=True)
            if new := _check(own, loaded, lookups, intake):
                loaded.start = start
                for result in new:
                    loaded.add(result)
                judge_again(loaded, lookups)
        except Refusal as refusal:
            for outcome in own:
                outcome.refuse(refusal)
    return outcomes


def record_results(entries: Sequence[ResultInput], *, by: User, **intake: Any) -> list[Result]:
    """All of the entries or none. It takes the fields of ``Intake``."""
    outcomes = enter_results(entries, by=by, intake=Intake(**intake), all_or_none=True)
    if refused := [(each.entry, each.refusal) for each in outcomes if each.refusal]:
        raise type(refused[0][1])(*(_placed(*each) for each in refused[:20]))
    return [each.result for each in outcomes if each.result]


def correct_result(result: Result, *, by: User, reason: str, **changes: object) -> Result:
    """``changes`` are fields of ``ResultInput``. A correction that changes nothing stores nothing."""
    return record_results([ResultInput.replacing(result, Change.CORRECT, reason=reason, **changes)], by=by)[0]


def retract_result(result: Result, *, by: User, reason: str) -> Result:
    return record_results([ResultInput.replacing(result, Change.RETRACT, reason=reason)], by=by)[0]


def retest_result(result: Result, *, by: User, reason: str, **changes: object) -> Result:
    """Set the result aside for a new measurement: the one given as ``text``, or one that is still to come."""
    return record_results([ResultInput.replacing(result, Change.RETEST, reason=reason, **changes)], by=by)[0]


def _number(entry: ResultInput) -> str:
    return entry.sample.strip() if isinstance(entry.sample, str) else entry.sample.number


def _placed(entry: ResultInput, refusal: Refusal) -> str:
    names = {"number": _number(entry)[:60], "parameter": entry.parameter[:100], "cause": refusal}
    return _("Sample %(number)s, %(parameter)s: %(cause)s") % names


def _sample(number: str, known: LoadedSample | None, lookups: Lookups, intake: Intake) -> LoadedSample:
    order = intake.order
    if known is not None:
        if order is not None and known.sample.order.client_id != order.client_id:
            raise Refusal(_("A sample of another client has this number. Use another number."))
        return known
    if order is None or not number or number not in intake.register:
        raise Refusal(_("No sample has this number. Register the sample first."))
    return new_sample(lookups, lookups.current(order), replace(intake.register[number], number=number))


def _check(outcomes: list[Outcome], loaded: LoadedSample, lookups: Lookups, intake: Intake) -> list[Result]:
    """Give each of one sample's entries its outcome. The results that are new come back."""
    judge, places = lookups.judge_for(loaded), Places(loaded)
    for outcome in outcomes:
        outcome.loaded, entry = loaded, outcome.entry
        try:
            new = new_result(entry, lookups.parameter(entry.parameter), loaded, judge, lookups)
            outcome.result = places.place(new, entry)
            outcome.is_new = outcome.result is new
        except Refusal as refusal:
            outcome.refuse(refusal)
    if intake.replicates_together:
        refused = {each.entry.parameter for each in outcomes if each.refusal}
        for outcome in outcomes:
            if outcome.entry.parameter in refused:
                outcome.refuse(Refusal(with_its_replicate()))
    return [each.result for each in outcomes if each.is_new and each.result]


def with_its_replicate() -> str:
    return _("Another replicate of this result cannot be taken, and replicates are only taken together.")
