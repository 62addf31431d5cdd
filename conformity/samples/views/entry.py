"""Typing results: the two grids, and the page for one result."""

from collections import Counter

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from conformity.accounts.permissions import Can, needs
from conformity.catalog.models import Parameter
from conformity.documents import Json
from conformity.pages.forms import refusals_on
from conformity.pages.requests import Request
from conformity.refusal import Refusal
from conformity.samples import services
from conformity.samples.forms.registration import parameter_choices
from conformity.samples.forms.results import ReasonForm, ResultForm, entry_for
from conformity.samples.forms.search import SearchForm
from conformity.samples.grid import Grid, posted_keys
from conformity.samples.lines import lines_of
from conformity.samples.models import Change, Result, Sample
from conformity.samples.selectors import load_sample
from conformity.samples.services.methods import Methods

MOST_SAMPLES_IN_A_GRID = 100
MOST_WAITING = 2000


@needs(Can.ENTER_RESULTS)
def sample_grid(request: Request, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample.objects.select_related("order__client"), pk=pk)
    grid = Grid([sample], request.user, request.POST)
    return _answer(request, grid, sample.get_absolute_url(), {"sample": sample})


@needs(Can.ENTER_RESULTS)
def parameter_grid(request: Request) -> HttpResponse:
    """The samples that wait for one parameter, among those that the work list's filters find."""
    search = SearchForm(request.GET).samples().filter(awaits_results=True)
    waiting = list(search.values_list("pk", "revision__requested")[:MOST_WAITING])[::-1]
    parameter = Parameter.objects.filter(slug=request.GET.get("parameter", "").replace("\x00", "")).first()
    if parameter is None:
        counts = Counter(slug for _pk, requested in waiting for slug in requested)
        choices = [(slug, name, counts[slug]) for slug, name in parameter_choices() if slug in counts]
        return render(request, "samples/choose_parameter.html", {"choices": choices})
    ids = [pk for pk, requested in waiting if parameter.slug in requested]
    done = set(Result.objects.current().filter(sample__in=ids, parameter=parameter).values_list("sample", flat=True))
    ids.sort(key=lambda pk: pk in done)
    shown = {pk for pk, _parameter, _replicate in posted_keys(request.POST)} | set(ids[:MOST_SAMPLES_IN_A_GRID])
    grid = Grid(Sample.objects.filter(pk__in=shown), request.user, request.POST, only=parameter)
    context = {"parameter": parameter, "left_off": len(set(ids) - shown - done)}
    return _answer(request, grid, request.get_full_path(), context)


def _answer(request: Request, grid: Grid, afterwards: str, context: Json) -> HttpResponse:
    try:
        if "save" in request.POST:
            saved, held_back = grid.save()
            if saved:
                messages.success(request, _("Results saved: %(count)s.") % {"count": saved})
            if not held_back:
                return redirect(f"{afterwards}#saved")
            messages.error(request, _("Not saved yet: %(count)s. See the marked rows.") % {"count": held_back})
        elif request.POST:
            grid.preview()
    except Refusal as refusal:
        if "preview" in request.POST:
            raise
        messages.error(request, str(refusal))
    context["grid"] = grid
    if not grid.only:
        context["loaded"] = loaded = grid.shown[0]
        in_rows = [row.line.evaluation for row in grid.rows if row.line]
        sums = [line for line in lines_of(loaded) if line.is_sum]
        context["sums"] = [line for line in sums if not any(line.evaluation is each for each in in_rows)]
    if "preview" in request.POST:
        cells = {row.key: render_to_string("samples/grid_verdict.html", {"row": row}) for row in grid.rows}
        return JsonResponse({"cells": cells, "summary": render_to_string("samples/grid_summary.html", context)})
    return render(request, "samples/grid.html", context | {"parameters": () if grid.only else parameter_choices()})


@needs(Can.ENTER_RESULTS)
def result(request: Request, pk: int, parameter: str, replicate: int) -> HttpResponse:
    """Enter one result in full, or correct, retract or repeat it."""
    loaded = load_sample(get_object_or_404(Sample, pk=pk))
    measured = get_object_or_404(Parameter, slug=parameter)
    revisions = [each for each in loaded.revisions if (each.parameter, each.replicate) == (measured, replicate)]
    latest = revisions[-1] if revisions else None
    changes = [Change.CORRECT, Change.RETEST, Change.RETRACT] if latest and latest.value else [Change.ENTER]
    if latest and latest.is_awaited:
        changes.append(Change.RETRACT)
    change = request.GET.get("change", changes[0])
    if change not in Change.values:
        raise Http404
    form: ReasonForm
    if change in (Change.RETEST, Change.RETRACT):
        form = ReasonForm(request.POST or None, initial={"seen": latest and latest.pk})
    else:
        methods = Methods(request.user)
        offered = methods.offered(parameter, loaded.revision.subject)
        form = ResultForm(request.POST or None, latest, offered, methods.authorised)
    if form.is_valid():
        typed = dict(form.cleaned_data)
        seen = {each.pk: each for each in revisions}.get(typed.pop("seen"))
        if not isinstance(form, ResultForm):
            typed["change"] = change
        with refusals_on(form):
            entry = entry_for(loaded.sample, parameter, replicate, seen, **typed)
            (outcome,) = services.enter_results([entry], by=request.user)
            if outcome.refusal:
                raise outcome.refusal
            messages.success(request, _("The result is on record."))
            return redirect(loaded.sample)
    if form.is_bound:
        # The page now shows the latest revision, so saving again is a decision about that one.
        form.data = {**request.POST.dict(), "seen": latest and latest.pk}
    labels = {
        Change.ENTER: _("Enter"),
        Change.CORRECT: _("Correct"),
        Change.RETEST: _("Retest"),
        Change.RETRACT: _("Retract"),
    }
    context = {"sample": loaded.sample, "parameter": measured, "revisions": revisions, "form": form, "change": change}
    return render(request, "samples/result.html", context | {"tabs": [(each.value, labels[each]) for each in changes]})
