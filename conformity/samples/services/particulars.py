"""What is said of a sample when it is registered or revised."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any

from django.utils.translation import gettext as _

from conformity.clients.models import SamplingPoint
from conformity.contracts.models import Order
from conformity.library import SUBJECTS, phrase
from conformity.refusal import Refusal
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Receipt, Sample, SampleRevision
from conformity.samples.services.lookups import Lookups
from conformity.samples.services.text import LONGEST_NOTE, checked

_RECEIPTS = Receipt.values
_TEXTS = {
    name: getattr(SampleRevision._meta.get_field(name), "max_length", None) or LONGEST_NOTE
    for name in ("description", "label", "receipt_note", "sampled_by", "sampling_method")
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Particulars:
    number: str = ""  # the next of the laboratory's series, unless given
    subject: str = ""  # the sampling point's, unless given
    point: SamplingPoint | None = None
    description: str = ""
    label: str = ""
    requested: Sequence[str] = ()
    conditions: Sequence[str] | None = None  # the sampling point's, unless given
    receipt: str = Receipt.FIT
    receipt_note: str = ""
    sampled_at: dt.datetime | None = None
    sampled_on: dt.date | None = None  # where the time is not known; with neither, the day of receipt stands in
    sampled_by: str = ""
    sampled_by_laboratory: bool = False
    sampling_method: str = ""
    received_at: dt.datetime | None = None  # now, unless given
    tested_from: dt.datetime | None = None
    tested_to: dt.datetime | None = None
    due_on: dt.date | None = None

    @classmethod
    def of(cls, revision: SampleRevision, **changes: Any) -> "Particulars":
        stored = {each.name: getattr(revision, each.name) for each in fields(cls) if each.name != "number"}
        if revision.sampled_at or not revision.sampling_date_known:
            stored["sampled_on"] = None
        if changes.get("sampled_on"):
            stored["sampled_at"] = None
        if changes.get("point") not in (None, revision.point):
            stored["subject"] = ""
        return replace(cls(**stored), **changes)


def new_sample(lookups: Lookups, order: Order, given: Particulars) -> LoadedSample:
    number = checked(given.number, 60)
    if not number.isprintable():
        raise Refusal(_("A sample's number must fit on one line, with no hidden characters."))
    loaded = LoadedSample(Sample(number=number, order=order), new_revision(lookups, order, given), lookups.parameters)
    check_conditions(lookups, loaded)
    return loaded


def check_conditions(lookups: Lookups, loaded: LoadedSample) -> None:
    """A misspelt condition would pick the wrong limit, so it is refused as soon as the specification is known."""
    if loaded.revision.conditions and (judge := lookups.judge_for(loaded)):
        loaded.revision.conditions = list(judge.conditions(loaded.revision.conditions))


def conditions_at(point: SamplingPoint, conditions: Sequence[str], lookups: Lookups, loaded: LoadedSample) -> list[str]:
    """For a sample that moves to this point: the point's take the place of the old point's, and its own stay."""
    judge, left = lookups.judge_for(loaded), loaded.revision.point

    def key(condition: str) -> str:
        with suppress(Refusal):
            (condition,) = judge.conditions([condition]) if judge else [condition]
        return phrase(condition).casefold()

    of_points = set(map(key, [*point.conditions, *(left.conditions if left else ())]))
    return [*point.conditions, *(each for each in conditions if each.strip() and key(each) not in of_points)]


def new_revision(lookups: Lookups, order: Order, given: Particulars) -> SampleRevision:
    point, received_at = given.point, given.received_at or lookups.now
    subject = given.subject or (point.subject if point else "")
    conditions = given.conditions if given.conditions is not None else point.conditions if point else ()
    sampled_on = lookups.day(given.sampled_at) if given.sampled_at else given.sampled_on
    if subject not in SUBJECTS:
        raise Refusal(_("Choose the subject or a sampling point, so that the right limits apply."))
    if point is not None and point.client_id != order.client_id:
        raise Refusal(_("The sampling point belongs to another client. Choose one of this client's."))
    if point is not None and point.subject != subject:
        raise Refusal(
            _("The sampling point %(point)s is for another subject. Choose another point.") % {"point": point}
        )
    if given.receipt not in _RECEIPTS:
        raise Refusal(_("Choose from: %(choices)s.") % {"choices": ", ".join(_RECEIPTS)})
    if given.receipt != Receipt.FIT and not given.receipt_note.strip():
        raise Refusal(_("Say what was wrong with the sample on receipt."))
    revision = SampleRevision(
        point=point,
        subject=subject,
        requested=list(dict.fromkeys([lookups.parameter(name).slug for name in given.requested])),
        conditions=[checked(each, 300) for each in conditions if each.strip()],
        receipt=str(given.receipt),
        sampled_on=sampled_on or lookups.day(received_at),
        sampled_at=given.sampled_at,
        sampling_date_known=sampled_on is not None,
        sampled_by_laboratory=given.sampled_by_laboratory,
        received_at=received_at,
        tested_from=given.tested_from,
        tested_to=given.tested_to,
        due_on=given.due_on,
        by_id=lookups.by.pk,
        at=lookups.now,
        **{name: checked(getattr(given, name), longest) for name, longest in _TEXTS.items()},
    )
    _check_times(lookups, revision)
    return revision


def _check_times(lookups: Lookups, revision: SampleRevision) -> None:
    """Testing may come before receipt: a stack or a noise is measured on site."""
    check_year(revision.sampled_on)
    for moment in (revision.received_at, revision.tested_to):
        _check_moment(lookups, moment)
    sampled_at, began = revision.sampled_at, revision.tested_from
    if revision.sampled_on > lookups.day(revision.received_at) or (sampled_at and sampled_at > revision.received_at):
        raise Refusal(_("The sample was taken after it was received. Check both dates."))
    check_time_of_test(lookups, revision, began)
    if began and revision.tested_to and revision.tested_to < began:
        raise Refusal(_("Testing ended before it began. Check both times."))


def check_time_of_test(lookups: Lookups, revision: SampleRevision, moment: dt.datetime | None) -> None:
    """A mistyped date would put a deviation on the order for good."""
    _check_moment(lookups, moment)
    if moment and revision.sampling_date_known and lookups.day(moment) < revision.sampled_on:
        raise Refusal(_("Testing began before the sample was taken. Check both dates."))


def check_year(day: dt.date) -> None:
    """A browser's date picker takes 26 for the year 26, in which no dated limit applies."""
    if not 1900 <= day.year < 3000:
        raise Refusal(_("Check the year, and write all four of its digits."))


def _check_moment(lookups: Lookups, moment: dt.datetime | None) -> None:
    if moment is None:
        return
    check_year(moment)
    # A clock on the wall may run a few minutes ahead of the server's.
    if moment > lookups.now + dt.timedelta(minutes=10):
        time = f"{moment.astimezone(lookups.zone):%Y-%m-%d %H:%M}"
        raise Refusal(_("%(time)s is in the future. Check the date and time.") % {"time": time})
