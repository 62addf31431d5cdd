"""The list of exceptions. Each kind is read from the records through an index of its own, so none scans results."""

import datetime as dt
import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from operator import attrgetter
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models import Exists, F, OuterRef, QuerySet, Subquery
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy

from conformity import statements
from conformity.accounts.models import User
from conformity.audits.selectors import within
from conformity.batching import batches
from conformity.catalog.models import Specification
from conformity.clients.models import Client
from conformity.contracts.models import Deviation, Order
from conformity.engine import Verdict
from conformity.pages.paging import page_by_page
from conformity.reports.models import Report, Withdrawal
from conformity.samples.loading import parameters_by_id
from conformity.samples.models import (
    Evaluation,
    Result,
    Sample,
    SampleRevision,
    SampleVerdict,
    SignOff,
    Start,
    Supersession,
)
from conformity.trail.models import Item
from conformity.trail.snapshots import kind_of

M = TypeVar("M", bound=models.Model)

PASSING = (Verdict.PASS, Verdict.CONDITIONAL_PASS)
FAILING = (Verdict.FAIL, Verdict.CONDITIONAL_FAIL)
MOST_COUNTED = 99
STEPS_AT_ONCE = 120


class Kind(models.TextChoices):
    LATE_AGREEMENT = "late-agreement", pgettext_lazy("exception", "Agreed after testing began")
    URGENT_START = "urgent-start", pgettext_lazy("exception", "Started without an agreement")
    RULE_CHANGED = "rule-changed", pgettext_lazy("exception", "Rule or agreement changed afterwards")
    FAIL_TO_PASS = "fail-to-pass", pgettext_lazy("exception", "A correction turned a fail into a pass")
    OWN_REVIEW = "own-review", pgettext_lazy("exception", "Entered and reviewed by one person")
    OVERRIDDEN_U = "overridden-u", pgettext_lazy("exception", "The method's uncertainty was overridden")
    AMENDED_REPORT = "amended-report", pgettext_lazy("exception", "Report amended or withdrawn")
    UNCONFIRMED = "unconfirmed-specification", pgettext_lazy("exception", "Specification not confirmed")


@dataclass(frozen=True)
class Irregularity:
    kind: Kind
    at: dt.datetime
    by: User | None
    client: Client | None
    record: Sample | Order | Report | Specification
    detail: str

    @property
    def url(self) -> str:
        pages = {Sample: "audits:sample", Report: "audits:report", Specification: "admin:catalog_specification_change"}
        return reverse(pages.get(type(self.record), "samples:order"), args=[self.record.pk])

    @property
    def record_kind(self) -> str:
        return str(self.record._meta.verbose_name)


@dataclass(frozen=True)
class Scope:
    client: Client | None = None
    since: dt.date | None = None
    until: dt.date | None = None
    sample: Sample | None = None

    def of_samples(self, rows: QuerySet[M], time: str, sample: str = "sample") -> Iterator[M]:
        rows = rows.filter(**{sample: self.sample}) if self.sample else rows
        return self.rows(rows.select_related(f"{sample}__order__client"), time, f"{sample}__order__client")

    def rows(self, rows: QuerySet[M], time: str, client: str) -> Iterator[M]:
        if self.client:
            # As a sum it fits no index, or SQLite would begin with the client and read all of their results.
            rows = rows.alias(whose=F(client) + 0 if connection.vendor == "sqlite" else F(client)).filter(
                whose=self.client.pk
            )
        return page_by_page(rows.filter(within(time, self.since, self.until)))


def irregularities(kinds: Iterable[str] = (), scope: Scope | None = None) -> Iterator[Irregularity]:
    """Newest first. Only as much is read as is taken."""
    return _newest_first(*(_FINDERS[Kind(kind)](scope or Scope()) for kind in kinds or Kind.values))


def latest_irregularities(count: int = 5) -> list[Irregularity]:
    """For a home page. Specifications that wait to be confirmed are no news, so they are left out."""
    return list(islice(irregularities([kind for kind in Kind if kind != Kind.UNCONFIRMED]), count))


