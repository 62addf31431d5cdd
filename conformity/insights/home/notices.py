"""Whether the records are safe: the last verification and the last backup."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, permissions_of
from conformity.audits.selectors import backup_warning, last_verification
from conformity.statements import format_date


@dataclass(frozen=True)
class Notice:
    tone: str
    text: str
    #: Empty for those who may not act on it.
    url: str
    action: str


def notices_for(user: User) -> list[Notice]:
    held = permissions_of(user)
    if not held & {Can.AUDIT, Can.ADMINISTER}:
        return []
    page = reverse("audits:verification") if Can.AUDIT in held else ""
    notices = [Notice(*_verification(), page, _("Verification"))]
    if held & {Can.ADMINISTER, Can.KEEP_PROCEDURE} and (warning := backup_warning()):
        page = reverse("audits:backups") if Can.ADMINISTER in held else ""
        notices.append(Notice("warning", warning, page, _("Backups")))
    return notices


def _verification() -> tuple[str, str]:
    if (last := last_verification()) is None:
        return "info", _("The records have not been verified yet.")
    day = {"date": format_date(timezone.localdate(last.at))}
    if last.blames_only_software:
        return "danger", _(
            "The last verification (%(date)s) found a fault of the software. The records are intact."
        ) % day
    if not last.passed:
        return "danger", _("The last verification (%(date)s) found records that differ from the audit trail.") % day
    return "ok", _("The last verification (%(date)s) found the records intact.") % day
