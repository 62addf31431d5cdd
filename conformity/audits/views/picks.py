from io import BytesIO

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from conformity import tables
from conformity.accounts.permissions import Can, needs
from conformity.audits import picking, selectors, services
from conformity.audits.forms import PickForm
from conformity.audits.models import Pick
from conformity.pages.forms import refusals_on, sent
from conformity.pages.paging import page_of
from conformity.pages.requests import Request
from conformity.samples.models import Sample


@needs(Can.AUDIT)
def picks(request: Request) -> HttpResponse:
    form = PickForm(sent(request))
    with refusals_on(form):
        if form.is_valid():
            return redirect(services.pick_samples(by=request.user, **form.cleaned_data))
    page = page_of(request, Pick.objects.select_related("by", "client"))
    return render(request, "audits/picks.html", {"form": form, "page": page})


@needs(Can.AUDIT)
def pick(request: Request, pk: int) -> HttpResponse:
    drawn = get_object_or_404(Pick, pk=pk)
    found = Sample.objects.select_related("order__client", "revision").in_bulk(drawn.numbers, field_name="number")
    reviews = {each.record_id: each for each in selectors.reviews_of(found.values()).filter(at__gte=drawn.at)}
    findings = list(selectors.findings_on(found.values()).filter(at__gte=drawn.at))
    rows = [
        {
            "sample": sample,
            "lot": picking.lot_of(drawn.seed, sample.number),
            "review": reviews.get(sample.pk),
            "findings": [each for each in findings if each.record_id == sample.pk],
        }
        for sample in filter(None, map(found.get, drawn.numbers))
    ]
    context = {"pick": drawn, "rows": rows, "is_reproduced": picking.is_reproduced(drawn)}
    return render(request, "audits/pick.html", context)


@needs(Can.AUDIT)
def lots(request: Request, pk: int) -> FileResponse:
    drawn = get_object_or_404(Pick, pk=pk)
    rows = sorted((picking.lot_of(drawn.seed, number), number) for number in picking.population_of(drawn))
    content = tables.csv_bytes(["SHA-256", _("Sample")], rows)
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"pick-{drawn.pk}.csv")
