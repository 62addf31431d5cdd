import io
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from conformity import engine, statements, tables
from conformity.accounts.permissions import Can, needs
from conformity.assessment.fields import DETAILS, FIELDS
from conformity.batching import batches
from conformity.contracts.models import Order
from conformity.engine.values import EMPTY
from conformity.pages.paging import page_of
from conformity.pages.requests import Request
from conformity.refusal import Refusal
from conformity.samples.forms.search import WAITING, SearchForm
from conformity.samples.lines import lines_of
from conformity.samples.models import Result, Sample
from conformity.samples.selectors import load_samples
from conformity.samples.services.lookups import Lookups
from conformity.samples.services.registration import CHUNK

MOST_EXPORTED = {"samples": 200_000, "results": 10_000}


@needs(Can.READ_RECORDS)
def work_list(request: Request) -> HttpResponse:
    form = SearchForm(request.GET)
    context = {"form": form, "page": page_of(request, form.samples()), "tabs": WAITING.items()}
    return render(request, "samples/list.html", context | {"today": request.laboratory.today()})


@needs(Can.READ_RECORDS)
def order(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(Order.objects.select_related("client", "agreement", "registered_by"), pk=pk)
    samples = found.samples.select_related("revision__point").order_by("pk")
    context = {"order": found, "page": page_of(request, samples, 100), "today": request.laboratory.today()}
    uncovered = Lookups(request.user).uncovered(load_samples(samples.filter(awaits_agreement=True)[:1]))
    return render(request, "samples/order.html", context | {"uncovered": uncovered})


@needs(Can.READ_RECORDS)
def export(request: Request) -> FileResponse:
    """The samples that the work list's filters find, or their results."""
    name = "results" if request.GET.get("rows") == "results" else "samples"
    samples, most = SearchForm(request.GET).samples(), MOST_EXPORTED[name]
    if samples[most:].exists():
        raise Refusal(_("At most %(most)s samples go into one file. Narrow the search.") % {"most": most})
    header, *rows = _results(samples) if name == "results" else _samples(samples)
    suffix, write = ("xlsx", tables.xlsx_bytes) if request.GET.get("format") == "xlsx" else ("csv", tables.csv_bytes)
    return FileResponse(io.BytesIO(write(header, rows)), as_attachment=True, filename=f"{name}.{suffix}")


def _samples(samples: QuerySet[Sample]) -> Iterator[list[Any]]:
    yield [
        *(_("Sample"), _("Order"), _("Client"), _("Subject"), _("Sampling point"), _("Description")),
        *(_("Date of sampling"), _("Due"), _("State"), _("Verdict")),
    ]
    for sample in samples.iterator():
        revision = sample.revision
        yield [
            *(sample.number, sample.order.number, sample.order.client.name, revision.get_subject_display()),
            *(revision.point and revision.point.name, revision.description),
            *(revision.sampled_on if revision.sampling_date_known else None, revision.due_on),
            *(sample.get_state_display(), sample.verdict and statements.verdict_label(sample.verdict)),
        ]


def _results(samples: QuerySet[Sample]) -> Iterator[list[Any]]:
    yield [
        *(_("Sample"), _("Parameter"), _("Result"), _("Unit"), _("Expanded uncertainty"), "k", _("Method")),
        *(_("Value judged"), _("Limit"), _("Decision rule"), _("Verdict"), _("Comment")),
        *(_(FIELDS[name]) for name in DETAILS),
    ]
    for batch in batches(samples.select_related(None).only("pk"), CHUNK):
        for loaded in load_samples(batch):
            for line in lines_of(loaded):
                judged, outcome = line.judgement, ["", "", "", ""]
                if judged is not None:
                    limit = statements.format_limit(judged.limit) if judged.limit else ""
                    rule, verdict = statements.rule_name(judged.rule), statements.verdict_label(judged.verdict)
                    is_shown = line.is_derived and not line.lacks_figure
                    outcome = [statements.printed(judged).text if is_shown else "", limit, rule, verdict]
                rows = [
                    (each.parameter, each.parsed, each.unit, each.expanded_uncertainty, each.method, each)
                    for each in line.results
                ]
                if judged is not None and (line.is_sum or not rows):
                    whole = replace(judged, value=EMPTY, uncertainty=None) if line.lacks_figure else judged
                    rows = [(line.parameter, whole.value, whole.unit, whole.uncertainty, None, Result())]
                for parameter, value, unit, uncertainty, method, result in rows:
                    figures = [_cell(value), unit, _cell(uncertainty), uncertainty and uncertainty.k]
                    remarks = [result.comment, *map(result.details.get, DETAILS)]
                    yield [loaded.sample.number, parameter.name, *figures, str(method or ""), *outcome, *remarks]


def _cell(figure: engine.Value | engine.Uncertainty | None) -> Decimal | str:
    """A plain number as a number, and anything else as its text."""
    if isinstance(figure, engine.Value) and figure.number is not None and not figure.qualifier:
        return figure.number
    if isinstance(figure, engine.Uncertainty) and figure.form is engine.UncertaintyForm.ABSOLUTE:
        return figure.amount
    return figure.text if figure else ""