def counts() -> dict[Kind, int]:
    """Counting stops one beyond ``MOST_COUNTED``."""
    return {kind: len(list(islice(irregularities([kind]), MOST_COUNTED + 1))) for kind in Kind}


def _newest_first(*found: Iterable[Irregularity]) -> Iterator[Irregularity]:
    return heapq.merge(*found, key=attrgetter("at"), reverse=True)


def _on_sample(kind: Kind, sample: Sample, at: dt.datetime, by: User, detail: str) -> Irregularity:
    return Irregularity(kind, at, by, sample.order.client, sample, detail)


def _deviations(scope: Scope, kind: Kind) -> Iterator[Irregularity]:
    recorded = {
        Kind.LATE_AGREEMENT: (Deviation.Kind.LATE_REQUEST, Deviation.Kind.LATE_AGREEMENT),
        Kind.RULE_CHANGED: (Deviation.Kind.RULE_CHANGED, Deviation.Kind.AGREEMENT_CHANGED),
    }
    rows = Deviation.objects.filter(kind__in=recorded[kind])
    rows = rows.filter(order=scope.sample.order_id) if scope.sample else rows
    rows = rows.select_related("order__client", "agreement", "previous_agreement", "by")
    for each in scope.rows(rows, "at", "order__client"):
        yield Irregularity(kind, each.at, each.by, each.order.client, each.order, str(each))


def _urgent_starts(scope: Scope) -> Iterator[Irregularity]:
    for each in scope.of_samples(Start.objects.exclude(reason="").select_related("by"), "at"):
        yield _on_sample(Kind.URGENT_START, each.sample, each.at, each.by, each.reason)


def _fails_turned(scope: Scope) -> Iterator[Irregularity]:
    """A failing evaluation was set aside under the same terms, and the parameter or the sample then passed.

    That takes in a retraction, a repeated test, a member of a sum, and a change of the sample's date or conditions.
    """
    sample = {"sample": OuterRef("evaluation__sample")}
    changed = Result.objects.filter(**sample, replaces__isnull=False)
    revised = SampleRevision.objects.filter(**sample, number__gt=1)
    own = sample | {"line": OuterRef("evaluation__line")}
    later = Evaluation.objects.filter(**own, parameter=OuterRef("evaluation__parameter"), pk__gt=OuterRef("evaluation"))
    # By day and by night one parameter has two limits, and one may go on failing while the other is corrected.
    still_fails = later.filter(at=OuterRef("since__at"), verdict__in=FAILING, limit=OuterRef("evaluation__limit"))
    passes = later.filter(verdict__in=PASSING, at__gte=OuterRef("since__at"))
    sample_passes = SampleVerdict.objects.filter(**own, pk__gte=OuterRef("since"), verdict__in=PASSING)
    turned = (
        Supersession.objects.filter(of_failure=True, since__line=F("evaluation__line"))
        .filter(Exists(changed) | Exists(revised), ~Exists(still_fails), Exists(passes) | Exists(sample_passes))
        .select_related("evaluation__parameter", "since__by")
    )
    for each in scope.of_samples(turned, "since__at", "evaluation__sample"):
        failed = each.evaluation
        names = {"parameter": failed.parameter, "result": statements.printed(failed.judgement).text}
        detail = gettext("%(parameter)s: %(result)s did not conform, and no longer counts.") % names
        yield _on_sample(Kind.FAIL_TO_PASS, failed.sample, each.since.at, each.since.by, detail)


def _own_reviews(scope: Scope) -> Iterator[Irregularity]:
    rows = SignOff.objects.filter(own_work=True)
    for step, own in _by_step(scope, rows, ("result__sample", "at", "by"), "result__parameter"):
        yield _on_sample(Kind.OWN_REVIEW, *step, _listed(parameter.name for (parameter,) in own))


def _overrides(scope: Scope) -> Iterator[Irregularity]:
    rows = Result.objects.filter(uncertainty_source="override")
    for step, own in _by_step(scope, rows, ("sample", "entered_at", "analyst"), "parameter", "uncertainty"):
        given = (f"{parameter}: U = {statements.format_number(amount)}" for parameter, amount in own)
        yield _on_sample(Kind.OVERRIDDEN_U, *step, _listed(given))


