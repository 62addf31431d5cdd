"""One statement with all that it rests on."""

from itertools import islice

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from conformity import statements
from conformity.accounts.permissions import Can, needs
from conformity.audits.irregularities import Scope, irregularities
from conformity.audits.models import Reconsideration
from conformity.audits.reconsidering import reconsiderations
from conformity.audits.tracing.questions import Questions
from conformity.audits.tracing.trace import Trace, source_rows, timeline
from conformity.audits.views.findings import remarks_on
from conformity.contracts.models import Acceptance
from conformity.reports.models import Report
from conformity.samples.models import Result, Sample
from conformity.trail.files import download
from conformity.trail.reading import DAMAGE


@needs(Can.AUDIT)
def of_sample(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, Trace(get_object_or_404(Sample, pk=pk)))


@needs(Can.AUDIT)
def of_report(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(Report, pk=pk)
    items = list(report.items.select_related("sample").order_by("pk"))
    asked = request.GET.get("sample")
    item = next((each for each in items if asked in (None, str(each.sample_id))), None)
    if item is None:
        raise Http404
    return _page(request, Trace(item.sample, item), items=items)


def _page(request: HttpRequest, trace: Trace, **context: object) -> HttpResponse:
    questions = Questions(trace)
    context |= {"trace": trace, "sample": trace.sample, "report": trace.report}
    try:
        return render(request, "audits/statement.html", context | _traced(trace, questions))
    except DAMAGE:
        # Records that were tampered with may be past reading, and then that is the very thing to say.
        if not (faults := questions.faults + questions.replayed):
            raise
        return render(request, "audits/damaged.html", context | {"answer": questions.tampered(faults)})


def _traced(trace: Trace, questions: Questions) -> dict[str, object]:
    remarks = remarks_on(trace.sample, *trace.reports)
    answers = [answer for finding in remarks["findings"] for answer in finding.answers.all()]
    rules = dict.fromkeys(trace.evaluations[each.pk].rule for each in trace.loaded.evaluations)
    return {
        **remarks,
        "agreed": questions.agreed,
        "applied": questions.applied,
        "changed": questions.changed,
        "loaded": trace.loaded,
        "terms": trace.terms,
        "branches": trace.branches,
        "statement": trace.statement,
        "other_evaluations": trace.other_evaluations,
        "rules": [(each, statements.describe_rule(each.rule)) for each in rules],
        "exceptions": list(islice(irregularities(scope=Scope(sample=trace.sample)), 50)),
        "reconsiderations": reconsiderations().filter(sample=trace.sample) if Reconsideration.objects.exists() else (),
        "timeline": timeline(trace, answers),
    }


@needs(Can.AUDIT)
def acceptance(request: HttpRequest, pk: int) -> HttpResponse:
    answer = get_object_or_404(Acceptance, pk=pk)
    context = {"answer": answer, "agreement": answer.agreement, "document": answer.shown}
    return render(request, "audits/acceptance.html", context)


@needs(Can.AUDIT)
def source_row(request: HttpRequest, pk: int) -> HttpResponse:
    result = get_object_or_404(Result.objects.exclude(source=None), pk=pk)
    return render(request, "audits/source_row.html", {"result": result, "rows": source_rows(result)})


@needs(Can.AUDIT)
def source_file(request: HttpRequest, pk: int) -> FileResponse:
    result = get_object_or_404(Result.objects.exclude(source=None), pk=pk)
    assert result.source is not None
    return download(result.source)
