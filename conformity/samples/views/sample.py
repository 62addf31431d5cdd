import datetime as dt
from itertools import groupby
from operator import attrgetter

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from conformity.accounts.permissions import Can, needs
from conformity.library import phrase
from conformity.pages.requests import Request
from conformity.samples import selectors
from conformity.samples.lines import lines_of
from conformity.samples.models import Sample, SignOff
from conformity.samples.services.lookups import Lookups


@needs(Can.READ_RECORDS)
def detail(request: Request, pk: int) -> HttpResponse:
    seen = selectors.last_sign_off()
    sample = get_object_or_404(Sample, pk=pk)
    loaded = selectors.load_sample(sample)
    terms, uncovered = next(iter(selectors.terms_applied([loaded]).values()), None), ""
    if terms is None:
        lookups = Lookups(request.user)
        uncovered = lookups.uncovered([loaded])
        terms = None if uncovered else lookups.terms(loaded)
    returned = [loaded.sign_offs.get(result.pk) for result in loaded.latest.values()]
    verdicts = sample.verdicts.select_related("line__agreement", "line__rule", "by").order_by("pk")
    context = {
        "sample": loaded.sample,
        "loaded": loaded,
        "revision": loaded.revision,
        "lines": lines_of(loaded),
        "terms": terms,
        "uncovered": uncovered,
        "statement": selectors.statement_of(loaded, terms=terms),
        "deviations": selectors.deviations_of(loaded),
        "returned": {each.comment: each for each in returned if each and each.step == SignOff.Step.RETURNED}.values(),
        "verdicts": [next(same) for _gist, same in groupby(verdicts, attrgetter("verdict", "line_id"))],
        "history": selectors.history_of(sample),
        "seen": seen,
        "facts": _facts(loaded),
    }
    return render(request, "samples/detail.html", context)


def _facts(loaded: selectors.LoadedSample) -> list[tuple[object, str]]:
    revision = loaded.revision
    known_day = revision.sampling_date_known and not revision.sampled_at
    values = {
        "description": revision.description,
        "label": revision.label,
        "conditions": "; ".join(map(phrase, revision.conditions)),
        "sampled_on": formats.date_format(revision.sampled_on, "SHORT_DATE_FORMAT") if known_day else "",
        "sampled_at": _time(revision.sampled_at),
        "sampled_by": revision.sampled_by or (_("this laboratory") if revision.sampled_by_laboratory else ""),
        "sampling_method": revision.sampling_method,
        "received_at": _time(revision.received_at),
        "receipt": revision.get_receipt_display(),
        "tested_from": _time(loaded.testing_began_at),
        "tested_to": "" if loaded.missing else _time(loaded.testing_ended_at),
        "due_on": formats.date_format(revision.due_on, "SHORT_DATE_FORMAT") if revision.due_on else "",
    }
    labels = {field.name: field.verbose_name for field in revision._meta.fields}
    return [(labels[name], value) for name, value in values.items() if value]


def _time(moment: dt.datetime | None) -> str:
    return formats.date_format(timezone.localtime(moment), "SHORT_DATETIME_FORMAT") if moment else ""
