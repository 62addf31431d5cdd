"""What the names in a file stand for in the laboratory's records."""

import datetime as dt
from collections.abc import Iterable, Sequence
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from typing import TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from conformity import engine
from conformity.accounts.models import Laboratory
from conformity.assessment import Record
from conformity.catalog.selectors import methods_for
from conformity.clients.models import SamplingPoint
from conformity.imports.source import Source
from conformity.library import listed_conditions, phrase
from conformity.refusal import Refusal
from conformity.samples.models import Sample, SampleRevision
from conformity.samples.services import Particulars

T = TypeVar("T")
_SEVERAL_DATES = gettext_noop("The sample has several dates: %(values)s.")
_SEVERAL_POINTS = gettext_noop("The sample has several sampling points: %(values)s.")


class NameLookup:
    def __init__(self, source: Source) -> None:
        self._source, self._agreement = source, source.upload.agreement
        self._zone = Laboratory.get().zone
        self._methods = methods_for(subject=source.subject)
        points = [each for each in self._agreement.client.points.all() if each.subject == source.subject]
        self._points = {engine.name_key(point.name): point for point in points}
        self.slug, self.method, self.conditions = cache(self._slug), cache(self._method), cache(self._conditions)
        self._references = {each.reference_oxygen for terms in source.terms_by_point.values() for each in terms.limits}
        self._with_unit = {
            self.slug(each.measurement.parameter) for each in source.contents.records if each.measurement.unit
        }

    def unit(self, slug: str, given: str) -> str | None:
        """None stands for the method's. A gap among a parameter's units stays a gap: the others may be in any unit."""
        return given if slug in self._with_unit else None

    def is_other_reference(self, oxygen: Decimal | None) -> bool:
        """Whether any of the agreement's limits holds at another oxygen content."""
        return oxygen is not None and bool(self._references - {None, oxygen})

    def particulars(self, records: Sequence[Record], slugs: Iterable[str]) -> Particulars:
        """What the rows say of their sample. Every parameter that they name is requested, with a result or not."""
        source = self._source
        day = _only({each.measurement.date for each in records}, _SEVERAL_DATES)
        name = _only({each.sampling_point for each in records}, _SEVERAL_POINTS)
        point = self._point(name) if name else None
        times = {each.time for each in records if each.time is not None}
        moment = None
        if day and len(times) == 1:
            time = times.pop()
            moment = dt.datetime.combine(day, time, time.tzinfo or self._zone)
        slugs = list(slugs)
        left_out = source.terms_by_point.get(point.pk if point else None, source.terms).left_out(slugs)
        return Particulars(
            subject=source.subject,
            point=point,
            label=name if name and not point else "",
            requested=[slug for slug in slugs if slug not in left_out],
            conditions=list(dict.fromkeys([*(point.conditions if point else ()), *source.conditions])),
            sampled_at=moment,
            sampled_on=day or source.upload.sampled_on,
        )

    def check_is_same(self, sample: Sample, given: Particulars) -> None:
        """A number that is used again for another sample must not mix their results."""
        order, known = sample.order, sample.revision
        day = given.sampled_at.astimezone(self._zone).date() if given.sampled_at else given.sampled_on
        if order.client_id != self._agreement.client_id:
            cause = _("A sample of another client has this number.")
        elif order.agreement and order.agreement.code != self._agreement.code:
            cause = _("The sample with this number is under agreement %(code)s.") % {"code": order.agreement.code}
        elif day and known.sampling_date_known and day != known.sampled_on:
            cause = _("The sample with this number was taken on %(day)s.") % {"day": known.sampled_on.isoformat()}
        elif known.subject != given.subject or (given.point and known.point_id not in (None, given.point.pk)):
            cause = _("The sample with this number has another subject or sampling point.")
        elif lacking := self._lacking(known, given, day):
            cause = _("The sample was registered without this, which may change its limits: %(details)s.")
            raise Refusal(cause % {"details": "; ".join(lacking)}, _("Add it to the sample's details first."))
        else:
            return
        raise Refusal(cause, _("If this is a different sample, give it a number of its own."))

    def _lacking(self, known: SampleRevision, given: Particulars, day: dt.date | None) -> list[str]:
        """What only the import says of a registered sample. Its results would be judged without it."""
        source, point = self._source, given.point if known.point_id is None else None
        conditions = self.conditions((*source.conditions, *(point.conditions if point else ())))
        lacking = [phrase(each) for each in sorted(conditions - self.conditions(tuple(known.conditions)))]
        if point and point.pk in source.terms_by_point:
            lacking.append(point.name)
        if day and day != known.sampled_on:
            limits = source.terms_by_point.get(known.point_id, source.terms).limits
            if any(each.valid_on(day) != each.valid_on(known.sampled_on) for each in limits):
                lacking.append(day.isoformat())
        return lacking

    def _slug(self, name: str) -> str | None:
        terms = self._source.terms
        slug = engine.identify(name, terms.specification, terms.catalog)
        return slug if slug and terms.catalog.get(slug) else None

    def _method(self, slug: str, named: str) -> str | None:
        """The code of the method that the file names by its code or its standard."""
        for each in self._methods.get(slug, []) if named else ():
            if engine.name_key(named) in map(engine.name_key, (each.method.code, each.method.standard)):
                return each.method.code
        return None

    def _conditions(self, given: tuple[str, ...]) -> frozenset[str]:
        try:
            return frozenset(listed_conditions(self._source.terms.specification, given))
        except Refusal:
            return frozenset(given)

    def _point(self, name: str) -> SamplingPoint | None:
        point = self._points.get(engine.name_key(name))
        if point is None and self._may_change_the_limits(name):
            raise Refusal(
                _(
                    "The client has no sampling point “%(name)s”, and its limits depend on the point. "
                    "Check the spelling, or ask the quality manager to add it."
                )
                % {"name": name[:100]}
            )
        return point

    def _may_change_the_limits(self, name: str) -> bool:
        """Whether it would matter if this unknown point were one of the client's, misspelt."""
        with_conditions = [key for key, point in self._points.items() if point.conditions]
        return any(self._source.terms_by_point) or bool(get_close_matches(engine.name_key(name), with_conditions))


def _only(values: set[T], fault: str) -> T | None:
    given = sorted(filter(None, values), key=str)
    if len(given) > 1:
        raise Refusal(_(fault) % {"values": ", ".join(map(str, given[:3]))}, _("Give each sample a number of its own."))
    return given[0] if given else None
