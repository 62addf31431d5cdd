"""What a database holds, and bringing it up to this version. Import it after Django has started."""

from enum import Enum, auto

from django.core.management import call_command
from django.db import connection

from conformity.accounts.models import Laboratory, User
from conformity.trail.schema import is_migrated


class Holds(Enum):
    NOTHING = auto()
    DEMO = auto()
    REAL_RECORDS = auto()


def contents() -> Holds:
    """Reads only columns that every version has, since it is asked before migrating."""
    if not {Laboratory._meta.db_table, User._meta.db_table} <= set(connection.introspection.table_names()):
        return Holds.NOTHING
    if Laboratory.objects.filter(is_demo=True).exists():
        return Holds.DEMO
    return Holds.REAL_RECORDS if Laboratory.objects.exists() or User.objects.exists() else Holds.NOTHING


def migrate() -> None:
    if not is_migrated():
        call_command("migrate", verbosity=0, interactive=False)
