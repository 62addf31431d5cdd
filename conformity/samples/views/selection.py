"""The samples that were ticked in a list."""

from django.db.models import QuerySet
from django.http import QueryDict

from conformity.samples.models import Sample


def selected(data: QueryDict) -> QuerySet[Sample]:
    return Sample.objects.filter(pk__in=[each for each in data.getlist("sample") if is_id(each)]).order_by("pk")


def is_id(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19