def _by_step(
    scope: Scope, rows: QuerySet[Result | SignOff], step: tuple[str, str, str], parameter: str, *more: str
) -> Iterator[tuple[tuple[Sample, dt.datetime, User], list[tuple[Any, ...]]]]:
    """Rows that share ``step``: a sample, a time and a person. Each is given as its parameter and ``more`` columns."""
    sample, time, by = step
    # As a sum the id fits no index, so that the database begins with the sample's few rows.
    later = rows.alias(place=F("pk") + 0).filter(**{name: OuterRef(name) for name in step}, place__gt=OuterRef("pk"))
    step_of = attrgetter(*(name.replace("__", ".") for name in step))
    for lasts in batches(scope.of_samples(rows.filter(~Exists(later)).select_related(by), time, sample), STEPS_AT_ONCE):
        steps, found, parameters = list(map(step_of, lasts)), defaultdict(list), parameters_by_id()
        theirs = rows.filter(**{f"{sample}__in": [each[0] for each in steps]}).order_by(F("pk") + 0)
        for sample_id, at, user_id, parameter_id, *others in theirs.values_list(*step, parameter, *more):
            found[sample_id, at, user_id].append((parameters[parameter_id], *others))
        yield from (((own, at, user), found[own.pk, at, user.pk]) for own, at, user in steps)


def _listed(given: Iterable[str]) -> str:
    names = list(dict.fromkeys(given))
    return "; ".join([*names[:8], "…"] if len(names) > 8 else names)


def _amendments(scope: Scope) -> Iterator[Irregularity]:
    rows = Report.objects.filter(pk__in=Report.objects.filter(amends__gt=0).values("pk"))
    rows = rows.filter(amends__items__sample=scope.sample) if scope.sample else rows
    rows = rows.select_related("amends", "order__client", "issued_by").defer("content", "amends__content")
    for new in scope.rows(rows, "issued_at", "order__client"):
        assert new.amends is not None
        detail = gettext("Replaced by %(report)s: %(reason)s") % {"report": new, "reason": new.reason}
        yield Irregularity(Kind.AMENDED_REPORT, new.issued_at, new.issued_by, new.order.client, new.amends, detail)


def _withdrawals(scope: Scope) -> Iterator[Irregularity]:
    rows = Withdrawal.objects.select_related("report__order__client", "by").defer("report__content")
    rows = rows.filter(report__items__sample=scope.sample) if scope.sample else rows
    for each in scope.rows(rows, "at", "report__order__client"):
        detail = gettext("Withdrawn: %(reason)s") % {"reason": each.reason}
        yield Irregularity(Kind.AMENDED_REPORT, each.at, each.by, each.report.order.client, each.report, detail)


def _unconfirmed(scope: Scope) -> Iterator[Irregularity]:
    """No sample has one, since only a confirmed specification can be agreed."""
    if scope.sample:
        return
    added = Item.objects.filter(kind=kind_of(Specification), record_id=OuterRef("pk")).order_by("pk")
    rows = Specification.objects.filter(confirmed_at=None, is_template=False).select_related("client")
    detail = gettext("Nobody has checked its limits against their source yet, so it cannot be used.")
    dated: QuerySet[Any] = rows.annotate(at=Subquery(added.values("entry__at")[:1])).exclude(at=None)
    for each in scope.rows(dated, "at", "client"):
        yield Irregularity(Kind.UNCONFIRMED, each.at, None, each.client, each, detail)


_FINDERS: dict[Kind, Callable[[Scope], Iterator[Irregularity]]] = {
    Kind.LATE_AGREEMENT: lambda scope: _deviations(scope, Kind.LATE_AGREEMENT),
    Kind.URGENT_START: _urgent_starts,
    Kind.RULE_CHANGED: lambda scope: _deviations(scope, Kind.RULE_CHANGED),
    Kind.FAIL_TO_PASS: _fails_turned,
    Kind.OWN_REVIEW: _own_reviews,
    Kind.OVERRIDDEN_U: _overrides,
    Kind.AMENDED_REPORT: lambda scope: _newest_first(_amendments(scope), _withdrawals(scope)),
    Kind.UNCONFIRMED: _unconfirmed,
}
