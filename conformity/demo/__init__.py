"""A fictional laboratory and its past year, made through the same services as real records."""

from django.db import transaction
from django.utils import timezone

from conformity.demo import agreements, audit, importing, laboratory, methods, reports, testing, upgrade
from conformity.demo.calendar import Calendar


@transaction.atomic
def build() -> None:
    calendar = Calendar(laboratory.ZONE)
    with timezone.override(laboratory.ZONE):
        with calendar.at(days_ago=380, hour=8):
            staff = laboratory.open_laboratory()
            methods.add_methods(staff)
        agreed = agreements.agree(staff, calendar)
        commissions = testing.plan_year(staff, agreed, calendar)
        reports.plan_reports(staff, commissions, calendar)
        audit.plan_audit(staff, agreed, calendar)
        importing.plan_import(staff, agreed[methods.WATER], calendar)
        upgrade.plan_upgrade(staff, agreed[methods.NOISE].client, calendar)
        calendar.live_through()
