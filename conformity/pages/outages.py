"""Failures of the disk or the database, in words for whoever was working when they struck."""

import errno

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _

#: SQLite reports an exhausted quota as a failed write.
_SQLITE_NO_ROOM = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE")
_POSTGRESQL_NO_ROOM = "53100"


def outage_in_words(error: BaseException | None) -> str:
    """Empty for any other error."""
    cause = error and error.__cause__
    if (
        getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        or getattr(cause, "sqlite_errorname", "") in _SQLITE_NO_ROOM
        or getattr(cause, "sqlstate", "") == _POSTGRESQL_NO_ROOM
    ):
        return _("The server's disk is full or failing. Ask the administrator to free some space, then try again.")
    if isinstance(error, OperationalError | InterfaceError):
        return _("The database did not answer. Try again, and tell the administrator if it happens again.")
    return ""
