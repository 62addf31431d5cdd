"""All that is written at the auditor's desk. It adds records, and changes none."""

import datetime as dt
import platform
import secrets
from dataclasses import asdict
from importlib import metadata
from typing import TypeVar

from django.db import connection
from django.utils.translation import gettext as _

from conformity import __version__, engine, statements
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.audits import actions, picking
from conformity.audits.models import Disposal, Finding, FindingAnswer, Pick, RecordReview, Validation
from conformity.audits.retention import Retention
from conformity.clients.models import Client
from conformity.contracts.models import Order
from conformity.pages.validation import validate
from conformity.refusal import Refusal
from conformity.samples.models import SampleRevision
from conformity.trail import steps
from conformity.trail.records import Record
from conformity.trail.snapshots import kind_of

R = TypeVar("R", bound=Record)

MOST_PICKED = 200
_LIBRARIES = ("Django", "numpy", "scipy", "Pint")


def pick_samples(
    *,
    by: User,
    purpose: str,
    sampled_from: dt.date,
    sampled_to: dt.date,
    size: int,
    client: Client | None = None,
    seed: str = "",
) -> Pick:
    """Every pick is kept, so nobody can draw again until the samples suit them without it being seen."""
    require(by, Can.AUDIT)
    if not 1 <= size <= MOST_PICKED:
        raise Refusal(_("Pick between 1 and %(most)s samples.") % {"most": MOST_PICKED})
    pick = Pick(by=by, purpose=purpose.strip(), sampled_from=sampled_from, sampled_to=sampled_to, client=client)
    pick.seed, pick.size = seed.strip() or f"{secrets.randbelow(10**9):09}", size
    pick.last_revision = SampleRevision.objects.order_by("-pk").values_list("pk", flat=True).first() or 0
    population = picking.population_of(pick)
    if not population:
        raise Refusal(_("No sample was taken in this period. Choose a longer one, or another client."))
    pick.population, pick.numbers = len(population), picking.draw(pick.seed, population, size)
    with steps.step(actions.PICKED, by=by):
        return _saved(pick)


def record_review(record: Record, *, by: User, comment: str = "") -> RecordReview:
    require(by, Can.RECORD_FINDINGS)
    with steps.step(actions.REVIEWED, by=by) as step:
        step.mention(record)
        return _saved(RecordReview(by=by, comment=comment.strip(), **_naming(record)))


def record_finding(record: Record | None, *, by: User, grade: str, text: str, clause: str = "") -> Finding:
    """About one record, or about the laboratory's work as a whole."""
    require(by, Can.RECORD_FINDINGS)
    with steps.step(actions.FOUND, by=by) as step:
        step.mention(*filter(None, [record]))
        return _saved(Finding(by=by, grade=grade, text=text.strip(), clause=clause.strip(), **_naming(record)))


def answer_finding(finding: Finding, *, by: User, text: str) -> FindingAnswer:
    require(by, Can.ANSWER_FINDINGS)
    with steps.step(actions.ANSWERED, by=by) as step:
        step.mention(finding)
        return _saved(FindingAnswer(finding=finding, by=by, text=text.strip()))


def record_disposal(order: Order, *, by: User, text: str) -> Disposal:
    require(by, Can.KEEP_ARCHIVE)
    with steps.step(actions.DISPOSED, by=by) as step:
        holding = Retention().holding_of(order)
        if not holding.has_passed:
            raise Refusal(
                _("The records of order %(order)s must be kept until %(day)s. Nothing may be disposed of before then.")
                % {"order": order, "day": statements.format_date(holding.kept_until)}
            )
        if hasattr(holding.order, "disposal"):
            raise Refusal(_("A disposal is on record for order %(order)s already.") % {"order": order})
        step.mention(order)
        return _saved(Disposal(order=holding.order, by=by, kept_until=holding.kept_until, text=text.strip()))


def validate_software(*, by: User) -> Validation:
    """The outcome is kept whether or not the values agree."""
    # The examples bring in scipy, which every other page can do without.
    from conformity.engine import examples

    require(by, Can.AUDIT)
    checks = [asdict(each) for each in examples.run_examples()]
    differing = sum(not each["agrees"] for each in checks)
    run = Validation(
        by=by, versions=_versions(), checks=checks, credit=examples.CREDIT, total=len(checks), differing=differing
    )
    with steps.step(actions.VALIDATED, by=by):
        run.save()
    return run


def _versions() -> list[tuple[str, str]]:
    return [
        ("LabCompliance", __version__),
        ("conformity.engine", str(engine.engine_version())),
        ("Python", platform.python_version()),
        *((name, metadata.version(name)) for name in _LIBRARIES),
        (connection.display_name, ".".join(map(str, connection.get_database_version()))),
        (platform.system(), f"{platform.release()} {platform.machine()}"),
    ]


def _naming(record: Record | None) -> dict[str, object]:
    return {"kind": kind_of(record), "record_id": record.pk} if record else {}


def _saved(record: R) -> R:
    validate(record, "record_id")
    record.save()
    return record
