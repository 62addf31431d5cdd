import datetime as dt

from django.utils import formats, timezone
from django.utils.translation import gettext as _

from conformity.audits.models import Backup
from conformity.trail import clock

OLD = dt.timedelta(days=7)


def last_backup() -> Backup | None:
    return Backup.objects.first()


def backup_warning() -> str:
    """A sentence for the home page, or nothing while the last backup is less than a week old."""
    last = last_backup()
    if last is None:
        return _("No backup has been made yet. The administrator should make one and keep it on another device.")
    if clock.now() - last.at < OLD:
        return ""
    day = formats.date_format(timezone.localdate(last.at), "SHORT_DATE_FORMAT")
    return _("The last backup (%(date)s) is more than a week old. The administrator should make a new one.") % {
        "date": day
    }
