from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from conformity.accounts.permissions import Can, needs
from conformity.audits import irregularities, selectors
from conformity.audits.browsing import filtering, reading
from conformity.audits.browsing.reading import details_of
from conformity.audits.forms import IrregularityFilter, NumberForm, TrailFilter
from conformity.audits.models import Reconsideration
from conformity.audits.reconsidering import open_reconsiderations
from conformity.audits.selectors import last_verification
from conformity.audits.views.findings import remarks_on
from conformity.pages.paging import page_of
from conformity.reports.models import Report
from conformity.reports.selectors import reports
from conformity.samples.models import Sample
from conformity.trail.models import Entry


@needs(Can.AUDIT)
def desk(request: HttpRequest) -> HttpResponse:
    form = NumberForm(request.GET if "number" in request.GET else None)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        context["reports"], context["samples"] = issued, samples = selectors.numbered(form.cleaned_data["number"])
        found: list[Report | Sample] = [*issued, *samples]
        if len(found) == 1 and found[0].number.casefold() == form.cleaned_data["number"].casefold():
            return redirect("audits:report" if issued else "audits:sample", found[0].pk)
        if not found:
            form.add_error("number", _("No report or sample has this number. Check it, or type a part of it."))
    ever = Reconsideration.objects.count()
    context |= {
        "counts": irregularities.counts(),
        "most_counted": irregularities.MOST_COUNTED,
        "latest": irregularities.latest_irregularities(),
        "latest_reports": reports()[:3],
        "verification": last_verification(),
        "to_reconsider": {"all": ever, "open": ever and open_reconsiderations().count()},
        "open_findings": selectors.open_findings()[:5],
        "validation": selectors.validations().first(),
    }
    return render(request, "audits/desk.html", context)


@needs(Can.AUDIT)
def exceptions(request: HttpRequest) -> HttpResponse:
    form, page = IrregularityFilter(request.GET), None
    if form.is_valid():
        scope = dict(form.cleaned_data)
        kind = scope.pop("kind")
        page = page_of(request, irregularities.irregularities([kind] if kind else [], irregularities.Scope(**scope)))
    return render(request, "audits/exceptions.html", {"form": form, "page": page})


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
