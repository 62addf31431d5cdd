from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from conformity.accounts.permissions import Can, needs
from conformity.audits.browsing import filtering, reading
from conformity.audits.browsing.labels import details_of
from conformity.audits.forms import TrailFilter
from conformity.audits.views.findings import remarks_on
from conformity.pages.paging import page_of
from conformity.trail.models import Entry


@needs(Can.AUDIT)
def entries(request: HttpRequest) -> HttpResponse:
    form = TrailFilter(request.GET)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        asked = dict(form.cleaned_data)
        by_name, by_link = asked.pop("name"), asked.pop("record")
        named = by_name or list(filter(None, [by_link]))
        records = [part for each in named for part in filtering.records_under(each)] if named else None
        context["page"] = page = page_of(request, filtering.entries(records=records, **asked), size=40)
        reading.add_glimpses(page.rows, records)
        if len(named) == 1:
            context |= {**remarks_on(named[0]), "record": named[0], "record_kind": named[0]._meta.verbose_name}
    return render(request, "audits/trail.html", context)


@needs(Can.AUDIT)
def entry(request: HttpRequest, number: int) -> HttpResponse:
    found, reader = get_object_or_404(Entry, pk=number), reading.Reader()
    kinds, items = reading.kinds_in(found, reader), found.items.order_by("pk")
    kind = next((each for each, _name, _count in kinds if each == request.GET.get("kind")), "")
    page = page_of(request, items.filter(kind=kind) if kind else items, size=25)
    context = {"entry": found, "noted": details_of(found), "kinds": kinds, "kind": kind, "page": page}
    return render(request, "audits/entry.html", context | {"covered": reader.read(page.rows, whole=True)})
