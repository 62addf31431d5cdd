from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from conformity.accounts.permissions import Can, needs
from conformity.audits import irregularities, selectors
from conformity.audits.forms import IrregularityFilter, NumberForm
from conformity.audits.reconsidering import reconsiderations
from conformity.audits.verification.selectors import last_verification
from conformity.pages.paging import page_of
from conformity.reports.models import Report
from conformity.reports.selectors import reports
from conformity.samples.models import Sample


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
    context |= {
        "counts": irregularities.counts(),
        "most_counted": irregularities.MOST_COUNTED,
        "latest": irregularities.latest_irregularities(),
        "latest_reports": reports()[:3],
        "verification": last_verification(),
        "to_reconsider": reconsiderations().aggregate(all=Count("pk"), open=Count("pk", filter=Q(is_open=True))),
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
