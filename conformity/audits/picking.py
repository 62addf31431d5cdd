"""The random pick. It is ranked by SHA-256 rather than by Python's generator, so anyone can repeat it anywhere."""

import hashlib
import heapq
from collections.abc import Iterable

from django.db.models import Exists, OuterRef

from conformity.audits.models import Pick
from conformity.samples.models import SampleRevision


def lot_of(seed: str, number: str) -> str:
    return hashlib.sha256(f"{seed}:{number}".encode()).hexdigest()


def draw(seed: str, numbers: Iterable[str], size: int) -> list[str]:
    return heapq.nsmallest(size, numbers, key=lambda number: lot_of(seed, number))


def population_of(pick: Pick) -> list[str]:
    """The numbers of the samples that the pick was made among, as the records stood then."""
    known = SampleRevision.objects.filter(pk__lte=pick.last_revision)
    replaced = Exists(known.filter(sample=OuterRef("sample"), number__gt=OuterRef("number")))
    rows = known.filter(~replaced, sampled_on__range=(pick.sampled_from, pick.sampled_to))
    if pick.client_id:
        rows = rows.filter(sample__order__client=pick.client_id)
    return list(rows.order_by("sample").values_list("sample__number", flat=True))


def is_reproduced(pick: Pick) -> bool:
    population = population_of(pick)
    return (len(population), draw(pick.seed, population, pick.size)) == (pick.population, pick.numbers)
