"""A survey of taps that came as an instrument's export, with one cell that could not be read."""

from conformity.contracts.models import Agreement
from conformity.demo.calendar import Calendar
from conformity.demo.laboratory import Staff
from conformity.imports.services import import_file
from conformity.jobs.execution import run_until_done

DAYS_AGO = 3
TAPS = {"TAP-01": ("1,9", "<1"), "TAP-02": ("8,9", "2,4"), "TAP-03": ("3,3", "see printout")}


def plan_import(staff: Staff, agreement: Agreement, calendar: Calendar) -> None:
    sampled_on = calendar.moment(DAYS_AGO + 1, 0).date()
    lines = ["Sample;Date;Pb (µg/l);Ni (µg/l)", *(f"{tap};{sampled_on};{';'.join(TAPS[tap])}" for tap in TAPS)]
    export = ("tap-survey.csv", "\r\n".join(lines).encode("windows-1250"))

    def record() -> None:
        job = import_file(export, agreement, by=staff.analyst).job
        assert job is not None
        run_until_done(job)

    calendar.plan(DAYS_AGO, 14, record)
