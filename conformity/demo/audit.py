"""A few things that went otherwise than planned, and the internal audit that looked at the year."""

import datetime as dt
from dataclasses import dataclass, field

from conformity.audits import services as audits
from conformity.audits.models import Finding, Pick
from conformity.contracts.models import Agreement
from conformity.contracts.services import apply_agreement, register_order, request_statement
from conformity.demo.calendar import Calendar
from conformity.demo.laboratory import Staff
from conformity.demo.methods import WATER
from conformity.reports import services as reports
from conformity.samples import services as samples
from conformity.samples.models import Result, Sample


@dataclass
class Errand:
    """One extra sample of the waterworks."""

    staff: Staff
    agreement: Agreement
    sample: Sample = field(init=False)

    def test(self, description: str, slug: str, text: str, *, statement: bool = True, u: str | None = None) -> None:
        by = self.staff.analyst
        order = register_order(self.agreement.client, by=by, statement_requested=statement)
        particulars = samples.Particulars(subject=WATER, description=description, requested=[slug])
        self.sample = samples.register_samples(order, [particulars], by=by)[0]
        comment = "Diluted ten times because of its turbidity, which widens U." if u else ""
        samples.record_results([samples.ResultInput(self.sample, slug, text, uncertainty=u, comment=comment)], by=by)

    def correct(self, text: str, reason: str) -> None:
        samples.correct_result(Result.objects.get(sample=self.sample), by=self.staff.analyst, reason=reason, text=text)

    def ask_for_statement(self) -> None:
        reason = "The client asked by telephone, after the health inspector's visit."
        request_statement(self.sample.order, by=self.staff.manager, reason=reason)
        apply_agreement(self.sample.order, self.agreement, by=self.staff.manager, reason="The standing agreement.")

    def report(self) -> None:
        samples.submit_results([self.sample], by=self.staff.analyst)
        samples.review_results([self.sample], by=self.staff.reviewer)
        reports.authorise_and_issue(reports.Draft([self.sample]), by=self.staff.reviewer)


def plan_audit(staff: Staff, agreed: dict[str, Agreement], calendar: Calendar) -> None:
    slipped, diluted, late = (Errand(staff, agreed[WATER]) for _ in range(3))
    calendar.plan(58, 10, lambda: slipped.test("Kindergarten tap", "lead", "42"))
    calendar.plan(58, 12.5, lambda: slipped.correct("4.2", "Decimal point left out"))
    calendar.plan(57, 9, slipped.report)
    calendar.plan(41, 10, lambda: diluted.test("Hydrant, after a burst main", "iron", "140", u="25%"))
    calendar.plan(40, 9, diluted.report)
    calendar.plan(27, 10, lambda: late.test("Public fountain", "nitrate", "31.5", statement=False))
    calendar.plan(24, 9, late.ask_for_statement)
    calendar.plan(23, 9, late.report)
    calendar.plan(16, 9, lambda: _pick(staff, calendar.today))
    calendar.plan(16, 14, lambda: _review(staff, slipped.sample, late.sample))
    calendar.plan(13, 10, lambda: _answer(staff, slipped.sample))


def _pick(staff: Staff, today: dt.date) -> None:
    first, last = (today - dt.timedelta(days=days) for days in (365, 20))
    audits.pick_samples(
        by=staff.auditor, purpose="Yearly internal audit", sampled_from=first, sampled_to=last, size=5, seed="17025"
    )


def _review(staff: Staff, slipped: Sample, late: Sample) -> None:
    by = staff.auditor
    for sample in Sample.objects.filter(number__in=Pick.objects.get().numbers[:3]):
        audits.record_review(sample, by=by, comment="Verdicts recalculated by hand.")
    text = "The correction of lead from 42 to 4.2 µg/l does not cite the instrument's printout."
    audits.record_finding(slipped, by=by, grade=Finding.Grade.OBSERVATION, clause="7.5.2", text=text)
    text = "The client was not asked at registration whether a statement of conformity was wanted."
    audits.record_finding(late, by=by, grade=Finding.Grade.NONCONFORMITY, clause="7.1.3", text=text)


def _answer(staff: Staff, slipped: Sample) -> None:
    text = "The printout shows 4.2 µg/l. Analysts now give the printout's number in the reason for a correction."
    audits.answer_finding(Finding.objects.get(record_id=slipped.pk), by=staff.manager, text=text)
