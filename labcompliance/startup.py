"""What commands that use the database do first."""

import getpass
import os
import sys

from conformity.language import gettext as _
from conformity.refusal import Refusal


def start_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labcompliance.settings")
    django.setup()


def open_laboratory() -> None:
    """Start Django on an existing, migrated database, with times in the laboratory's zone."""
    start_django()
    from django.conf import settings
    from django.utils import timezone

    from conformity.accounts.models import Laboratory
    from conformity.trail.schema import is_migrated

    if not is_migrated():
        raise Refusal(
            _(
                "%(folder)s holds no laboratory of this version. Run `labcompliance serve` once, "
                "or set LABCOMPLIANCE_DATA to the laboratory's folder."
            )
            % {"folder": settings.DATA_FOLDER}
        )
    timezone.activate(Laboratory.get().zone)


def passphrase(*, needed: bool, twice: bool = False) -> str:
    """It is never an argument, which other users of the computer could read."""
    if (given := os.environ.get("LABCOMPLIANCE_PASSPHRASE", "")) or not needed:
        return given
    if sys.stdin.isatty():
        given = getpass.getpass(_("Passphrase:") + " ")
        if twice and getpass.getpass(_("The same again:") + " ") != given:
            raise Refusal(_("The two passphrases differ. Try again."))
    if not given:
        raise Refusal(_("This needs a passphrase. Type it when asked, or put it in `LABCOMPLIANCE_PASSPHRASE`."))
    return given
