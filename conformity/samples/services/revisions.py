"""Where a new result goes among a sample's replicates and revisions."""

from operator import attrgetter

from django.utils.translation import gettext as _

from conformity.assessment.fields import DETAILS
from conformity.refusal import Refusal
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Change, Result
from conformity.samples.services.inputs import ResultInput
from conformity.samples.services.text import stated

MOST_REPLICATES = 100_000
_CHANGES = Change.values
# The reporting limit may be the method's, and so change between two deliveries of the same result.
_observation = attrgetter(
    *("parameter_id", "value", "unit", "conditions", "oxygen_corrected", "measured_at"),
    *(name for name in DETAILS if name != "reporting_limit"),
)
_remarks = attrgetter("method_id", "origin", "provider", "comment", "method_deviation", "reporting_limit")
_uncertainty = attrgetter("uncertainty", "k", "dof")


class Conflict(Refusal):
    """Something else is on record in this place."""

    current: Result | None = None


class Places:
    """The keys and replicate numbers that a sample's results have taken, and those that new ones are taking."""

    def __init__(self, loaded: LoadedSample) -> None:
        self._latest = dict(loaded.latest)
        self._keys = {result.key: result for result in loaded.revisions if result.key}
        self._highest = dict(sorted(loaded.latest))
        self._awaited = [result for result in loaded.latest.values() if result.is_awaited]

    def place(self, new: Result, entry: ResultInput) -> Result:
        """``new`` with its replicate and revision, or else the result on record that says the same."""
        if twin := self._keys.get(new.key):
            if not _same_observation(twin, new):
                raise Conflict(
                    _("It was recorded before as %(value)s. To change it, correct that result and give the reason.")
                    % {"value": f"{twin.value} {twin.unit}".strip()}
                )
            return twin
        new.replicate = self._next_replicate(new) if entry.replicate is None else int(entry.replicate)
        if not 1 <= new.replicate <= MOST_REPLICATES:
            raise Refusal(_("Number the replicates from 1 to %(most)s.") % {"most": MOST_REPLICATES})
        old = self._latest.get((new.parameter_id, new.replicate))
        if entry.change in (Change.ENTER, Change.CORRECT):
            if not new.value:
                raise Refusal(_("There is no result here. Type one, or retract the result that is to be taken away."))
            if old and _same_observation(old, new) and _remarks(old) == _remarks(new):
                return old
        _succeed(old, new, entry)
        self._latest[new.parameter_id, new.replicate] = new
        self._highest[new.parameter_id] = max(new.replicate, self._highest.get(new.parameter_id, 0))
        if new.key:
            self._keys[new.key] = new
        return new

    def _next_replicate(self, new: Result) -> int:
        """A repeated test's place is kept for its own conditions: the day's result does not answer for the night's."""
        for result in self._awaited:
            is_open = self._latest.get((new.parameter_id, result.replicate)) is result
            if is_open and set(result.conditions.splitlines()) == set(new.conditions.splitlines()):
                return result.replicate
        return self._highest.get(new.parameter_id, 0) + 1


def _same_observation(old: Result, new: Result) -> bool:
    """The method's uncertainty may have changed between two deliveries of the same result."""
    own = old.has_own_uncertainty or new.has_own_uncertainty
    return _observation(old) == _observation(new) and (not own or _uncertainty(old) == _uncertainty(new))


def _succeed(old: Result | None, new: Result, entry: ResultInput) -> None:
    """Make ``new`` the next revision, provided that the analyst has seen the latest."""
    if entry.change not in _CHANGES:
        raise Refusal(_("Choose from: %(choices)s.") % {"choices": ", ".join(_CHANGES)})
    if old is None and entry.replaces is None and entry.change == Change.ENTER:
        return
    if old is not None and old.pk is None:
        raise Refusal(_("This replicate is given twice. Give each measurement its own number."))
    fills_gap = old is not None and not old.value and entry.change == Change.ENTER
    if old is not None and entry.replaces != old.pk and not fills_gap:
        conflict = Conflict(
            _("%(name)s has meanwhile recorded: %(value)s. To replace that, give the reason and save again.")
            % {"name": old.analyst, "value": f"{old.text} {old.unit}" if old.value else old.get_change_display()}
        )
        conflict.current = old
        raise conflict
    if old is None or not (old.value or fills_gap or (old.is_awaited and entry.change == Change.RETRACT)):
        raise Refusal(_("There is no such result to change. Enter it as a new one."))
    if entry.change == Change.RETRACT and new.value:
        raise Refusal(_("A retraction takes no value. To give a new one, correct the result."))
    new.revision, new.replaces_id = old.revision + 1, old.pk
    if not fills_gap:
        new.change, new.reason = (
            str(Change.CORRECT if entry.change == Change.ENTER else entry.change),
            stated(entry.reason),
        )
    if new.change == Change.CORRECT and (new.method_id, new.measured_at) == (old.method_id, old.measured_at):
        new.accredited = old.accredited
