"""Steps on a selection of samples, from the work list, an order or a sample's own page."""

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from conformity.accounts.permissions import Can, needs
from conformity.contracts.models import AgreementLine
from conformity.pages.requests import Request, is_id, local_address
from conformity.refusal import Refusal
from conformity.samples import services
from conformity.samples.forms.search import SearchForm, selected
from conformity.samples.lines import lines_of
from conformity.samples.models import Sample
from conformity.samples.selectors import last_sign_off, load_samples
from conformity.samples.services.text import checked
from conformity.samples.tasks import start_evaluation

MOST_IN_ONE_REVIEW = 200
_PAGES = {"open-review": "samples:review", "open-revision": "samples:revise-many"}


@needs(Can.EVALUATE_SAMPLES)
@require_POST
def act(request: Request) -> HttpResponse:
    """Each service checks the role that its own step needs."""
    back = local_address(request.POST.get("next"), reverse("samples:list"))
    try:
        return _act(request, request.POST.get("step", "")) or redirect(back)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(back)


def _act(request: Request, step: str) -> HttpResponse | None:
    by, reason, seen = request.user, checked(request.POST.get("reason", "")), request.POST.get("seen", "")
    if step == "evaluate-all":
        found = SearchForm(QueryDict(request.POST.get("search", ""))).samples()
        return redirect(start_evaluation(found.select_related(None).only("pk"), by=by))
    if not (samples := list(selected(request.POST))):
        raise Refusal(_("Select at least one sample."))
    if step == "evaluate":
        return redirect(start_evaluation(samples, by=by))
    if step in _PAGES:
        return redirect(reverse(_PAGES[step], query={"sample": [each.pk for each in samples]}))
    if step == "start":
        done, count = _("Samples started: %(count)s."), len(services.start_testing(samples, by=by, reason=reason))
    elif step == "submit":
        done, count = _("Results submitted for review: %(count)s."), len(services.submit_results(samples, by=by))
    elif step == "return":
        returned = services.return_results(samples, by=by, reason=reason)
        done, count = _("Results returned to the analyst: %(count)s."), len(returned)
    elif step == "review":
        reviewed = services.review_results(samples, by=by, comment=reason, seen=int(seen) if is_id(seen) else 0)
        done, count = _("Results reviewed: %(count)s."), len(reviewed)
        if selected(request.POST).filter(awaits_review=True).exists():
            messages.warning(request, _("The results that you entered yourself wait for another reviewer."))
    else:
        raise Refusal(_("Choose what to do with the selected samples."))
    messages.success(request, done % {"count": count})
    return None


@needs(Can.REVIEW_RESULTS)
def review(request: Request) -> HttpResponse:
    """The results of many samples on one page, to be accepted in one action."""
    seen = last_sign_off()
    samples = selected(request.GET) if "sample" in request.GET else Sample.objects.order_by("pk")
    loaded_samples = load_samples(samples.filter(awaits_review=True)[:MOST_IN_ONE_REVIEW])
    agreed = AgreementLine.objects.select_related("rule").in_bulk(
        [each.verdict.line_id for each in loaded_samples if each.verdict]
    )
    rules = {pk: line.rule for pk, line in agreed.items()}
    sheets = [(each, lines_of(each), rules.get(each.verdict and each.verdict.line_id)) for each in loaded_samples]
    return render(request, "samples/review.html", {"sheets": sheets, "seen": seen})
