"""The names of steps in the trail. Each app declares its own in a module called ``actions``."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

LABELS: dict[str, StrOrPromise] = {}


def action(code: str, label: StrOrPromise) -> str:
    """Declare a step. Its code is stored for good; its label says in plain words what happened."""
    LABELS[code] = label
    return code


ADDED = action("record.added", _("Record added"))
EDITED = action("record.edited", _("Record edited"))
REMOVED = action("record.removed", _("Record removed"))
FILE_STORED = action("file.stored", _("File stored"))
