"""What commands that use the database do first."""

import os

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
