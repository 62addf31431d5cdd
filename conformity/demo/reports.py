"""The year's reports: one that had to be amended, one that was withdrawn, and the latest still to be signed."""

from functools import partial

from conformity.demo.calendar import Calendar
from conformity.demo.laboratory import Staff
from conformity.demo.methods import STACK, WATER
from conformity.demo.testing import Commission
from conformity.reports import services
from conformity.reports.models import Report

#: Orders younger than this many days are left for the demo's reviewer.
LEFT_TO_REPORT = 35
BOILER_HOUSE = "Котларница корисника, на лицу места"


def plan_reports(staff: Staff, commissions: list[Commission], calendar: Calendar) -> None:
    calendar.plan(368, 9, partial(services.make_self_signed, by=staff.manager))
    reported = [each for each in commissions if each.visit.days_ago > LEFT_TO_REPORT]
    for each in reported:
        calendar.plan(each.visit.days_ago - 5, 10.5, partial(_issue, each))
    water = [each for each in reported if each.visit.subject == WATER]
    amended, withdrawn = water[-2], water[2]
    day = amended.visit.days_ago - 9
    calendar.plan(day, 9, partial(amended.correct_iron, "64"))
    calendar.plan(day, 9.25, amended.submit)
    calendar.plan(day, 11, amended.review)
    calendar.plan(day, 11.5, partial(_amend, amended))
    calendar.plan(withdrawn.visit.days_ago - 8, 9, partial(_withdraw, withdrawn))
    calendar.plan(withdrawn.visit.days_ago - 8, 9.5, partial(_issue_separately, withdrawn))


def _issue(commission: Commission) -> None:
    subject = commission.visit.subject
    draft = services.Draft(commission.samples, annex=subject != WATER, place=BOILER_HOUSE if subject == STACK else "")
    services.authorise_and_issue(draft, by=commission.staff.reviewer)


def _report_of(commission: Commission) -> Report:
    return Report.objects.get(order=commission.samples[0].order)


def _amend(commission: Commission) -> None:
    draft = services.Draft.amending(_report_of(commission), "The iron result was copied wrongly from the instrument.")
    services.authorise_and_issue(draft, by=commission.staff.reviewer)


def _withdraw(commission: Commission) -> None:
    reason = "The client needs a separate report for each sampling point."
    services.withdraw(_report_of(commission), by=commission.staff.reviewer, reason=reason)


def _issue_separately(commission: Commission) -> None:
    for sample in commission.samples:
        services.authorise_and_issue(services.Draft([sample], annex=True), by=commission.staff.reviewer)
