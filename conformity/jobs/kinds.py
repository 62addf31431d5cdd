"""The kinds of background work. Each app declares its own in a module called ``tasks``."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass

from django_stubs_ext import StrOrPromise

from conformity.documents import Json
from conformity.jobs.models import LABELS, LINKS, Job
from conformity.jobs.runs import Run

Work = Callable[[Run], Json | None]


@dataclass(frozen=True)
class Kind:
    code: str
    work: Work
    every: dt.timedelta | None
    once_for: Callable[[], int] | None


KINDS: dict[str, Kind] = {}


def kind(
    code: str,
    label: StrOrPromise,
    *,
    link: Callable[[Job], str] | None = None,
    every: dt.timedelta | None = None,
    once_for: Callable[[], int] | None = None,
) -> Callable[[Work], Kind]:
    """Declare work that may be stopped at any line and begun again from its last chunk.

    What it returns becomes the job's result, whose ``summary`` is shown to users. ``link`` gives the page of the
    outcome. With ``every``, the sweep starts one such job in each period, owned by nobody. With ``once_for``,
    it starts one for each number that this gives.
    """

    def declare(work: Work) -> Kind:
        KINDS[code], LABELS[code], LINKS[code] = Kind(code, work, every, once_for), label, link
        return KINDS[code]

    return declare
