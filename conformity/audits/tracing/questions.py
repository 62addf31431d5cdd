"""The assessor's three questions. Each answer is worked out from the records when it is asked for."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils import formats, timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from conformity.audits.selectors import last_verification
from conformity.audits.tracing.trace import Trace
from conformity.audits.verification.verdicts import VerdictCheck
from conformity.reports.models import Standing
from conformity.samples.models import Change
from conformity.trail.faults import Fault, FaultType
from conformity.trail.naming import named
from conformity.trail.reading import DAMAGE
from conformity.trail.verification import faults_of

MOST_LISTED = 10


@dataclass(frozen=True)
class Answer:
    #: ``ok``, ``warning``, ``danger``, or nothing where the question does not arise.
    tone: str
    word: str
    grounds: list[str]


class Questions:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace

    @cached_property
    def faults(self) -> list[Fault]:
        """The records that differ from the trail's digests. What is left is checked even if some cannot be read."""
        trace = self.trace
        records = [trace.sample]
        for part in ("own_records", "documents"):
            try:
                records += getattr(trace, part)
            except DAMAGE:
                continue
        return faults_of(records, trace.report.checkpoint if trace.report else "")

    @cached_property
    def replayed(self) -> list[Fault]:
        parameters = None if self.faults else self.trace.now.parameters
        check = VerdictCheck({(each.kind, each.record_id) for each in self.faults}, parameters)
        return list(named(check.faults([self.trace.sample.pk])))

    @cached_property
    def agreed(self) -> Answer:
        """ISO/IEC 17025, 7.1.3."""
        trace, loaded = self.trace, self.trace.loaded
        agreement, acceptance, began = trace.agreement, trace.acceptance, loaded.testing_began_at
        urgent = loaded.start.reason if loaded.start else ""
        against = [_("Testing began without an agreement. Reason: %(reason)s") % {"reason": urgent}] if urgent else []
        if agreement is None or began is None:
            return Answer("danger", _("No"), against) if against else self._no_statement()
        if acceptance is None or not acceptance.accepted or agreement.in_force_at is None:
            return Answer("danger", _("No"), [_("The client's acceptance is not on record.")])
        order = loaded.sample.order
        until = trace.report.issued_at if trace.report else None
        against += [
            str(each)
            for each in order.deviations.select_related("agreement", "previous_agreement")
            if loaded.start and loaded.start.at < each.at <= (until or each.at) and each.reason
        ]
        dated = max(acceptance.recorded_at, agreement.in_force_at)
        is_late = dated > began or (order.requested_at or began) > began
        names = {"name": acceptance.name, "day": formats.date_format(acceptance.answered_on, "SHORT_DATE_FORMAT")}
        dates = [
            _("%(name)s accepted it for the client on %(day)s.") % names,
            _("The agreement came into force: %(time)s") % {"time": _time(agreement.in_force_at)},
            _("The statement was requested: %(time)s") % {"time": _time(order.requested_at)},
            _("Testing began: %(time)s") % {"time": _time(began)},
        ]
        return Answer("danger", _("No"), against + dates) if against or is_late else Answer("ok", _("Yes"), dates)

    @cached_property
    def applied(self) -> Answer:
        """ISO/IEC 17025, 7.8.6.1."""
        trace = self.trace
        if trace.terms is None:
            return self._no_statement()
        unfounded = [each.message for each in self.replayed if each.type in (FaultType.UNFOUNDED, FaultType.UNREADABLE)]
        if wrong := [*self._departures(), *unfounded]:
            return Answer("danger", _("No"), wrong[:MOST_LISTED])
        if self.faults:
            return Answer("danger", _("Cannot be shown"), [_("The records that would show it were tampered with.")])
        if failing := [each.message for each in self.replayed if each.is_of_software]:
            return Answer("danger", _("Cannot be shown"), failing[:MOST_LISTED])
        if later := [each.message for each in self.replayed if each.type == FaultType.DISAGREEMENT]:
            return Answer("warning", _("Yes, but today's version disagrees"), later[:MOST_LISTED])
        count = len(trace.loaded.evaluations)
        rules = dict.fromkeys(str(trace.evaluations[each.pk].rule) for each in trace.loaded.evaluations)
        replayed = ngettext(
            "%(count)s verdict was worked out again just now, from the results and the agreed limit and rule. "
            "It came out the same.",
            "%(count)s verdicts were worked out again just now, from the results and the agreed limits and rules. "
            "They came out the same.",
            count,
        )
        listed = _("Rule: %(rules)s") % {"rules": "; ".join(rules or [str(trace.terms.line.rule)])}
        return Answer("ok", _("Yes"), [listed, replayed % {"count": count}])

    @cached_property
    def changed(self) -> Answer:
        if faults := self.faults + [each for each in self.replayed if each.type == FaultType.SUMMARY]:
            return self.tampered(faults)
        count = len(self.trace.own_records) + len(self.trace.documents)
        compared = _("Records compared with the trail's digests just now: %(count)s. All agree.") % {"count": count}
        if changes := list(self._changes()):
            return Answer("warning", _("Yes, on record"), [*changes, compared])
        if (whole := last_verification()) and not (whole.passed or whole.blames_only_software):
            doubt = _("The last verification of the whole database found faults. See whether they touch this sample.")
            return Answer("warning", _("Not in these records"), [compared, doubt])
        return Answer("ok", _("No"), [compared])

    def tampered(self, faults: list[Fault]) -> Answer:
        return Answer("danger", _("Yes, outside the application"), [each.message for each in faults[:MOST_LISTED]])

    def _no_statement(self) -> Answer:
        if self.trace.sample.order.statement_requested and not self.trace.report:
            return Answer("", _("No statement"), [_("The sample has not been judged.")])
        return Answer("", _("No statement"), [_("No statement of conformity was requested.")])

    def _departures(self) -> Iterator[str]:
        trace, terms = self.trace, self.trace.terms
        assert terms is not None and trace.loaded.verdict is not None
        for each in trace.loaded.evaluations:
            judgement = each.judgement
            if each.line_id != terms.line.pk or not judgement.rule.same_as(terms.rule_of(judgement.parameter)):
                yield _("%(parameter)s was not judged by the agreed rule.") % {"parameter": each.parameter}
        if trace.acceptance and trace.acceptance.shown != terms.agreement.document:
            yield _("The agreement is not the text that the client accepted.")
        if trace.report and (trace.as_issued or {}).get("verdict") != trace.loaded.verdict.verdict:
            yield _("The report does not give the verdict that is on record.")

    def _changes(self) -> Iterator[str]:
        """Since the report was issued or, without one, since the results were first entered."""
        trace, then, now = self.trace, self.trace.loaded, self.trace.now
        report = trace.report
        if report is None:
            if count := sum(each.change != Change.ENTER for each in now.revisions):
                yield _("Results corrected, retracted or repeated: %(count)s.") % {"count": count}
            if now.revision.number > 1:
                yield _("The sample's details were changed: %(reason)s") % {"reason": now.revision.reason}
            if len({each.line_id for each in trace.verdicts if each.line_id}) > 1:
                yield _("The sample was judged under more than one set of terms.")
            return
        if report.standing == Standing.AMENDED:
            names = {"report": report.amendment, "reason": report.amendment.reason}
            yield _("Replaced by %(report)s: %(reason)s") % names
        if hasattr(report, "withdrawal"):
            yield _("Withdrawn: %(reason)s") % {"reason": report.withdrawal.reason}
        if count := len(now.revisions) - len(then.revisions):
            yield _("Results added or changed after the report was issued: %(count)s.") % {"count": count}
        if now.revision != then.revision:
            yield _("The sample's details were changed: %(reason)s") % {"reason": now.revision.reason}
        if now.verdict != then.verdict:
            yield _("The sample was judged again after the report was issued.")


def _time(moment: dt.datetime | None) -> str:
    return formats.date_format(timezone.localtime(moment), "SHORT_DATETIME_FORMAT") if moment else "–"
