from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory
from conformity.contracts.models import Agreement, State
from conformity.imports.models import Import, RowNotTaken
from conformity.refusal import Refusal


def agreements_in_force() -> QuerySet[Agreement]:
    lasting = Agreement.objects.filter(state=State.IN_FORCE).exclude(valid_to__lt=Laboratory.get().today())
    return lasting.select_related("client").order_by("client__name", "code")


def agreement_in_force(code: str) -> Agreement:
    if agreement := agreements_in_force().filter(code=code).first():
        return agreement
    raise Refusal(_("No agreement %(code)s is in force. Check the code, or ask the quality manager.") % {"code": code})


def imports() -> QuerySet[Import]:
    return Import.objects.select_related("file", "agreement__client", "owner", "job", "order")


def earlier_import(upload: Import) -> Import | None:
    """The last confirmed import of the very same bytes."""
    return imports().filter(file__sha256=upload.file.sha256, pk__lt=upload.pk, confirmed_at__isnull=False).first()


def rows_not_taken(upload: Import) -> QuerySet[RowNotTaken]:
    return RowNotTaken.objects.filter(job=upload.job).order_by("-is_problem", "row", "pk")


def table_not_taken(upload: Import) -> Iterator[list[object]]:
    """Each such row once, as it stood in the file, after its number and all its reasons."""
    for number, group in groupby(rows_not_taken(upload).order_by("row", "pk").iterator(), attrgetter("row")):
        found = list(group)
        reasons = (f"{each.column}: {each.reason}" if each.column else each.reason for each in found)
        yield [number, " ".join(dict.fromkeys(reasons)), *found[0].cells]
